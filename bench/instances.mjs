// Solves the instance sets, checks every solution, and compares it with the listed value.
// Usage: node bench/instances.mjs [--data DIR] [--only REGEX]
// DIR/bench holds SET/NAME.json and values.csv, with the columns set, name, value and status.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'csv-parse/sync';
import { timedSolve } from './support/timed-solve.mjs';

const GROUPS = [
  { set: 'directed', limitS: 10 },
  { set: 'undirected', limitS: 10 },
  { set: 'windy', limitS: 10 },
  { set: 'mixed', limitS: 10 },
  { set: 'town', limitS: 5 },
  { set: 'city', limitS: 30, turns: false },
  { set: 'city', limitS: 30, turns: true },
  { set: 'metro', limitS: 120 },
  { set: 'every-arc', limitS: 2 },
  { set: 'balanced', limitS: 5 },
  { set: 'capacitated', limitS: 30 },
  { set: 'capacitated-large', limitS: 120 },
];

const { values: flags } = parseArgs({
  options: {
    data: { type: 'string', default: '../shared' },
    only: { type: 'string', default: '' },
  },
});
const listed = parse(readFileSync(join(flags.data, 'bench/values.csv')), { columns: true });

function measure({ set, name, value, status }, limitS) {
  const run = timedSolve(join(flags.data, 'bench', set, `${name}.json`), limitS);
  assert(
    status === 'lower-bound' || run.lowerBound <= value,
    `${name}: the bound is above a known tour`,
  );
  assert(
    status === 'best-known' || run.cost >= value,
    `${name}: the tour is below the listed ${status}`,
  );
  const result = {
    ...run,
    abovePct: 100 * (run.cost / value - 1),
    gapPct: 100 * (run.cost / run.lowerBound - 1),
  };
  console.error(
    `${set}/${name}: ${result.abovePct.toFixed(3)}% above ${status}, own gap ${result.gapPct.toFixed(3)}%, ${run.solveS.toFixed(1)} s`,
  );
  return result;
}

console.log(
  '| Set | Limit, s | Mean above, % | Worst, % | Own gap, % | Proved | Mean time, s | Latest first tour, s | Peak memory, MB |',
);
console.log('|---|--:|--:|--:|--:|--:|--:|--:|--:|');
for (const { set, limitS, turns } of GROUPS) {
  const runs = listed
    .filter((row) => row.set === set && new RegExp(flags.only).test(`${set}/${row.name}`))
    .filter(({ name }) => turns === undefined || name.endsWith('-turns') === turns)
    .map((row) => measure(row, limitS));
  if (runs.length === 0) continue;
  const mean = (key, digits) =>
    (runs.reduce((sum, run) => sum + run[key], 0) / runs.length).toFixed(digits);
  const most = (key, digits) => Math.max(...runs.map((run) => run[key])).toFixed(digits);
  const proved = `${runs.filter((run) => run.optimal).length} of ${runs.length}`;
  const label = turns === undefined ? set : `${set}, ${turns ? 'with' : 'no'} turns`;
  const cells = [
    label,
    limitS,
    mean('abovePct', 3),
    most('abovePct', 3),
    mean('gapPct', 3),
    proved,
    mean('solveS', 1),
    most('firstTourS', 1),
    most('peakMb', 0),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
