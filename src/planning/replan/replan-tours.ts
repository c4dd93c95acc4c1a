import type { StreetNetwork } from '../../streets/network.js';
import type { JobOptions } from '../options/job-options.js';
import type { PlanContext } from '../plan-context.js';
import type { RequiredSet } from '../rules/required-set.js';
import type { Plan } from '../plan.js';
import type { ReplanRequest } from '../options/replan-request.js';
import { layersOfSelectors, selectorList } from '../rules/layers.js';
export function layersOfReplan({ done, closures }: ReplanRequest): string[] {
  return layersOfSelectors([done, closures].flatMap(selectorList));
}
export function replanTours(
  network: StreetNetwork,
  requiredSet: RequiredSet,
  options: JobOptions,
  earlier: Plan,
  request: ReplanRequest,
  context: PlanContext = {},
): Promise<Plan> {
  return Promise.reject(
    new Error('Not written yet.', {
      cause: [network, requiredSet, options, earlier, request, context],
    }),
  );
}
