import type { Circulation, MoveGraph } from '../model/move-graph.js';
import { parityJoin } from '../model/parity.js';
import { completeTour } from './complete-tour.js';
import { coreMoves } from './core-moves.js';
import { orientTasks } from './orient-tasks.js';

export interface FirstTour {
  /** Undefined in the rare case that turn rules defeat the construction. */
  tour?: Circulation;
  lowerBound: number;
  method: 'flow' | 't-join';
}

/** A quick tour and bound. They meet when the tasks are connected, and all directed or all undirected. */
export function firstTour(moves: MoveGraph): FirstTour {
  const isCore = coreMoves(moves);
  const { served, leastServiceCost } = orientTasks(moves, isCore);
  const { tour, balancedCost } = completeTour(moves, isCore, served);
  if (!moves.hasChoices) return { tour, lowerBound: balancedCost, method: 'flow' };
  return { tour, lowerBound: leastServiceCost + (parityJoin(moves)?.cost ?? 0), method: 't-join' };
}
