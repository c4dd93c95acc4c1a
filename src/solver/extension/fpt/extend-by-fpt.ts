import type { WeightedGraph } from '../../matching/t-join.js';
import { TooLargeError, type ExtensionProblem, type Limits } from '../problem.js';
import { fewestArcs, structureOf } from '../structure.js';
import { ringThrough } from '../unweighted-multigraph.js';
import { NO_COMPONENT, toBlackGray } from './black-gray.js';
import { DynamicProgram } from './dynamic-program.js';
import { shortestPathHops, singleArcHops } from './hops.js';
import { LABEL_BYTES, MAX_TABLE_BYTES, SLOT_BYTES } from './table.js';
import { VisitSets } from './visit-counts.js';

// Fitted to bench/extension.mjs. They allow for an entry that is improved in several rounds.
const SECONDS_PER_ENTRY = 2e-7;
const SECONDS_PER_HOP_TRIED = 8e-9;
const SECONDS_PER_ARC_SCANNED = 1e-7;
/** Bounds keep most entries from ever getting a label. The table checks its true size as it grows. */
const LABELS_PER_ENTRY = 1 / 3;
/** Ports are stored in 16 bits, and their hops in a square matrix. */
const MAX_PORTS = 8000;

/**
 * Theorem 3: a best extension of a multigraph, as indices of candidates, or null. It holds for an undirected
 * one too, whose pairs and edges may be taken either way.
 */
export function extendByFpt(problem: ExtensionProblem, limits: Limits): number[] | null {
  const { graph, directed, candidates } = problem;
  const structure = structureOf(graph, directed);
  if (fewestArcs(structure, directed) === 0) return [];
  const countsArcs = limits.maxWeight !== undefined;
  const blackGray = toBlackGray(structure, directed, countsArcs);
  const arcs = directed ? candidates : bothWays(candidates);
  const hops = (countsArcs ? singleArcHops : shortestPathHops)(arcs, blackGray.ports);
  const cycles = new DynamicProgram(blackGray, hops.weight, limits).solve();
  if (!cycles) return null;
  return cycles
    .flatMap(ringThrough)
    .flatMap(([from, to]) => hops.arcsBetween(from, to))
    .map((arc) => arc % candidates.tail.length);
}

/** All the edges forwards, then all of them backwards. */
function bothWays({ nodeCount, tail, head, cost }: WeightedGraph): WeightedGraph {
  const join = (first: ArrayLike<number>, second: ArrayLike<number>): number[] =>
    Array.from(first).concat(Array.from(second));
  return { nodeCount, tail: join(tail, head), head: join(head, tail), cost: join(cost, cost) };
}

export interface FptEstimate {
  /** The fewest arcs that an extension can have. */
  k: number;
  /** The vertices that are not isolated. */
  n: number;
  /** Rough, since it ignores the weights. Infinity when the table would not fit in memory. */
  seconds: number;
}

/** Sizes up `extendByFpt` in linear time. */
export function estimateFpt(problem: ExtensionProblem, countsArcs: boolean): FptEstimate {
  const structure = structureOf(problem.graph, problem.directed);
  const k = fewestArcs(structure, problem.directed);
  const n = structure.componentOf.filter((component) => component >= 0).length;
  if (k === 0) return { k, n, seconds: 0 };
  const blackGray = toBlackGray(structure, problem.directed, countsArcs);
  const { ports } = blackGray;
  const sets = new VisitSets(blackGray);
  let firsts = 0;
  let lasts = 0;
  ports.forEach(({ component }, port) => {
    lasts += sets.shareWith(port);
    if (component !== NO_COMPONENT) firsts += sets.shareWith(port);
  });
  // The sets without the first cycle's start, about half, are never reached.
  const rows = (sets.count / 2) * (firsts + 1);
  const entries = rows * (lasts + 1);
  const bytes =
    (sets.count + rows) * ports.length * SLOT_BYTES + entries * LABELS_PER_ENTRY * LABEL_BYTES;
  if (!(bytes <= MAX_TABLE_BYTES) || ports.length > MAX_PORTS) return { k, n, seconds: Infinity };
  const seconds =
    entries * (SECONDS_PER_ENTRY + ports.length * SECONDS_PER_HOP_TRIED) +
    ports.length * problem.candidates.tail.length * SECONDS_PER_ARC_SCANNED;
  return { k, n, seconds };
}

/** The error to raise when an estimate is beyond the limits. */
export function refusalOf(
  { k, n, seconds }: FptEstimate,
  timeLimitS: number,
): TooLargeError | null {
  if (seconds <= timeLimitS) return null;
  const need =
    seconds === Infinity
      ? 'more than 1 GB of memory, so give it to the route solver (the auto method of solve or plan)'
      : `about ${Math.ceil(seconds)} s, so raise the time limit`;
  return new TooLargeError(
    `with k = ${k} or more arcs to add and n = ${n} vertices, the fpt method would need ${need}`,
  );
}
