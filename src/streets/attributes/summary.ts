import type { Attributes, AttributeValue } from '../network.js';
import type { AttributeSummary } from '../report.js';

const TRACKED_ATTRIBUTES = 5000;
const TRACKED_VALUES = 500;
/** A field with no more values than this is a set of codes, and all are listed. */
const LISTED_CODES = 40;
const LISTED_EXAMPLES = 8;

/** The attributes in the file's own order, each with its commonest values. */
export function summarizeAttributes(rows: { attributes: Attributes }[]): AttributeSummary[] {
  const tallies = new Map<string, { filled: number; counts: Map<AttributeValue, number> }>();
  for (const { attributes } of rows) {
    for (const name in attributes) {
      let tally = tallies.get(name);
      if (!tally && tallies.size >= TRACKED_ATTRIBUTES) continue;
      if (!tally) tallies.set(name, (tally = { filled: 0, counts: new Map() }));
      const value = attributes[name];
      if (value === null) continue;
      tally.filled++;
      const count = tally.counts.get(value) ?? 0;
      if (count > 0 || tally.counts.size < TRACKED_VALUES) tally.counts.set(value, count + 1);
    }
  }
  return [...tallies].map(([name, { filled, counts }]) => {
    const complete = counts.size <= LISTED_CODES;
    const values = [...counts]
      .sort((first, second) => second[1] - first[1])
      .slice(0, complete ? LISTED_CODES : LISTED_EXAMPLES)
      .map(([value, count]) => ({ value, count }));
    return { name, filled, values, complete };
  });
}

/** The share of the listed occurrences whose value passes `test`. */
export function shareOfValues(
  { values }: AttributeSummary,
  test: (value: AttributeValue) => boolean,
): number {
  let passed = 0;
  let total = 0;
  for (const { value, count } of values) {
    total += count;
    if (test(value)) passed += count;
  }
  return total === 0 ? 0 : passed / total;
}
