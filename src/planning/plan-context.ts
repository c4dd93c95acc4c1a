import type { Plan, PlanProgress } from './plan.js';
import type { Layers } from './rules/layers.js';

/** What planning needs from its caller, besides the user's options. */
export interface PlanContext {
  onProgress?: (progress: PlanProgress) => void;
  /** 1 keeps all work on the calling thread. Default 2. */
  threads?: 1 | 2;
  /** A plan to stay close to. It may come from an earlier version of the network. */
  previous?: Plan;
  /** The layers that closures, `avoid` and routes name. */
  layers?: Layers;
}
