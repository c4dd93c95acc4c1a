import { InputError } from '../../common/input-error.js';
import { parseInput } from '../../common/parse-input.js';
import {
  extensionInstanceSchema,
  extensionOptionsSchema,
  type CheckedInstance,
  type ExtensionInstance,
  type ExtensionOptions,
  type ExtensionResult,
  type Pair,
} from './instance.js';
import { graphOf, pairsOf, problemOf } from './problem.js';
import { extendUnweightedMultigraph } from './unweighted-multigraph.js';
import { extendUnweightedSimple } from './unweighted-simple.js';
import { extendByFptOrRefuse, extendWeighted } from './weighted.js';

export { extensionInstanceSchema, extensionOptionsSchema };
export type { ExtensionInstance, ExtensionOptions, ExtensionResult };

/**
 * Finds the arcs of least weight whose addition makes a graph Eulerian or, with `maxWeight`, the fewest
 * within that weight. The answer is exact. Throws an InputError for an instance that is malformed or too large.
 */
export async function extend(
  instance: ExtensionInstance,
  options: ExtensionOptions = {},
): Promise<ExtensionResult> {
  const checked = parseInput(extensionInstanceSchema, instance, 'extension instance');
  const { method, timeLimitS } = parseInput(extensionOptionsSchema, options, 'extension options');
  if (method === 'auto' && weighsAllAlike(checked)) return extendUnweighted(checked);
  if (method === 'fpt' && !(checked.directed && checked.multigraph)) {
    throw new InputError(
      'unsupported_method',
      'The fpt method takes only directed multigraphs, so use the auto method for this instance.',
    );
  }
  const problem = problemOf(checked);
  const limits = { maxWeight: checked.maxWeight ?? undefined, timeLimitS };
  const outcome = await (method === 'fpt' ? extendByFptOrRefuse : extendWeighted)(problem, limits);
  const extension = outcome.added && pairsOf(problem.candidates, outcome.added);
  return resultOf(checked, extension, outcome.method);
}

/** The fewest arcs are then also the lightest. */
function weighsAllAlike({ weights }: CheckedInstance): boolean {
  if (!weights || weights.length < 2) return true;
  const common = weights[0][1];
  return (
    common !== null &&
    weights.every((row, from) => row.every((weight, to) => weight === common || to === from))
  );
}

function extendUnweighted(instance: CheckedInstance): ExtensionResult {
  const { directed, multigraph, vertices, arcs } = instance;
  return multigraph
    ? resultOf(instance, extendUnweightedMultigraph(graphOf(vertices, arcs), directed), 'greedy')
    : resultOf(instance, extendUnweightedSimple(instance), 'balance-and-join');
}

function resultOf(
  { weights, maxWeight }: CheckedInstance,
  extension: Pair[] | null,
  method: string,
): ExtensionResult {
  const weight = extension?.reduce((sum, [from, to]) => sum + (weights?.[from][to] ?? 1), 0) ?? 0;
  return extension && weight <= (maxWeight ?? Infinity)
    ? { feasible: true, extension, weight, method }
    : { feasible: false, extension: [], weight: null, method };
}
