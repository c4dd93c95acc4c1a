import type { Findings, Note } from '../findings.js';
import type { ImportOptions } from '../import-options.js';
import type { Attributes, AttributeValue, Limits } from '../network.js';
import type { RawFeature } from '../reading.js';
import type { AttributeSummary, FieldMapping } from '../report.js';
import { stricterLimits } from '../street.js';
import { quote } from '../wording.js';
import { inBaseUnit, parseMeasure, unitNamed, type Measure, type Quantity } from './measures.js';
import { fieldsNamed } from './recognize-fields.js';
import { truckBanField } from './truck-bans.js';
import { inNorthAmerica, placeOf } from './units.js';
import { isNo, perValue, simplify, valueOf, wordsOf } from './values.js';

const SIZE_ROLES = ['maxHeight', 'maxWidth', 'maxWeight'] as const;
type SizeRole = (typeof SIZE_ROLES)[number];

const UNIT = 'ft|feet|in|inches|m|met(?:er|re)s|cm|mm|t|tons?|tonnes?|kg|lbs?|pounds';
const OF = '(max(imum)?|min(imum)?|posted|legal|veh(icle)?|truck|bridge|brg|br|tunnel|gross|low)';
const LIMIT = '(limit|limi|lim|lmt|max|res|rest|restr?i?c?t?(ion)?)';
const limitOn = (size: string): string =>
  `${OF}*(max(imum)?|posted|legal|veh(icle)?|truck|bridge|gross|limit|restr(icted)?)(${size})${LIMIT}?|${OF}*(${size})${LIMIT}`;
const CLEARANCE = '(clearance|clearanc|clearan|clear|clrnce?|clr|clnc)';
/** Simplified. Each may have a unit after it. */
const NAMES: Record<SizeRole, string> = {
  maxHeight: `${limitOn('height|heigh|hgt|ht')}|${OF}*(v|vert|vertical|overhead|oh|under|height)?${CLEARANCE}(height|ht)?|headroom|(max|durchfahrts)hoe?he|(max|doorrij)hoogte|hauteur(max|limite)|restrictiondehauteur|alturamax(ima)?`,
  maxWidth: `${limitOn('width|wdth|wid')}|${OF}*(h|horiz|horizontal|width)${CLEARANCE}|(max|durchfahrts)breite|(max|doorrij)breedte|largeur(max|limite)|restrictiondelargeur`,
  maxWeight: `${limitOn('weight|weigh|wgt|wt|load|tons?|tonnes')}|${OF}*(gvwr?|tonnage|loadrating|loadposting)${LIMIT}?|maxgewicht|traglast|poids(max|limite)|restrictiondepoidstotal|pesomax(imo)?`,
};
/** These as often hold an elevation or a routing cost. A plain width is always the pavement's. */
const BARE_NAMES: Partial<Record<SizeRole, { name: string; from: number; to: number }>> = {
  maxHeight: { name: 'height', from: 1.5, to: 20 },
  maxWeight: { name: 'weight|tons', from: 2, to: 100_000 },
};
const NO_LIMIT =
  /^(|na|none|null|nan|unk|unknown|unlimited|unrestricted|nolimit|norestrictions?|notposted|legal|default|unsigned)$/;
const UNIT_WORDS: Record<string, string> = {
  m: 'metres',
  cm: 'centimetres',
  mm: 'millimetres',
  ft: 'feet',
  in: 'inches',
  t: 'tonnes',
  kg: 'kilograms',
  st: 'short tons',
  lbs: 'pounds',
};

const quantityOf = (role: SizeRole): Quantity => (role === 'maxWeight' ? 'weight' : 'length');

/** Undefined where there is no limit, which 0, -1, 99 and 999 also say; null if not understood. */
function measureIn(
  value: AttributeValue,
  role: SizeRole,
  unit?: number,
): Measure | null | undefined {
  const text = String(value ?? '');
  if (isNo(value) || NO_LIMIT.test(simplify(text)) || /^(-[\d.]+|9{2,}([.,][09]+)?)$/.test(text))
    return undefined;
  const measure = parseMeasure(text, quantityOf(role), unit);
  return measure?.amount === 0 ? undefined : measure;
}

interface SizeField {
  role: SizeRole;
  name: string;
  /** In metres or tonnes. */
  limitIn: (value: AttributeValue) => number | null | undefined;
}

/** Reads height, width and weight limits and truck bans from a GIS file's fields. */
export class LimitFields {
  readonly fields: Partial<FieldMapping> = {};
  private readonly sizes: SizeField[] = [];
  private readonly ban: ReturnType<typeof truckBanField>;

  constructor(
    attributes: AttributeSummary[],
    features: RawFeature[],
    chosen: Partial<FieldMapping>,
    options: ImportOptions,
    findings: Findings,
  ) {
    for (const role of SIZE_ROLES) {
      const measuresIn = (field: string): Measure[] => {
        const measureOf = perValue((value) => measureIn(value, role));
        return features.flatMap((feature) => measureOf(valueOf(feature.attributes, field)) ?? []);
      };
      const name =
        chosen[role] === undefined
          ? recognize(role, attributes, measuresIn, features.length)
          : chosen[role];
      if (!name) continue;
      const unit = unitOf(role, name, measuresIn(name), features, options, findings);
      const limitIn = perValue((value) => {
        const measure = measureIn(value, role, unit);
        return measure && inBaseUnit(measure, unit);
      });
      this.fields[role] = name;
      this.sizes.push({ role, name, limitIn });
    }
    this.ban = truckBanField(attributes, features.length, chosen.truckBan);
    if (this.ban) this.fields.truckBan = this.ban.name;
  }

  get isEmpty(): boolean {
    return this.sizes.length === 0 && !this.ban;
  }

  of(attributes: Attributes, onBridge: boolean, note: Note): Limits {
    let limits: Limits = {};
    const doubt = (field: string): void => {
      const written = `${field}=${quote(valueOf(attributes, field))}`;
      note(
        'tag_not_understood',
        `The limit ${written} is not understood, so trucks use the street for local access only.`,
      );
      limits.localAccess = 'lorry_ban';
    };
    for (const { role, name, limitIn } of this.sizes) {
      const limit = limitIn(valueOf(attributes, name));
      if (limit === null) doubt(name);
      else if (limit !== undefined)
        limits = stricterLimits(limits, { [keyOf(role, name, onBridge)]: limit });
    }
    const isBanned = this.ban?.bans(valueOf(attributes, this.ban.name));
    if (isBanned === null) doubt(this.ban!.name);
    else if (isBanned) limits.localAccess = 'lorry_ban';
    return limits;
  }
}

function keyOf(role: SizeRole, field: string, onBridge: boolean): keyof Limits {
  if (role !== 'maxWeight') return `${role}M`;
  return onBridge || /bridge|^brg?[_ ]|rating|traglast/i.test(field)
    ? 'maxWeightT'
    : 'localWeightT';
}

function recognize(
  role: SizeRole,
  attributes: AttributeSummary[],
  measuresIn: (field: string) => Measure[],
  featureCount: number,
): string | undefined {
  const named = (names: string): string[] =>
    fieldsNamed(attributes, [new RegExp(`^(${names})(${UNIT})?$`)]).map(({ name }) => name);
  const plain = named(NAMES[role]);
  const bare = BARE_NAMES[role];
  const holdsFewLimits = (field: string): boolean => {
    const measures = measuresIn(field);
    return (
      measures.length > 0 &&
      measures.length < featureCount / 2 &&
      measures.every(({ amount }) => amount >= bare!.from && amount <= bare!.to)
    );
  };
  return (
    plain.find((field) => measuresIn(field).length > 0) ??
    plain.find((field) => simplify(field) !== 'clear') ??
    (bare && named(bare.name).find(holdsFewLimits))
  );
}

/** The metres or tonnes in the unit of a field's plain numbers. */
function unitOf(
  role: SizeRole,
  field: string,
  measures: Measure[],
  features: RawFeature[],
  options: ImportOptions,
  findings: Findings,
): number {
  const quantity = quantityOf(role);
  const given = options[`${quantity}Unit`];
  if (given) return unitNamed(given, quantity)!;
  const place = placeOf(features);
  // Canada and Mexico post speeds in km/h, and weights in tonnes.
  const isAmerican = inNorthAmerica(place) && options.speedUnit !== 'kph';
  const suffix = new RegExp(`^(?:${NAMES[role]}|${BARE_NAMES[role]?.name})(?<unit>${UNIT})?$`).exec(
    simplify(field),
  );
  const unitName = suffix?.groups!.unit ?? wordsOf(field).split(' ').at(-1)!;
  const ofName =
    /^tons?$/.test(unitName) && !inNorthAmerica(place) ? 1 : unitNamed(unitName, quantity);
  const amounts = measures.filter(({ unit }) => unit === null).map(({ amount }) => amount);
  if (ofName !== null || amounts.length === 0) return ofName ?? 1;

  const assumed = usualUnit(
    role,
    amounts.sort((a, b) => a - b)[(amounts.length - 1) >> 1],
    isAmerican,
  );
  findings.warn(
    'limit_unit_assumed',
    `The field ${quote(field)} names no unit and was read as ${UNIT_WORDS[assumed]}; set ${quantity}Unit if that is wrong.`,
  );
  return unitNamed(assumed, quantity)!;
}

/** The unit in which `median` is a usual limit. */
function usualUnit(role: SizeRole, median: number, isAmerican: boolean): string {
  if (role === 'maxWeight') {
    if (median >= 500) return isAmerican ? 'lbs' : 'kg';
    return isAmerican ? 'st' : 't';
  }
  if (median >= 1500) return 'mm';
  if (median >= 60) return isAmerican && median <= 240 ? 'in' : 'cm';
  return median > 6 ? 'ft' : 'm';
}
