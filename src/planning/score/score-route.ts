import type { StreetNetwork } from '../../streets/network.js';
import type { JobOptions } from '../options/job-options.js';
import type { PlanContext } from '../plan-context.js';
import type { RequiredSet } from '../rules/required-set.js';
import type { Plan, Score } from '../plan.js';
import type { ScoreRequest } from '../options/score-request.js';
export function scoreRoute(
  network: StreetNetwork,
  requiredSet: RequiredSet,
  options: JobOptions,
  planned: Plan,
  request: ScoreRequest,
  context: PlanContext = {},
): Score {
  throw new Error('Not written yet.', {
    cause: [network, requiredSet, options, planned, request, context],
  });
}
