// The library. Everything named here is public and stays compatible; nothing else is.
import type { PlanOptions } from './plan-streets.js';
import type { Plan } from './planning/plan.js';

export { InputError } from './common/input-error.js';

export type { GraphInstance, Link, Route, Solution } from './solver/instance.js';
export type { SolveProgress } from './solver/search-control.js';
export { solve, type SolveOptions } from './solver/solve.js';

export { extend } from './solver/extension/extend.js';
export type {
  ExtensionInstance,
  ExtensionOptions,
  ExtensionResult,
} from './solver/extension/extend.js';

export type { CorrectedImportOptions as ImportOptions } from './corrections/correction-schema.js';
export type { JobOptions, Rules } from './planning/index.js';
export type { Plan, PlanProgress, Step, Summary, Tour } from './planning/plan.js';
export type { Position } from './streets/network.js';
export type { PlanOptions };

/** Plans tours on the street file at `path`. Throws an InputError for a fault in the file or options. */
export async function plan(path: string, options: PlanOptions = {}): Promise<Plan> {
  // Loaded on first use, so that a program that only solves graphs never loads the file readers.
  const { planStreets } = await import('./plan-streets.js');
  return (await planStreets(path, options)).plan;
}
