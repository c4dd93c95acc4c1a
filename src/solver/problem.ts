import type { RoadGraph } from './graph/road-graph.js';

/**
 * Work to be done `passes` times, each time by driving any one of `arcs`. The arcs all join the same
 * two nodes: they are the directions of a street, or copies of it that differ in their turns.
 * One drive along an arc serves at most one pass of one task.
 */
export interface Task {
  arcs: number[];
  /** At least 1. */
  passes: number;
}

export const DEADHEAD = -1;

/** Arcs in driving order, and for each the index of the task that it serves, or `DEADHEAD`. */
export interface Walk {
  arcs: number[];
  tasks: number[];
}

/** One vehicle that must serve every task. */
export interface PostmanProblem {
  graph: RoadGraph;
  tasks: Task[];
  /** Without it the walk is closed and starts anywhere. */
  start?: number;
  /** The arcs from `start` with which the walk may begin. Default: all. */
  firstArcs?: number[];
  /** Needs `start`, which is also its default. */
  end?: number | 'anywhere';
}

export interface PostmanResult {
  walk: Walk;
  /** `graph.walkCost(walk.arcs)`. */
  cost: number;
  lowerBound: number;
  method: string;
}
