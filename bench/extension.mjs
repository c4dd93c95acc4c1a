// Times the Eulerian extension methods: the dynamic program against k and n, the polynomial cases, and the
// T-join on city streets. Usage: node bench/extension.mjs [--data DIR] [--only k|n|polynomial|searches|t-join]
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { InputError } from '../dist/src/common/input-error.js';
import { Random } from '../dist/src/common/random.js';
import { extend } from '../dist/src/solver/extension/extend.js';
import { minimumTJoin } from '../dist/src/solver/matching/t-join.js';

const { values: args } = parseArgs({
  options: { data: { type: 'string', default: '../shared' }, only: { type: 'string' } },
});
const LIMIT_S = 10;

const range = (length, itemAt = (at) => at) => Array.from({ length }, (_, at) => itemAt(at));
const path = (vertices) => vertices.slice(1).map((to, at) => [vertices[at], to]);
const groupsOf = (n, count) => range(count, (group) => range(n).filter((v) => v % count === group));

/** Each shape uses all n vertices and needs at least k arcs. */
const SHAPES = {
  'k cycles': (k, n) => groupsOf(n, k).flatMap((group) => path([...group, group[0]])),
  'k paths': (k, n) => (2 * k > n ? null : groupsOf(n, k).flatMap(path)),
  'k / 2 stars': (k, n) =>
    groupsOf(n, k / 2).flatMap(([first, second, ...rest]) => [
      ...path([first, ...rest]),
      [second, rest[0]],
    ]),
};

/** Distances between random points, which bounds prune less well than independent random weights. */
function planeWeights(n, random) {
  const points = range(n, () => [random.below(1000), random.below(1000)]);
  return points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))));
}

async function cpuSeconds(work) {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1e6, result];
}

function asRefusal(error) {
  if (error instanceof InputError) return { method: 'refused' };
  throw error;
}

/** CPU seconds of the forced program: Infinity when it refuses, and none when there is no such shape. */
async function timeFpt(shape, k, n) {
  const arcs = SHAPES[shape](k, n);
  if (!arcs) return undefined;
  const instance = { vertices: n, arcs, weights: planeWeights(n, new Random(n + k)) };
  const [seconds, { method }] = await cpuSeconds(() =>
    extend(instance, { method: 'fpt' }).catch(asRefusal),
  );
  return method === 'refused' ? Infinity : seconds;
}

function cell(seconds) {
  if (seconds === undefined) return '';
  return seconds === Infinity ? 'refused' : seconds.toFixed(2);
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

function printHead(title, columns) {
  console.log(`\n${title}\n`);
  printRow(columns);
  printRow(columns.map(() => '---'));
}

async function timeShapes(k, n) {
  const times = [];
  for (const shape of Object.keys(SHAPES)) times.push(await timeFpt(shape, k, n));
  return times;
}

async function againstK() {
  printHead('Dynamic program at n = 30, CPU seconds', ['k', ...Object.keys(SHAPES)]);
  const largest = [];
  for (const k of [6, 8, 10, 12, 14, 16, 18, 20]) {
    const times = await timeShapes(k, 30);
    times.forEach((seconds, shape) => seconds <= LIMIT_S && (largest[shape] = k));
    printRow([k, ...times.map(cell)]);
  }
  printRow([`largest in ${LIMIT_S} s`, ...largest]);
}

async function againstN() {
  printHead('Dynamic program at k = 6, CPU seconds', ['n', ...Object.keys(SHAPES)]);
  for (const n of [25, 50, 100, 200]) printRow([n, ...(await timeShapes(6, n)).map(cell)]);
}

/** About 2n distinct arcs. With `connected`, a path through all the vertices is among them. */
function sparseArcs(n, random, connected) {
  const arcs = connected ? path(range(n)) : [];
  while (arcs.length < 2 * n) arcs.push([random.below(n), random.below(n)]);
  const keyOf = ([from, to]) => Math.min(from, to) * n + Math.max(from, to);
  return [...new Map(arcs.map((arc) => [keyOf(arc), arc])).values()];
}

async function polynomial() {
  printHead('Polynomial cases', ['Graph', 'Weights', 'n', 'Method', 'Arcs added', 'CPU s']);
  for (const weighted of [true, false]) {
    for (const [name, directed, multigraph] of [
      ['undirected graph', false, false],
      ['undirected multigraph', false, true],
      ['digraph', true, false],
      ['directed multigraph', true, true],
    ]) {
      const random = new Random(1);
      const n = weighted ? 1000 : 100_000;
      const arcs = sparseArcs(n, random, weighted);
      const weights = weighted ? planeWeights(n, random) : undefined;
      const [seconds, { method, extension }] = await cpuSeconds(() =>
        extend({ directed, multigraph, vertices: n, arcs, weights }),
      );
      printRow([name, weighted ? 'yes' : 'no', n, method, extension.length, cell(seconds)]);
    }
  }
}

async function searches() {
  const columns = ['Graph', 'Components', 'n', 'Method', 'CPU s'];
  printHead('Weighted and in pieces, where the paper has no algorithm', columns);
  for (const [name, directed, multigraph, counts] of [
    ['undirected graph', false, false, [4, 6, 8]],
    ['digraph', true, false, [4, 6, 8]],
    ['undirected multigraph', false, true, [5, 10, 14]],
  ]) {
    for (const count of counts) {
      const n = 3 * count;
      const arcs = SHAPES['k cycles'](count, n);
      const weights = planeWeights(n, new Random(n));
      const [seconds, { method }] = await cpuSeconds(() =>
        extend({ directed, multigraph, vertices: n, arcs, weights }).catch(asRefusal),
      );
      printRow([name, count, n, method, cell(seconds)]);
    }
  }
}

async function tJoin() {
  printHead('Minimum T-join', ['Streets', 'Edges', 'Odd nodes', 'Cost', 'Dual bound', 'CPU s']);
  for (const name of [
    'city/harrisburg-plow-all',
    'metro/milan-plow-all',
    'metro/milan-plow-part',
  ]) {
    const file = join(args.data, 'bench', `${name}.json`);
    if (!existsSync(file)) return console.error(`Skipped: there is no ${file}.`);
    const { links } = JSON.parse(readFileSync(file, 'utf8'));
    const [tail, head, cost] = ['from', 'to', 'cost'].map((key) => links.map((link) => link[key]));
    const nodeCount = tail.concat(head).reduce((most, node) => Math.max(most, node)) + 1;
    const odd = new Uint8Array(nodeCount);
    for (const { from, to, forward, backward, either } of links) {
      if (!forward && !backward && !either) continue;
      odd[from] ^= 1;
      odd[to] ^= 1;
    }
    const [seconds, best] = await cpuSeconds(() =>
      minimumTJoin({ nodeCount, tail, head, cost }, odd),
    );
    const sum = (values) => values.reduce((total, value) => total + value, 0);
    printRow([name, links.length, sum(odd), best.cost, sum(best.moats.width), cell(seconds)]);
  }
}

const PARTS = { 't-join': tJoin, k: againstK, n: againstN, polynomial, searches };
for (const [name, run] of Object.entries(PARTS)) if ((args.only ?? name) === name) await run();
