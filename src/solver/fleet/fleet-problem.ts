import type { RoadGraph, RoadGraphData } from '../graph/road-graph.js';
import type { Task, Walk } from '../problem.js';

/** From and to, as durations since the start of the plan. */
export type Window = readonly [number, number];

/** Costs, durations and demands are whole numbers from 0 up, in any units. */
export interface FleetTask extends Task {
  /** Taken from the vehicle's load by each pass. */
  demand?: number;
  /** Lower is more urgent. Tasks without one come after all others. */
  priority?: number;
  /** At least one, in order and apart. Each pass lies wholly within one. Waiting for it costs nothing. */
  windows?: Window[];
  /** How long after a window opens a pass must begin, and how long before it closes end. Bounds ignore this. */
  windowMargins?: [number, number];
  /** The kinds of vehicle that may serve it. Default: all. Others may still drive its arcs. */
  kinds?: number[];
  /** What serving adds to the cost of merely driving the arc, for each of `arcs`. */
  extraCosts?: number[];
  /** Likewise for the duration. Read only with `FleetProblem.durations`. */
  extraDurations?: number[];
}

/** Vehicles that are alike. One that gets no work stays where it is, unless it is `underway`. */
export interface VehicleKind {
  /** `Infinity` for as many as are useful. */
  count: number;
  start: number;
  /** The arcs from `start` with which a route may begin. Default: all. */
  firstArcs?: number[];
  /** Default: `start`. */
  end?: number | 'anywhere';
  /** The demand that one full load meets. */
  capacity?: number;
  /** Whether it must stop at a refill site after its last pass, as a sweeper empties its hopper. */
  endsEmpty?: boolean;
  /** The earliest time at which it sets off. Default 0. */
  leaves?: number;
  /** How long after `leaves` it must be at its `end`. */
  shift?: number;
  /** It stands still this long, before the first arc that it would begin at `from` or later. */
  break?: { from: number; duration: number };
  /** Arcs that it may neither serve nor drive. */
  avoid?: number[];
  /**
   * For a vehicle in mid-shift, whose `shift` is the time left. It drives to `end` even with no work.
   * `arrivedBy` is the arc just driven, which ends at `start`; `load` is what is left of `capacity`.
   */
  underway?: { arrivedBy?: number; load?: number };
}

/** A place where any vehicle can fill up, as often as it likes. A depot is one only if it is listed. */
export interface RefillSite {
  node: number;
  /** The arcs by which a vehicle must come to refill. Default: all that end at `node`. */
  arrivals?: number[];
  /** The arcs by which it may set off again, with no turn. Default: it drives on as it came. */
  departures?: number[];
  cost: number;
  /** Read only with `FleetProblem.durations`. */
  duration?: number;
}

/**
 * - `longest`: the costliest route is as cheap as possible.
 * - `total`: the least sum of route costs.
 * - `fewest`: as few vehicles as do the work within their limits, and then `longest`.
 */
export type FleetObjective = 'longest' | 'total' | 'fewest';

/**
 * - `strict`: no vehicle serves a task after a less urgent one. Unless the objective is `total`, the
 *   vehicles also share each class so that it is finished early.
 * - `weighted`: any order, judged by the weighted sum of the times at which the classes are finished.
 *   `weights` maps a priority to its weight; by default each class weighs 3 times the next.
 * - `none`: priorities only decide what is left out when the work does not fit.
 */
export type PriorityRule =
  { mode: 'strict' | 'none' } | { mode: 'weighted'; weights?: Record<number, number> };

/** The share of their cost that new routes must save to replace those that the drivers know. */
export const RELEARNING_GAIN = 0.05;

/** An earlier plan in terms of the present problem. */
export interface WarmStart {
  /** Leave out arcs that no longer exist, and mark work that is no longer needed as `DEADHEAD`. */
  routes: (Pick<FleetRoute, 'kind' | 'walk'> & Partial<Pick<FleetRoute, 'refills'>>)[];
  /** The tasks that did not fit then. */
  unserved?: number[];
  /** That of its `FleetResult`, so that the same ways are chosen. Default 0. */
  dislikeShare?: number;
  /** Plan from scratch too, however little has changed, and prefer that if it gains this share. */
  relearningGain?: number;
  /** Never plan from scratch: leave each vehicle its `streets`, or move as few as a good `balance` needs. */
  keeps?: 'streets' | 'balance';
}

/** Two tasks that belong together, such as the sides of a street. A task with several passes may be both. */
export interface TaskPair {
  first: number;
  second: number;
  /** What it is worth, in cost, to avoid a long pause between the two. */
  pausePrice: number;
  /** Likewise to avoid giving them to different vehicles. */
  sharedPrice: number;
}

/** What makes a route tidy. Without a `leeway`, it only decides between routes that cost the same. */
export interface Tidiness {
  pairs: TaskPair[];
  /** In cost. A shorter pause is much less bad, and a longer one little worse. */
  longPause: number;
  /** The share by which the objective, and each finish that counts, may exceed the cheapest plan's. */
  leeway?: number;
  /** With a leeway: the arcs of the problem's graph, with what drivers dislike added to the costs. */
  dislikes?: RoadGraphData;
}

export interface FleetProblem {
  graph: RoadGraph;
  /** The same arcs with durations for costs. Without it, every duration equals the cost. */
  durations?: RoadGraph;
  tasks: FleetTask[];
  kinds: VehicleKind[];
  refills?: RefillSite[];
  objective: FleetObjective;
  /** Default: `strict`. */
  priorities?: PriorityRule;
  /** Gives up a little cost so that each vehicle's streets lie together. */
  compact?: boolean;
  tidiness?: Tidiness;
  warmStart?: WarmStart;
  /** For tests: measures each changed route afresh, and throws unless its move predicted that. */
  checksMoves?: boolean;
}

/** A problem as the search for tidy routes sees it. Its prices include the untidiness. */
export interface TidyProblem extends FleetProblem {
  isTidy: true;
  /** How much of the dislikes `graph` includes. If any, `durations` has the real costs, which the objective counts. */
  dislikeShare: number;
  /** The most that each of `Objectives.peaks` should be; under `total`, the last is for the sum. */
  caps?: number[];
}

export interface FleetRoute {
  /** Index into `kinds`. */
  kind: number;
  walk: Walk;
  /** In order. Each stop is made once `afterSteps` arcs are driven; `site` indexes `refills`. */
  refills: { afterSteps: number; site: number }[];
  /** Arcs, turns, service extras and refills, and the turn out of `arrivedBy`. */
  cost: number;
  duration: number;
}

/**
 * - `unreachable`: no vehicle can get there and on to its end, whatever it avoids.
 * - `avoided`: only what the vehicles avoid, or the task's `kinds`, keeps them from it.
 * - `demand`: one pass needs more than any vehicle that can get there holds.
 * - `too-far`: no vehicle can serve it within its shift, even with no other work.
 * - `shift`, `capacity`: the fleet ran out of time, or of material.
 * - `window-too-early`: no vehicle can serve it within a window, even with no other work.
 * - `window`: the fleet has too little time within its windows.
 * - `one-way`: no vehicle can drive both to it and to the rest of its work.
 */
export type UnservedReason =
  | 'unreachable'
  | 'avoided'
  | 'demand'
  | 'too-far'
  | 'shift'
  | 'capacity'
  | 'window-too-early'
  | 'window'
  | 'one-way';

export interface UnservedTask {
  task: number;
  /** How many of its passes are left out. */
  passes: number;
  reason: UnservedReason;
}

export interface FleetResult {
  /** Only those that drive, in the order of their kinds. */
  routes: FleetRoute[];
  unserved: UnservedTask[];
  /** The sum of the route costs under `total`, and otherwise the largest. */
  cost: number;
  /** Where the leeway was used: the cost of the cheapest plan found. */
  cheapest?: number;
  /** The share of the dislikes that the leeway left room for. */
  dislikeShare?: number;
  /** No plan that serves the same work costs less (under `fewest`: with as few vehicles). */
  lowerBound: number;
  /** No plan serves the same work with fewer vehicles. */
  vehiclesLowerBound: number;
  method: string;
}
