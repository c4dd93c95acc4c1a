import type { Circulation, MoveGraph } from '../model/move-graph.js';

import { completeTour, type Completion } from './complete-tour.js';
import { coreMoves } from './core-moves.js';
import { orientTasks } from './orient-tasks.js';
import { parityBound } from './parity-bound.js';

export interface FirstTour {
  /** Undefined in the rare case that turn rules defeat the construction. */
  tour?: Circulation;
  lowerBound: number;
  method: 'flow' | 't-join';
}

/** A quick tour and bound. They meet when the tasks are connected, and all directed or all undirected. */
export function firstTour(moves: MoveGraph): FirstTour {
  const { tour, balancedCost } = quickTour(moves);
  return moves.hasChoices
    ? { tour, method: 't-join', lowerBound: parityBound(moves) }
    : { tour, method: 'flow', lowerBound: balancedCost };
}

export function quickTour(moves: MoveGraph): Completion {
  const isCore = coreMoves(moves);
  return completeTour(moves, isCore, orientTasks(moves, isCore));
}
