import { InputError } from '../../common/input-error.js';
import type { Findings } from '../findings.js';
import type { ImportOptions } from '../import-options.js';
import type { Attributes, AttributeValue } from '../network.js';
import type { AttributeSummary, NetworkReport } from '../report.js';
import { counted, quote, quoteList } from '../wording.js';
import { FIELD_NAMES } from './field-names.js';
import {
  codeOf,
  interpretCodes,
  isCompassCoding,
  isCompassPoint,
  isTellingCode,
  saysOnlyYes,
  type Meaning,
} from './oneway-codes.js';
import { costDirections } from './oneway-costs.js';
import { fieldsNamed, recognizeFields } from './recognize-fields.js';
import { perValue, simplify, valueOf } from './values.js';

type Rows = { attributes: Attributes }[];
type GivenValues = ImportOptions['onewayValues'];

const LISTED_VALUES = 40;
/** Names such as "direction", which as often hold the N of "N Main St". */
const VAGUE_NAME = FIELD_NAMES.oneway.at(-1)!;

/** One attribute, read as the direction of travel. */
export class OnewayField {
  private readonly valueCounts = new Map<AttributeValue, number>();
  readonly codeCounts = new Map<string, number>();
  private readonly meanings: Map<string, Meaning | null>;
  private readonly meaningOfValue = perValue((value) => this.meanings.get(codeOf(value)) ?? null);

  constructor(
    readonly name: string,
    rows: Rows,
    given: GivenValues,
    private readonly valueIn = (attributes: Attributes): AttributeValue =>
      valueOf(attributes, name),
  ) {
    for (const { attributes } of rows) {
      const value = valueIn(attributes);
      this.valueCounts.set(value, (this.valueCounts.get(value) ?? 0) + 1);
    }
    for (const [value, count] of this.valueCounts)
      this.codeCounts.set(codeOf(value), (this.codeCounts.get(codeOf(value)) ?? 0) + count);
    const inverse = /^(twoway|bidirectional)$/.test(simplify(name)) ? TWO_WAY_FLAG : undefined;
    this.meanings = interpretCodes(this.codeCounts, given ?? inverse);
  }

  /** Null where the value is not understood. */
  meaning(attributes: Attributes): Meaning | null {
    return this.meaningOfValue(this.valueIn(attributes));
  }

  /** The number of features whose code, not blank, has a meaning that passes `test`. */
  count(test: (meaning: Meaning | null, code: string) => boolean): number {
    let total = 0;
    for (const [code, count] of this.codeCounts)
      if (code !== '' && test(this.meanings.get(code)!, code)) total += count;
    return total;
  }

  values(): NetworkReport['onewayValues'] {
    return [...this.valueCounts]
      .sort((a, b) => b[1] - a[1])
      .map(([value, count]) => ({ value, direction: this.meaningOfValue(value), count }))
      .filter(({ direction }, at) => at < LISTED_VALUES || (!direction && at < 2 * LISTED_VALUES));
  }
}

const TWO_WAY_FLAG: GivenValues = {
  both: [1, 'y', 'yes', true],
  forward: [0, 'n', 'no', false],
};

const isOneWay = (meaning: Meaning | null): boolean =>
  meaning === 'forward' || meaning === 'backward';

/** Chooses the one-way field, and warns of everything about it that is not certain. */
export function findOnewayField(
  attributes: AttributeSummary[],
  rows: Rows,
  chosen: string | null | undefined,
  given: GivenValues,
  findings: Findings,
): OnewayField | null {
  if (chosen === null) return null;
  rejectContradictions(given);
  const [field, ...others] = candidateFields(attributes, rows, chosen, given);
  if (!field && given) {
    throw new InputError(
      'unknown_field',
      `onewayValues needs a one-way field, and none was recognised; set fields.oneway to one of ${quoteList(
        attributes.map(({ name }) => name),
        80,
      )}.`,
    );
  }
  if (!field?.count(() => true)) warnOfNoOneways(findings);
  if (!field) return null;
  warnOfDoubts(field, given, findings);
  for (const other of others) warnOfRival(field, other, rows, findings);
  return field;
}

export function warnOfNoOneways(findings: Findings): void {
  findings.warn(
    'oneway_missing',
    'No one-way field was found, so every street is taken as two-way; if the file has one, set fields.oneway.',
  );
}

/** The fields that may hold the direction of travel, the best first. */
export function candidateFields(
  attributes: AttributeSummary[],
  rows: Rows,
  chosen: string | undefined,
  given: GivenValues,
): OnewayField[] {
  const costs = given ? null : costDirections(attributes);
  const byCost = costs && new OnewayField(costs.field, rows, undefined, costs.meaningIn);
  if (chosen !== undefined)
    return [byCost?.name === chosen ? byCost : new OnewayField(chosen, rows, given)];
  const fields = candidateNames(attributes)
    .map((name) => new OnewayField(name, rows, given))
    .filter((field) => !!given || !isNamePrefix(field, attributes))
    .sort((a, b) => merit(b) - merit(a));
  if (!byCost?.count(isOneWay)) return fields;
  const isClear = (field: OnewayField): boolean =>
    merit(field) >= merit(byCost) && field.count((meaning) => meaning === null) === 0;
  // Beside costs, a field that is not understood adds nothing.
  return fields.some(isClear) ? [...fields.filter(isClear), byCost] : [byCost];
}

function candidateNames(attributes: AttributeSummary[]): string[] {
  const byValues = attributes.filter(({ values, complete }) => {
    if (!complete || values.length > 6) return false;
    const codes = values.map(({ value }) => codeOf(value));
    return codes.filter(isTellingCode).length >= 2 || /^b,(f|h|h,o),t$/.test(codes.sort().join());
  });
  const all = [...fieldsNamed(attributes, FIELD_NAMES.oneway), ...byValues];
  return [...new Set(all.map(({ name }) => name))].slice(0, 10);
}

function isNamePrefix({ name, codeCounts }: OnewayField, attributes: AttributeSummary[]): boolean {
  const simple = simplify(name);
  return (
    VAGUE_NAME.test(simple) &&
    [...codeCounts.keys()].every(isCompassPoint) &&
    (simple === 'dir' || (simple.startsWith('dir') && recognizeFields(attributes).name !== null))
  );
}

/** A field that tells the two directions apart beats a flag, which beats one not understood. */
function merit(field: OnewayField): number {
  const understood = field.count((meaning) => meaning !== null);
  if (understood < field.count((meaning) => meaning === null))
    return VAGUE_NAME.test(simplify(field.name)) ? -1 : 0;
  if (field.count((meaning) => meaning === 'backward') > 0) return 3;
  return field.count(isOneWay) > 0 ? 2 : 1;
}

function rejectContradictions(given: GivenValues = {}): void {
  const seen = new Set<string>();
  for (const values of Object.values(given)) {
    for (const code of new Set(values?.map(codeOf))) {
      if (seen.has(code)) {
        throw new InputError(
          'invalid_input',
          `onewayValues gives ${quote(code)} two meanings; list it only once.`,
        );
      }
      seen.add(code);
    }
  }
}

function warnOfDoubts(field: OnewayField, given: GivenValues, findings: Findings): void {
  const unknown = field.values().filter(({ direction }) => direction === null);
  if (unknown.length > 0) {
    const streets = counted(
      field.count((meaning) => meaning === null),
      'street',
    );
    findings.warn(
      'oneway_not_understood',
      `The one-way field ${quote(field.name)} has values that are not understood (${quoteList(
        unknown.map(({ value }) => value),
        10,
      )}), so ${streets} will be driven both ways, perhaps against traffic; say what they mean in onewayValues, or set fields.oneway.`,
    );
  }
  // Microsoft Access stores "true" as -1.
  if (!given && (field.codeCounts.get('-1') ?? 0) >= 5 && !field.codeCounts.has('1')) {
    findings.warn(
      'oneway_ambiguous',
      `The field ${quote(field.name)} has -1 but never 1, and -1 was read as against the line; if it only means "yes", list it in onewayValues.forward.`,
    );
  }
  const flagged = field.count((meaning, code) => meaning === 'forward' && saysOnlyYes(code));
  if (!given && flagged > 0 && field.count((meaning) => meaning === 'backward') === 0) {
    findings.warn(
      'direction_as_drawn',
      `The field ${quote(field.name)} marks ${counted(flagged, 'street')} as one-way without saying which way, so each is taken to run as its line is drawn.`,
    );
  }
}

/** A second field may know of one-ways that the chosen one lacks, or which way a flagged one runs. */
function warnOfRival(field: OnewayField, rival: OnewayField, rows: Rows, findings: Findings): void {
  if (VAGUE_NAME.test(simplify(rival.name)) && isCompassCoding(rival.codeCounts)) return;
  const isFlag = field.count((meaning) => meaning === 'backward') === 0;
  const disputed = rows.filter(({ attributes }) => {
    const [ours, theirs] = [field.meaning(attributes), rival.meaning(attributes)];
    if (ours === 'forward') return theirs === 'backward' || (isFlag && theirs === null);
    return ours === 'both' && (theirs === null || isOneWay(theirs));
  });
  if (disputed.length === 0) return;
  findings.warn(
    'oneway_ambiguous',
    `One-ways were read from ${quote(field.name)}, but ${quote(rival.name)} may say otherwise for ${counted(disputed.length, 'street')}; set fields.oneway to the right one.`,
  );
}
