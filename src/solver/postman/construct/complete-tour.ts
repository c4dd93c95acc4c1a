import { minCostFlow } from '../../flow/min-cost-flow.js';
import { groupByKey, itemsOf } from '../../graph/adjacency.js';
import { ShortestPaths } from '../../graph/shortest-paths.js';
import type { Circulation, MoveGraph } from '../model/move-graph.js';
import { loosePieces, pieceLabels, piecesOf } from '../model/pieces.js';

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
  const compulsory = new Int32Array(moves.moveCount);
  moves.optionMove.forEach((move, option) => (compulsory[move] += served[option]));
  let uses = balance(moves, compulsory);
  const balancedCost = uses ? moves.costOf({ uses, served }) : 0;
  for (let round = 0; uses; round++) {
    const links = linksBetweenPieces(moves, isCore, { uses, served });
    if (!links) break;
    if (links.length === 0) return { tour: { uses, served }, balancedCost };
    // A new flow may cut what the old one held together. It gets one chance at that, as it saves much.
    if (round > 0)
      uses.forEach((count, move) => (compulsory[move] ||= count > 0 ? isCore[move] : 0));
    for (const move of links) compulsory[move] ||= 1;
    uses = balance(moves, compulsory);
  }
  return { balancedCost };
}

/** The compulsory moves and the cheapest deadheading that balances them. */
function balance(moves: MoveGraph, compulsory: Int32Array): Int32Array | undefined {
  const { nodeCount, tail, head, cost } = moves;
  const supply = new Int32Array(nodeCount);
  const capacity = new Float64Array(moves.moveCount);
  for (let move = 0; move < moves.moveCount; move++) {
    supply[head[move]] += compulsory[move];
    supply[tail[move]] -= compulsory[move];
    capacity[move] = moves.canDeadhead[move] ? Infinity : 0;
  }
  const result = minCostFlow({ nodeCount, tail, head, cost, capacity, supply });
  return result ? compulsory.map((count, move) => count + result.flow[move]) : undefined;
}

/** Grows a tree from the piece with the return, always to the nearest loose piece. Undefined if one is out of reach. */
function linksBetweenPieces(
  moves: MoveGraph,
  isCore: Uint8Array,
  { uses, served }: Circulation,
): number[] | undefined {
  const pieces = piecesOf(moves, uses);
  const loose = loosePieces(moves, pieces, served);
  if (loose.size === 0) return [];
  const pieceOf = pieceLabels(moves, pieces);
  const statesOfPiece = groupByKey(moves.nodeCount, pieceOf);
  const lastResort = moves.cost.reduce((sum, cost) => sum + cost, 1);
  const linkCost = moves.cost.map((cost, move) =>
    !moves.canDeadhead[move] ? Infinity : isCore[move] ? cost : cost + lastResort,
  );
  const search = new ShortestPaths(moves, linkCost);
  search.startFrom(itemsOf(statesOfPiece, pieceOf[moves.tail[moves.returnMove(served)]]));

  const links: number[] = [];
  while (loose.size > 0) {
    const state = search.next();
    if (state < 0) return undefined;
    if (!loose.delete(pieceOf[state])) continue;
    for (const move of search.pathTo(state)) {
      links.push(move);
      search.addSource(moves.head[move]);
    }
    for (const member of itemsOf(statesOfPiece, pieceOf[state])) search.addSource(member);
  }
  return links;
}
