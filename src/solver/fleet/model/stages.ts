import type { FleetProblem, PriorityRule } from '../fleet-problem.js';

const CLASS_WEIGHT_RATIO = 3;
const MAX_CLASS_WEIGHT = 243;

/** How the order of the classes counts. Where it does, each class is a stage of the routes. */
export interface Ordering {
  /** Whether a route must serve its stages in order. */
  isStrict: boolean;
  /** Stage → the weight of the time at which it is finished, next to 1 for the objective. Empty if none counts. */
  finishWeights: number[];
}

/** `priorities` are those of the classes, the most urgent first. */
export function orderingOf(
  { priorities: rule = { mode: 'strict' }, objective }: FleetProblem,
  priorities: number[],
): Ordering {
  if (priorities.length < 2) return { isStrict: false, finishWeights: [] };
  const isStrict = rule.mode === 'strict';
  const finishCounts = rule.mode === 'weighted' || (isStrict && objective !== 'total');
  return { isStrict, finishWeights: finishCounts ? weightsOf(priorities, rule) : [] };
}

/** Scaled so that the lightest class that counts at all weighs 1. */
function weightsOf(priorities: number[], rule: PriorityRule): number[] {
  const given = rule.mode === 'weighted' ? rule.weights : undefined;
  const weights = priorities.map(
    (priority, rank) =>
      given?.[priority] ??
      Math.min(MAX_CLASS_WEIGHT, CLASS_WEIGHT_RATIO ** (priorities.length - 1 - rank)),
  );
  const lightest = Math.min(...weights.filter((weight) => weight > 0));
  return weights.map((weight) => weight / lightest);
}
