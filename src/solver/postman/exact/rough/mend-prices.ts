import type { PrimalDual } from '../../../lp/primal-dual.js';
import type { Relaxation } from '../relaxation.js';
import { mendStatePrices } from './state-prices.js';

/**
 * Prices near the solver's at which no deadhead has a negative reduced cost. Any prices prove a bound, but there
 * the least shortfall counts as often as a move may be driven.
 */
export function mendPrices(
  { moves, columnOfMove, balanceRowCount }: Relaxation,
  solver: PrimalDual,
): Float64Array {
  const { tail, head, cost } = moves;
  const price = solver.price.slice();
  const statePrice =
    balanceRowCount > 0 ? mendStatePrices(moves, price) : new Float64Array(moves.nodeCount);
  price.set(statePrice.subarray(0, balanceRowCount));

  // What a move still falls short by is then owed to its cuts, which all give way in proportion.
  const reducedCost = solver.reducedCosts(price);
  const keptShare = new Float64Array(solver.program.columnCount).fill(1);
  columnOfMove.forEach((column, move) => {
    if (column < 0 || reducedCost[column] >= 0) return;
    const room = cost[move] - statePrice[tail[move]] + statePrice[head[move]];
    keptShare[column] = room > 0 ? room / (room - reducedCost[column]) : 0;
  });
  const { start, index, lineCount } = solver.program.byRow;
  for (let row = balanceRowCount; row < lineCount; row++) {
    let share = 1;
    for (let at = start[row]; at < start[row + 1]; at++)
      share = Math.min(share, keptShare[index[at]]);
    price[row] *= share;
  }
  return price;
}
