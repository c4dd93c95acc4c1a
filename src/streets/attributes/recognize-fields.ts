import { InputError } from '../../common/input-error.js';
import type { Findings } from '../findings.js';
import type { FieldRole, ImportOptions } from '../import-options.js';
import type { Attributes, AttributeValue } from '../network.js';
import type { AttributeSummary, FieldMapping } from '../report.js';
import { quote, quoteList } from '../wording.js';
import { FIELD_NAMES, LINE_LEVEL_NAMES, STREET_ID_NAME } from './field-names.js';
import { ranksRoad } from './road-class.js';
import { shareOfValues } from './summary.js';
import { leadingNumber, simplify, valueOf } from './values.js';

/** As in "Mill Rd", "Rue Neuve" or "Marktstraße". */
const STREET_NAME =
  /\S (st|street|rd|road|ave?|avenue|dr|drive|ln|lane|blvd|boulevard|ct|court|pl|place|way|cres|crescent|close|pkwy|hwy)\.?( [nsew]{1,2})?$|^(rue|avenue|chemin|boulevard|via|viale|corso|calle|avenida|rua|ulica|ul\.) \S|(stra(ss|ß)e|str\.|weg|gasse|straat|laan|gata|gatan|vägen|vej|veien|katu)$/i;
/** Fields that name or number something else, such as the cross street or a junction. */
const OTHER_THING =
  /^(f|t)(st|node|name)|from|^to|cross|alt|old|alias|left|right|node|jte|source|target|begin|start|^end/;

export const holdsText = (field: AttributeSummary): boolean =>
  shareOfValues(field, (value) => /\p{L}/u.test(String(value))) > 0.3;

const isNumeric = (value: AttributeValue): boolean => Number.isFinite(leadingNumber(value));

/** The filled attributes with one of `names`, the most telling name first. */
export function fieldsNamed(attributes: AttributeSummary[], names: RegExp[]): AttributeSummary[] {
  const filled = attributes.filter((attribute) => attribute.filled > 0);
  const matches = names.flatMap((pattern) =>
    filled.filter(({ name }) => pattern.test(simplify(name))).sort((a, b) => b.filled - a.filled),
  );
  return [...new Set(matches)];
}

/** The best named field that tells nearly all features apart, or else any id that does. */
export function idField(
  attributes: AttributeSummary[],
  rows: { attributes: Attributes }[],
): string | null {
  const named = fieldsNamed(attributes, FIELD_NAMES.id);
  const others = fieldsNamed(attributes, [/(id|no|nr|num|key)$/]).filter(
    ({ name }) => !OTHER_THING.test(simplify(name)),
  );
  const tellsApart =
    (share: number) =>
    ({ name }: AttributeSummary): boolean => {
      const ids = new Set(rows.map((row) => valueOf(row.attributes, name)));
      return ids.size >= share * rows.length && (ids.size > 1 || !ids.has(null));
    };
  const isForWholeStreet = ({ name }: AttributeSummary): boolean =>
    STREET_ID_NAME.test(simplify(name));
  const found =
    named.find((field) => tellsApart(isForWholeStreet(field) ? 1 : 0.9)(field)) ??
    others.find(tellsApart(0.99)) ??
    named.find(tellsApart(0.9)) ??
    named.find(tellsApart(0.3));
  return found?.name ?? null;
}

/** Fields of any name whose values read like street names, and then those with "name" at the end. */
function otherNameFields(attributes: AttributeSummary[]): AttributeSummary[] {
  const isName = (value: AttributeValue): boolean =>
    STREET_NAME.test(String(value)) &&
    !ranksRoad(value) &&
    !/^(public|private|access|service) /i.test(String(value));
  const own = attributes.filter(({ name }) => !OTHER_THING.test(simplify(name)));
  return [
    ...own.filter((field) => shareOfValues(field, isName) > 0.5),
    ...fieldsNamed(own, [
      /^(fe|feat|feature|lf|osm|primary|prim|official|geo)(name|nam|nm)$/,
    ]).filter(holdsText),
  ];
}

export function warnOfNoName(findings: Findings): void {
  findings.warn(
    'name_missing',
    'No street names were found, so directions will name no streets; if the file has them, set fields.name.',
  );
}

/** The best named field that is well filled, or one that adds to it, as "N Broad St" to "Broad". */
function nameField(candidates: AttributeSummary[]): string | null {
  const mostFilled = Math.max(0, ...candidates.map(({ filled }) => filled));
  const [best, ...others] = candidates.filter(({ filled }) => filled >= mostFilled / 2);
  if (!best) return null;
  const extendsBest = (value: AttributeValue): boolean =>
    best.values.some((base) => value !== base.value && String(value).includes(`${base.value} `));
  const fuller = others.find((other) => shareOfValues(other, extendsBest) > 0.6);
  return (fuller ?? best).name;
}

/** Finds each role's field by its name and values. The other roles have modules of their own. */
export function recognizeFields(
  attributes: AttributeSummary[],
): Pick<FieldMapping, 'name' | 'speed' | 'lanes' | 'fromLevel' | 'toLevel'> {
  const first = (names: RegExp[], fits: (field: AttributeSummary) => boolean): string | null =>
    fieldsNamed(attributes, names).find(fits)?.name ?? null;
  const holdsNumbers = (field: AttributeSummary): boolean => shareOfValues(field, isNumeric) > 0.5;
  // Heights above the sea go by the same names as levels, but take many values.
  const holdsLevels = (field: AttributeSummary): boolean =>
    field.complete &&
    field.values.length <= 20 &&
    shareOfValues(field, (value) => Number.isInteger(leadingNumber(value))) > 0.9;

  const fromLevel = first(FIELD_NAMES.fromLevel, holdsLevels);
  const toLevel = first(FIELD_NAMES.toLevel, holdsLevels);
  const lineLevel = first(LINE_LEVEL_NAMES, holdsLevels);
  return {
    name:
      nameField(fieldsNamed(attributes, FIELD_NAMES.name).filter(holdsText)) ??
      nameField(otherNameFields(attributes)),
    speed: first(FIELD_NAMES.speed, holdsNumbers),
    lanes: first(FIELD_NAMES.lanes, holdsNumbers),
    fromLevel: fromLevel && toLevel ? fromLevel : lineLevel,
    toLevel: fromLevel && toLevel ? toLevel : lineLevel,
  };
}

/** The user's choice of fields, spelled as the file spells them. */
export function chosenFields(
  attributes: AttributeSummary[],
  fields: ImportOptions['fields'] = {},
): Partial<FieldMapping> {
  const names = attributes.map(({ name }) => name);
  const chosen: Partial<FieldMapping> = {};
  for (const [role, wanted] of Object.entries(fields)) {
    if (wanted === undefined) continue;
    const found =
      wanted === null || names.includes(wanted)
        ? wanted
        : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
    if (found === undefined) {
      throw new InputError(
        'unknown_field',
        `The file has no attribute ${quote(wanted)} for fields.${role}; it has ${quoteList(names, 80) || 'none'}.`,
      );
    }
    chosen[role as FieldRole] = found;
  }
  return chosen;
}
