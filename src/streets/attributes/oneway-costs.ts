import type { Attributes } from '../network.js';
import type { AttributeSummary } from '../report.js';
import type { Meaning } from './oneway-codes.js';
import { fieldsNamed } from './recognize-fields.js';
import { leadingNumber, valueOf } from './values.js';

/** A Shapefile cuts pgRouting's `reverse_cost` to ten letters. The TF forms are Esri's. */
const REVERSE_COST = [
  /^(reverseco(st?)?|revcost|rcost|costrev(erse)?)$/,
  /^(reversecosts|tf(cost|minutes))$/,
];
const COST = [/^cost$/, /^(costs|ft(cost|minutes))$/];
/** pgRouting closes a direction with a negative cost, and osm2po with this one. */
const PROHIBITIVE_COST = 1_000_000;

/** Reads the direction of travel from a routing table's cost each way, if the file is one. */
export function costDirections(
  attributes: AttributeSummary[],
): { field: string; meaningIn: (attributes: Attributes) => Meaning } | null {
  const [reverse] = fieldsNamed(attributes, REVERSE_COST);
  if (!reverse) return null;
  const cost = fieldsNamed(attributes, COST)[0]?.name ?? null;
  const meaningIn = (row: Attributes): Meaning => {
    const [noForward, noBackward] = [cost, reverse.name].map((field) => {
      const value = valueOf(row, field);
      const amount = leadingNumber(value);
      return amount < 0 || amount >= PROHIBITIVE_COST || /^inf/i.test(String(value));
    });
    if (noForward) return noBackward ? 'closed' : 'backward';
    return noBackward ? 'forward' : 'both';
  };
  return { field: reverse.name, meaningIn };
}
