import { minCostFlow } from '../flow/min-cost-flow.js';
import { minimumTJoin } from '../matching/t-join.js';
import { repeatIndices, withArcs, type ExtensionProblem } from './problem.js';
import { structureOf } from './structure.js';

/** How often each candidate may be added at most. A third copy of an edge never helps. */
export function capacityOf({ directed, multigraph }: ExtensionProblem): number {
  if (!multigraph) return 1;
  return directed ? Infinity : 2;
}

/**
 * The lightest candidates that balance every vertex, or null. For a connected graph they are an optimal
 * extension: by T-join (Theorem 1, Corollary 1) or by flow (Propositions 2 and 3).
 */
export function lightestBalancing(problem: ExtensionProblem): number[] | null {
  const { imbalance } = structureOf(problem.graph, problem.directed);
  const capacity = new Float64Array(problem.candidates.tail.length).fill(capacityOf(problem));
  const added = balance(problem, imbalance, problem.candidates.cost, capacity);
  return added && withoutStrays(problem, added);
}

/** Cancels `imbalance` at least `cost`, taking no candidate more often than its `capacity`. */
export function balance(
  { directed, candidates }: ExtensionProblem,
  imbalance: Int32Array,
  cost: ArrayLike<number>,
  capacity: Float64Array,
): number[] | null {
  if (directed) {
    const result = minCostFlow({ ...candidates, cost, capacity, supply: imbalance });
    return result && repeatIndices(result.flow);
  }
  // A candidate that is used up becomes a loop, which no join takes.
  const head = new Int32Array(capacity.length);
  for (let edge = 0; edge < head.length; edge++) {
    head[edge] = capacity[edge] > 0 ? candidates.head[edge] : candidates.tail[edge];
  }
  return minimumTJoin({ ...candidates, head, cost }, new Uint8Array(imbalance))?.edges ?? null;
}

/** Drops cycles that lie wholly among isolated vertices. A flow may hold them where they weigh nothing. */
export function withoutStrays(problem: ExtensionProblem, added: number[]): number[] {
  const { graph, candidates, directed } = problem;
  const { componentOf, componentCount } = structureOf(withArcs(problem, added), directed);
  const holdsGivenArc = new Uint8Array(componentCount);
  for (let arc = 0; arc < graph.tail.length; arc++) holdsGivenArc[componentOf[graph.tail[arc]]] = 1;
  return added.filter((arc) => holdsGivenArc[componentOf[candidates.tail[arc]]]);
}

export function connects(problem: ExtensionProblem, added: number[]): boolean {
  return structureOf(withArcs(problem, added), problem.directed).componentCount <= 1;
}
