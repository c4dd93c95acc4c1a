import type { MoveGraph } from '../model/move-graph.js';
import { parityJoin } from '../model/parity.js';

/**
 * Every pass at its cheapest, plus the cheapest deadheading that evens out the junctions. Each street bears half of
 * the cheapest turn into it and half of the cheapest out of it, so the U-turn at a dead end counts.
 */
export function parityBound(moves: MoveGraph): number {
  const { tail, head, cost, firstOption, optionMove, passes } = moves;
  const turnInto = new Float64Array(moves.nodeCount).fill(Infinity);
  const turnOutOf = turnInto.slice();
  for (let move = 0; move < moves.moveCount; move++) {
    const turnCost = moves.isTurn(move) ? cost[move] : 0;
    turnInto[head[move]] = Math.min(turnInto[head[move]], turnCost);
    turnOutOf[tail[move]] = Math.min(turnOutOf[tail[move]], turnCost);
  }
  const doubled = cost.map((own, move) =>
    moves.isTurn(move) ? 0 : 2 * own + turnInto[tail[move]] + turnOutOf[head[move]],
  );

  let bound = parityJoin(moves, doubled)?.cost ?? 0;
  for (let task = 0; task < moves.taskCount; task++) {
    let least = Infinity;
    for (let option = firstOption[task]; option < firstOption[task + 1]; option++)
      least = Math.min(least, doubled[optionMove[option]]);
    bound += passes[task] * least;
  }
  return bound / 2;
}
