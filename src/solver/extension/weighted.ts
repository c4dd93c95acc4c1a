import { connects, lightestBalancing } from './balance.js';
import { extendByBranching } from './branch-and-bound.js';
import { estimateFpt, extendByFpt, refusalOf } from './fpt/extend-by-fpt.js';
import { deadlineIn, TooLargeError, type ExtensionProblem, type Limits } from './problem.js';
import { extendByRouteSolver } from './route-solver.js';
import { structureOf } from './structure.js';

/** Up to this estimate, the dynamic program is not worth trying to beat. */
const QUICK_FPT_S = 1;
/** The share of the time limit in which a search may try to beat the program, or to stand in for it. */
const TRIAL_SHARE = 0.05;

export interface Outcome {
  /** Indices of candidates, or null when there is no extension. */
  added: number[] | null;
  method: string;
}

export interface WeightedOptions {
  maxWeight?: number;
  timeLimitS: number;
}

/** Picks the fastest exact method for a weighted problem. */
export async function extendWeighted(
  problem: ExtensionProblem,
  { maxWeight, timeLimitS }: WeightedOptions,
): Promise<Outcome> {
  const { directed, multigraph, graph } = problem;
  const limits = { maxWeight, deadlineMs: deadlineIn(timeLimitS) };
  const isConnected = structureOf(graph, directed).componentCount <= 1;
  if (!multigraph || (isConnected && maxWeight === undefined)) return search(problem, limits);

  const estimate = estimateFpt(problem, maxWeight !== undefined);
  const refusal = refusalOf(estimate, timeLimitS);
  if (refusal && (isConnected || !directed)) return search(problem, limits);
  // An undirected multigraph goes to the search first. The program backs it up.
  const worthTryingS = directed ? estimate.seconds / 2 : Infinity;
  if (refusal || !directed || estimate.seconds > QUICK_FPT_S) {
    const trialS = Math.min(TRIAL_SHARE * timeLimitS, worthTryingS);
    try {
      return await search(problem, { maxWeight, deadlineMs: deadlineIn(trialS) });
    } catch (error) {
      if (!(error instanceof TooLargeError)) throw error;
      if (refusal) throw refusal;
    }
  }
  return { added: extendByFpt(problem, limits), method: 'fpt' };
}

/** Forces the paper's program on a directed multigraph. */
export function extendByFptOrRefuse(
  problem: ExtensionProblem,
  { maxWeight, timeLimitS }: WeightedOptions,
): Outcome {
  const refusal = refusalOf(estimateFpt(problem, maxWeight !== undefined), timeLimitS);
  if (refusal) throw refusal;
  const added = extendByFpt(problem, { maxWeight, deadlineMs: deadlineIn(timeLimitS) });
  return { added, method: 'fpt' };
}

/** Everything but the dynamic program. Balancing alone often settles the matter, and always does when connected. */
async function search(problem: ExtensionProblem, limits: Limits): Promise<Outcome> {
  if (limits.maxWeight === undefined) {
    const added = lightestBalancing(problem);
    if (!added || connects(problem, added)) {
      return { added, method: problem.directed ? 'flow' : 't-join' };
    }
    if (problem.multigraph) {
      return { added: await extendByRouteSolver(problem, limits), method: 'route-solver' };
    }
  }
  return { added: extendByBranching(problem, limits), method: 'branch-and-bound' };
}
