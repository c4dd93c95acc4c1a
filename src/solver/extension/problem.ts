import { InputError } from '../../common/input-error.js';
import type { Digraph } from '../graph/adjacency.js';
import type { WeightedGraph } from '../matching/t-join.js';
import type { CheckedInstance, Pair } from './instance.js';

/** A graph to be made Eulerian. Edges count as arcs in either direction. */
export interface ExtensionProblem {
  directed: boolean;
  multigraph: boolean;
  graph: Digraph;
  /** The arcs that may be added, with their weights. An extension is a list of indices into these. */
  candidates: WeightedGraph;
}

export interface Limits {
  /** Asks for the fewest arcs within this weight, and of those the lightest. */
  maxWeight?: number;
  /** On the clock of `performance.now()`. */
  deadlineMs: number;
}

/** Beyond this many candidates the flow and the T-join need more than a gigabyte. */
const MAX_CANDIDATES = 6_250_000;

export function graphOf(nodeCount: number, arcs: Pair[]): Digraph {
  return { nodeCount, tail: arcs.map(([from]) => from), head: arcs.map(([, to]) => to) };
}

export function pairsOf({ tail, head }: Digraph, arcs: number[]): Pair[] {
  return arcs.map((arc) => [tail[arc], head[arc]]);
}

export function withArcs({ graph, candidates }: ExtensionProblem, added: number[]): Digraph {
  return {
    nodeCount: graph.nodeCount,
    tail: Array.from(graph.tail).concat(added.map((arc) => candidates.tail[arc])),
    head: Array.from(graph.head).concat(added.map((arc) => candidates.head[arc])),
  };
}

export function weightOf({ candidates }: ExtensionProblem, added: number[]): number {
  return added.reduce((sum, arc) => sum + candidates.cost[arc], 0);
}

/** Lists each index as often as `counts` says. */
export function repeatIndices(counts: ArrayLike<number>): number[] {
  const indices: number[] = [];
  for (let index = 0; index < counts.length; index++) {
    for (let left = counts[index]; left > 0; left--) indices.push(index);
  }
  return indices;
}

/** The pairs that a simple graph has used up. */
export class PairSet {
  private readonly keys = new Set<number>();

  constructor(private readonly instance: CheckedInstance) {
    for (const [from, to] of instance.arcs) this.add(from, to);
  }

  has(from: number, to: number): boolean {
    return this.keys.has(this.keyOf(from, to));
  }

  add(from: number, to: number): void {
    this.keys.add(this.keyOf(from, to));
  }

  delete(from: number, to: number): void {
    this.keys.delete(this.keyOf(from, to));
  }

  private keyOf(from: number, to: number): number {
    const { directed, vertices } = this.instance;
    return directed || from < to ? from * vertices + to : to * vertices + from;
  }
}

/** Lists the pairs that may be added among some vertices (in rising order). Adding a loop never helps. */
export function problemOf(
  instance: CheckedInstance,
  among = Array.from({ length: instance.vertices }, (_, vertex) => vertex),
): ExtensionProblem {
  const { directed, multigraph, vertices, arcs, weights } = instance;
  if (among.length ** 2 > MAX_CANDIDATES) {
    throw new TooLargeError(
      `it needs every pair of ${among.length} vertices, and at most ${Math.sqrt(MAX_CANDIDATES)} vertices fit`,
    );
  }
  const used = multigraph ? null : new PairSet(instance);
  const [tail, head, cost]: number[][] = [[], [], []];
  for (const from of among) {
    for (const to of among) {
      const weight = weights ? weights[from][to] : 1;
      if (weight === null || (directed ? to === from : to <= from) || used?.has(from, to)) continue;
      tail.push(from);
      head.push(to);
      cost.push(weight);
    }
  }
  const candidates = { nodeCount: vertices, tail, head, cost };
  return { directed, multigraph, graph: graphOf(vertices, arcs), candidates };
}

export function deadlineIn(seconds: number): number {
  return performance.now() + 1000 * seconds;
}

/** A method would need, or has used up, more time or memory than it may have. */
export class TooLargeError extends InputError {
  constructor(reason: string) {
    super('instance_too_large', `The instance is too large: ${reason}.`);
  }
}

export function outOfTime(method: string): TooLargeError {
  return new TooLargeError(
    `${method} proved no answer in time, so raise the time limit or try a smaller one`,
  );
}
