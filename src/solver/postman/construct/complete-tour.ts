import { FlowSolver } from '../../flow/min-cost-flow.js';
import type { Circulation, MoveGraph } from '../model/move-graph.js';
import { loosePieces, piecesOf } from '../model/pieces.js';
import { linkPieces } from './link-pieces.js';

/** A new flow may cut what the old one held together. After this many rounds it may only add to it. */
const FREE_ROUNDS = 12;

export interface Completion {
  /** Undefined when these directions allow no tour, or none was found. */
  tour?: Circulation;
  /** The cost of the first flow: no tour that serves in these directions is cheaper. */
  balancedCost: number;
}

/**
 * Makes a tour of tasks whose directions are fixed. A min-cost flow balances them, which is optimal if the result
 * is connected. If not, shortest links between the pieces become compulsory and the flow runs again.
 */
export function completeTour(moves: MoveGraph, isCore: Uint8Array, served: Int32Array): Completion {
  const { nodeCount, tail, head, cost, canDeadhead } = moves;
  const capacity = cost.map((_, move) => (canDeadhead[move] ? Infinity : 0));
  const flow = new FlowSolver({ nodeCount, tail, head, cost, capacity });
  const compulsory = new Int32Array(moves.moveCount);
  moves.optionMove.forEach((move, option) => {
    compulsory[move] += served[option];
    flow.excess[head[move]] += served[option];
    flow.excess[tail[move]] -= served[option];
  });
  const insistOn = (move: number): void => {
    if (compulsory[move] > 0) return;
    compulsory[move] = 1;
    flow.insistOn(move);
  };

  let balancedCost = 0;
  for (let round = 0; flow.balance(); round++) {
    const tour = { uses: compulsory.map((count, move) => count + flow.flowOn(move)), served };
    if (round === 0) balancedCost = moves.costOf(tour);
    const links = linksBetweenPieces(moves, isCore, tour);
    if (!links) break;
    if (links.length === 0) return { tour, balancedCost };
    if (round >= FREE_ROUNDS)
      tour.uses.forEach((count, move) => count > 0 && isCore[move] && insistOn(move));
    links.forEach(insistOn);
  }
  return { balancedCost };
}

/** Undefined if a piece is out of reach. */
function linksBetweenPieces(
  moves: MoveGraph,
  isCore: Uint8Array,
  { uses, served }: Circulation,
): number[] | undefined {
  const pieces = piecesOf(moves, uses);
  const loose = loosePieces(moves, pieces, served);
  if (loose.size === 0) return [];
  const lastResort = moves.cost.reduce((sum, cost) => sum + cost, 1);
  const linkCost = moves.cost.map((cost, move) =>
    !moves.canDeadhead[move] ? Infinity : cost + (isCore[move] ? 0 : lastResort),
  );
  return linkPieces(moves, linkCost, pieces, moves.tail[moves.returnMove(served)], loose);
}
