import { InputError } from '../../common/input-error.js';
import type { FieldRole, ImportOptions } from '../import-options.js';
import type { Attributes, AttributeValue } from '../network.js';
import type { AttributeSummary, FieldMapping } from '../report.js';
import { quote, quoteList } from '../wording.js';
import { FIELD_NAMES, LINE_LEVEL_NAMES } from './field-names.js';
import { shareOfValues } from './summary.js';
import { leadingNumber, simplify, valueOf } from './values.js';

/** The "St" of "Main St", which often sits in a field named like a class. */
const NAME_SUFFIX =
  /^(st|ave?|rd|dr|ln|ct|pl|blvd|cir|cres|ter|way|avenue|drive|court|place|crescent)\.?$/i;

const isNumeric = (value: AttributeValue): boolean => Number.isFinite(leadingNumber(value));

/** The filled attributes with one of `names`, the most telling name first. */
export function fieldsNamed(attributes: AttributeSummary[], names: RegExp[]): AttributeSummary[] {
  const filled = attributes.filter((attribute) => attribute.filled > 0);
  const matches = names.flatMap((pattern) =>
    filled.filter(({ name }) => pattern.test(simplify(name))).sort((a, b) => b.filled - a.filled),
  );
  return [...new Set(matches)];
}

/** The best named field that tells nearly all features apart. */
function idField(
  attributes: AttributeSummary[],
  rows: { attributes: Attributes }[],
): string | null {
  const candidates = fieldsNamed(attributes, FIELD_NAMES.id);
  const distinctShare = ({ name }: AttributeSummary): number =>
    new Set(rows.map((row) => valueOf(row.attributes, name))).size / rows.length;
  const found =
    candidates.find((field) => field.filled >= 0.9 * rows.length && distinctShare(field) >= 0.9) ??
    candidates.find((field) => distinctShare(field) >= 0.3);
  return found?.name ?? null;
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

/** Finds each role's field by its name and values. The one-way field has a module of its own. */
export function recognizeFields(
  attributes: AttributeSummary[],
  rows: { attributes: Attributes }[],
): Omit<FieldMapping, 'oneway'> {
  const first = (names: RegExp[], fits: (field: AttributeSummary) => boolean): string | null =>
    fieldsNamed(attributes, names).find(fits)?.name ?? null;
  const holdsNumbers = (field: AttributeSummary): boolean => shareOfValues(field, isNumeric) > 0.5;
  // Heights above the sea go by the same names as levels, but take many values.
  const holdsLevels = (field: AttributeSummary): boolean =>
    field.complete &&
    field.values.length <= 20 &&
    shareOfValues(field, (value) => Number.isInteger(leadingNumber(value))) > 0.9;
  const holdsText = (field: AttributeSummary): boolean =>
    shareOfValues(field, (value) => /\p{L}/u.test(String(value))) > 0.3;
  const holdsClasses = (field: AttributeSummary): boolean =>
    shareOfValues(field, (value) => NAME_SUFFIX.test(String(value))) < 0.3;

  const fromLevel = first(FIELD_NAMES.fromLevel, holdsLevels);
  const toLevel = first(FIELD_NAMES.toLevel, holdsLevels);
  const lineLevel = first(LINE_LEVEL_NAMES, holdsLevels);
  return {
    id: idField(attributes, rows),
    name: nameField(fieldsNamed(attributes, FIELD_NAMES.name).filter(holdsText)),
    class:
      first(FIELD_NAMES.class, (field) => holdsClasses(field) && holdsText(field)) ??
      first(FIELD_NAMES.class, holdsClasses),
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
