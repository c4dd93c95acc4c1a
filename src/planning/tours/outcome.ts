import type { Walk } from '../../solver/problem.js';
import type { Duty } from '../job/duties.js';
import type { StreetGraph } from '../model/street-graph.js';
import type { Move, Route } from './build-tour.js';
import type { Verdict } from './summarize.js';
import type { Reason } from './unserved.js';

/** A solver's answer, in terms of streets. */
export interface Outcome {
  routes: Route[];
  /** What the solver says that the routes cost. */
  cost: number;
  verdict: Verdict;
  /** Why duties that are within reach were left out. */
  reasons: Map<Duty, Reason>;
}

/** `duties` are in the order of the solver's tasks. */
export function movesOf({ arcs, tasks }: Walk, graph: StreetGraph, duties: Duty[]): Move[] {
  return arcs.map((arc, step) => ({
    arc: graph.streetArcs[arc],
    serves: duties[tasks[step]] ?? null,
  }));
}
