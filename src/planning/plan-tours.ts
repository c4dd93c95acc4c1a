import type { StreetNetwork } from '../streets/network.js';
import type { JobOptions } from './options/job-options.js';
import type { PlanContext } from './plan-context.js';
import type { RequiredSet } from './rules/required-set.js';
import type { Plan } from './plan.js';
export function planTours(
  network: StreetNetwork,
  requiredSet: RequiredSet,
  options: JobOptions,
  context: PlanContext = {},
): Promise<Plan> {
  return Promise.reject(
    new Error('Not written yet.', { cause: [network, requiredSet, options, context] }),
  );
}
