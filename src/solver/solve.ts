import { z } from 'zod';
import { parseInput } from '../common/parse-input.js';
import { assertValidSolution } from './check-solution.js';
import { instanceProblem } from './instance-problem.js';
import { parseInstance, type GraphInstance, type Solution } from './instance.js';
import { solvePostman } from './postman/solve-postman.js';
import type { SolveProgress } from './search-control.js';

const optionsSchema = z.strictObject({
  timeLimitS: z.number().min(0).default(10),
  seed: z.int().default(1),
  method: z.enum(['auto', 'fpt']).default('auto'),
  targetGap: z.number().min(0).optional(),
  maxIterations: z.int().min(0).optional(),
  threads: z.literal([1, 2]).optional(),
  onProgress: z
    .custom<(progress: SolveProgress) => void>((value) => typeof value === 'function')
    .optional(),
});

export type SolveOptions = z.input<typeof optionsSchema>;

/** Solves a graph instance. Throws an InputError when it is malformed or has no solution. */
export async function solve(
  instance: GraphInstance,
  options: SolveOptions = {},
): Promise<Solution> {
  const startedMs = performance.now();
  const control = parseInput(optionsSchema, options, 'solve options');
  const checked = parseInstance(instance);
  const solution = await solveChecked(checked, control, startedMs);
  assertValidSolution(checked, solution);
  return solution;
}

async function solveChecked(
  checked: GraphInstance,
  control: z.output<typeof optionsSchema>,
  startedMs: number,
): Promise<Solution> {
  if (needsFleet(checked)) {
    const { solveFleetInstance } = await import('./fleet/solve-instance.js');
    control.timeLimitS -= (performance.now() - startedMs) / 1000;
    return solveFleetInstance(checked, control);
  }
  const problem = instanceProblem(checked);
  control.timeLimitS -= (performance.now() - startedMs) / 1000;
  const { walk, cost, lowerBound, method } = await solvePostman(problem, control);
  return {
    cost,
    lowerBound,
    optimal: cost === lowerBound,
    method,
    routes: [problem.toRoute(walk)],
  };
}

function needsFleet({ fleet }: GraphInstance): boolean {
  return fleet?.capacity !== undefined || (fleet?.vehicles ?? 1) > 1;
}
