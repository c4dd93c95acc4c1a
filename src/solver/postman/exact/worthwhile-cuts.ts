import { valueOf, type Constraint } from '../../lp/linear-program.js';

const LEAST_VIOLATION = 1e-4;

/** The violated cuts, without repeats. Long cuts slow every pivot, so those that gain little per term wait. */
export function worthwhileCuts(cuts: Constraint[], solution: Float64Array): Constraint[] {
  const distinct = new Map(cuts.map((cut) => [fingerprint(cut), cut]));
  const violated = Array.from(distinct.values(), (cut) => ({
    cut,
    violation: cut.lower - valueOf(cut, solution),
  }))
    .filter(({ violation }) => violation > LEAST_VIOLATION)
    .map(({ cut, violation }) => ({ cut, merit: violation / (cut.columns.length + 1) }))
    .sort((first, second) => second.merit - first.merit);
  const leastMerit = violated[Math.floor(violated.length / 3)]?.merit / 2;
  return violated.filter(({ merit }) => merit >= leastMerit).map(({ cut }) => cut);
}

/** Equal for equal cuts, whatever the order of their terms. */
function fingerprint({ columns, coefficients, lower }: Constraint): number {
  let sum = lower;
  for (let at = 0; at < columns.length; at++) {
    const mixed = Math.imul(columns[at] + 1, 0x9e3779b1);
    sum += coefficients[at] * Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  }
  return sum;
}
