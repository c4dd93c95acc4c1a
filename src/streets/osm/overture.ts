import { cleanValue, parseNested } from '../attributes/values.js';
import type { Findings } from '../findings.js';
import { distanceM, interpolate, lineLengthM } from '../geometry/geodesy.js';
import { isRecord, linesOf } from '../geometry/geojson.js';
import type { Attributes, AttributeValue, Position } from '../network.js';
import type { RawFeature } from '../reading.js';
import { counted } from '../wording.js';

type Rule = Record<string, unknown>;

/** The column from which each tag is made. */
export const OVERTURE_COLUMNS = {
  highway: ['class'],
  name: ['names', 'names.primary'],
  oneway: ['access_restrictions'],
  maxspeed: ['speed_limits'],
  layer: ['level_rules'],
};
const RULE_COLUMNS = [
  'access_restrictions',
  'road_flags',
  'speed_limits',
  'level_rules',
  'subclass_rules',
];
const MODES = new Map([
  ['vehicle', 'vehicle'],
  ['motor_vehicle', 'motor_vehicle'],
  ['car', 'motorcar'],
  ['truck', 'hgv'],
  ['hgv', 'hgv'],
]);
const USERS = new Map([
  ['at_destination', 'destination'],
  ['as_customer', 'customers'],
  ['to_deliver', 'delivery'],
  ['to_farm', 'agricultural'],
  ['for_forestry', 'forestry'],
  ['as_permitted', 'permit'],
  ['as_private', 'private'],
  ['as_employee', 'employees'],
  ['as_student', 'private'],
  ['as_disabled', 'disabled'],
]);
/** A rule that ends this near a vertex ends there. */
const NEAR_M = 0.5;
/** A segment with more places where its rules change is read whole, with all of its rules. */
const MOST_PARTS = 200;

const listOf = (value: unknown): unknown[] => (value == null ? [] : [value].flat());
const recordOf = (value: unknown): Rule => (isRecord(value) ? value : {});
const word = (value: unknown): string => String(cleanValue(value) ?? '');
const rulesIn = (value: AttributeValue = null): Rule[] =>
  listOf(parseNested(value)).filter(isRecord);

export const isOverture = (columns: Set<string>): boolean =>
  columns.has('access_restrictions')
    ? ['class', 'subtype', 'names', 'connectors'].some((column) => columns.has(column))
    : columns.has('subtype') && (columns.has('connectors') || columns.has('names'));

/** Overture's segments with their rules as OpenStreetMap tags, cut where a rule begins or ends. */
export function fromOverture(features: RawFeature[], findings: Findings): RawFeature[] {
  const withBans = features.filter(
    ({ attributes }) => rulesIn(attributes.prohibited_transitions).length > 0,
  );
  if (withBans.length > 0) {
    findings.warn(
      'restrictions_not_read',
      `The turn restrictions of ${counted(withBans.length, 'street')}, in "prohibited_transitions", are not read; use OpenStreetMap's own file, or ban those turns in the job's options.`,
    );
  }
  return features.flatMap((feature) => {
    const { attributes } = feature;
    const rules = RULE_COLUMNS.map((column) => rulesIn(attributes[column]));
    const ends = rules.flat().flatMap(({ between }) => listOf(between).map(Number));
    const shares = [...new Set([0, 1, ...ends.filter((end) => end > 0 && end < 1)])].sort(
      (a, b) => a - b,
    );
    const lines = linesOf(feature.geometry);
    if (shares.length === 2 || shares.length > MOST_PARTS || lines.length !== 1)
      return { ...feature, attributes: { ...attributes, ...tagsOf(attributes, rules) } };
    return shares.slice(1).flatMap((to, at): RawFeature | [] => {
      const middle = (shares[at] + to) / 2;
      const holds = ({ between }: Rule): boolean =>
        !Array.isArray(between) || (between[0] <= middle && middle <= between[1]);
      const tags = tagsOf(
        attributes,
        rules.map((list) => list.filter(holds)),
      );
      const coordinates = stretchOf(lines[0], shares[at], to);
      if (coordinates.length < 2) return [];
      return {
        ...feature,
        geometry: { type: 'LineString', coordinates },
        attributes: { ...attributes, ...tags },
      };
    });
  });
}

function stretchOf(line: Position[], fromShare: number, toShare: number): Position[] {
  const [from, to] = [fromShare, toShare].map((share) => {
    let leftM = share * lineLengthM(line);
    for (let edge = 0; edge < line.length - 1 && share < 1; edge++) {
      const edgeM = distanceM(line[edge], line[edge + 1]);
      if (leftM <= NEAR_M) return { edge, position: line[edge] };
      if (leftM < edgeM - NEAR_M)
        return { edge, position: interpolate(line[edge], line[edge + 1], leftM / edgeM) };
      leftM -= edgeM;
    }
    return { edge: line.length - 1, position: line.at(-1)! };
  });
  return [...new Set([from.position, ...line.slice(from.edge + 1, to.edge + 1), to.position])];
}

function tagsOf(
  attributes: Attributes,
  [access, roadFlags, speeds, levels, subclasses]: Rule[][],
): Attributes {
  const flags = roadFlags.flatMap(({ values }) => listOf(values));
  const subclass = word(subclasses[0]?.value ?? attributes.subclass);
  const tags = accessTags(access);
  let highway = word(attributes.class ?? 'unknown').replace('unknown', 'road');
  const service = [subclass, highway].find((kind) => /^(driveway|parking_aisle|alley)$/.test(kind));
  if (service) [highway, tags.service] = ['service', service];
  if (
    (subclass === 'link' || flags.includes('is_link')) &&
    /^(motorway|trunk|primary|secondary|tertiary)$/.test(highway)
  )
    highway += '_link';
  if (flags.includes('is_under_construction')) highway = 'construction';
  if (flags.includes('is_abandoned')) highway = 'abandoned';
  if ((attributes.subtype ?? 'road') === 'road') tags.highway = highway;
  if (flags.includes('is_bridge')) tags.bridge = 'yes';
  if (flags.includes('is_tunnel')) tags.tunnel = 'yes';
  const name = cleanValue(
    recordOf(parseNested(attributes.names ?? null)).primary ?? attributes['names.primary'],
  );
  if (name !== null) tags.name = name;
  const speed = recordOf(speeds.find((rule) => rule.max_speed)?.max_speed);
  if (speed.value) tags.maxspeed = `${word(speed.value)} ${word(speed.unit)}`;
  if (levels.length > 0) tags.layer = word(levels[0].value);
  // Rules that cannot be read are then reported like any one-way tag that cannot.
  const written = attributes.access_restrictions ?? null;
  if (written !== null && parseNested(written) === undefined) tags.oneway = written;
  return tags;
}

function accessTags(rules: Rule[]): Attributes {
  const tags: Record<string, string> = {};
  const add = (key: string, value: string): void => {
    tags[key] = tags[key] ? `${tags[key]};${value}` : value;
  };
  for (const rule of rules) {
    const when = recordOf(rule.when);
    const modes = listOf(when.mode).map(word);
    const keys = modes.length === 0 ? ['access'] : modes.flatMap((mode) => MODES.get(mode) ?? []);
    const isDenied = rule.access_type === 'denied';
    const users = [...listOf(when.using), ...listOf(when.recognized)].map(
      (user) => USERS.get(word(user)) ?? word(user),
    );
    const sizes = listOf(when.vehicle).filter(isRecord);
    if (keys.length === 0 || (isDenied && users.length > 0)) continue;
    for (const { dimension, comparison, value, unit } of sizes) {
      const isUpperLimit = word(comparison).startsWith(isDenied ? 'greater' : 'less');
      if (isUpperLimit && dimension === 'axle_count') tags.hgv ??= 'no';
      else if (isUpperLimit) add(`max${word(dimension)}`, `${word(value)} ${word(unit)}`);
    }
    if (sizes.length > 0) continue;
    const value = isDenied ? 'no' : users.join(';') || 'yes';
    for (const mode of new Set(keys)) {
      const key = when.heading ? `${mode}:${word(when.heading)}` : mode;
      if (when.during) add(`${key}:conditional`, `${value.split(';')[0]} @ (${word(when.during)})`);
      else if (users.length > 0) add(key, value);
      else if (!tags[key] || /^(yes|no)$/.test(tags[key])) tags[key] = value;
    }
  }
  return tags;
}
