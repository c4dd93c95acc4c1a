import { minimumTJoin, type TJoin } from '../../matching/t-join.js';
import type { MoveGraph } from './move-graph.js';

/** Junction → 1 if an odd number of passes end there, so that an odd number of deadheads must too. */
export function oddJunctions(moves: MoveGraph): Uint8Array {
  const odd = new Uint8Array(moves.junctionCount);
  for (let task = 0; task < moves.taskCount; task++) {
    const move = moves.optionMove[moves.firstOption[task]];
    odd[moves.fromJunction(move)] ^= moves.passes[task] & 1;
    odd[moves.toJunction(move)] ^= moves.passes[task] & 1;
  }
  return odd;
}

/** The cheapest deadheading that evens out every junction, were directions and turns no matter. */
export function parityJoin(moves: MoveGraph, moveCost = moves.cost): TJoin | null {
  const [tail, head, cost]: number[][] = [[], [], []];
  for (let move = 0; move < moves.moveCount; move++) {
    if (!moves.canDeadhead[move] || moves.fromJunction(move) === moves.toJunction(move)) continue;
    tail.push(moves.fromJunction(move));
    head.push(moves.toJunction(move));
    cost.push(moveCost[move]);
  }
  return minimumTJoin({ nodeCount: moves.junctionCount, tail, head, cost }, oddJunctions(moves));
}
