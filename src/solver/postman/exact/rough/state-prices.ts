import { ShortestPaths } from '../../../graph/shortest-paths.js';
import { LinearProgram } from '../../../lp/linear-program.js';
import { PrimalDual } from '../../../lp/primal-dual.js';
import { parityBound } from '../../construct/parity-bound.js';
import type { MoveGraph } from '../../model/move-graph.js';
import type { Relaxation } from '../relaxation.js';

const RUN_COUNT = 4;
const STEPS_PER_RUN = 100;

/**
 * A bound that knows turns and one-way streets, long before the simplex method does. It prices the states by the
 * balance rows alone, roughly, and takes the parity bound at those prices. Each pause yields the work done.
 */
export function* boundByStatePrices({
  moves,
  simplex,
  meanPassCost,
}: Relaxation): Generator<number, number> {
  const { cost, upper, columnCount, rows } = simplex.program;
  const program = new LinearProgram(cost, upper.slice(0, columnCount));
  const solver = new PrimalDual(program, meanPassCost);
  for (const row of rows.slice(0, moves.nodeCount)) solver.addRow(row);
  for (let run = 0; run < RUN_COUNT; run++) yield* solver.run(STEPS_PER_RUN);
  return parityBound(moves, mendStatePrices(moves, solver.price.map(Math.round)));
}

/** Lowers the prices of states, as little as it can, until no deadhead falls in price by more than it costs. */
export function mendStatePrices(moves: MoveGraph, price: Float64Array): Float64Array {
  const { nodeCount, tail, head, cost, canDeadhead } = moves;
  const deadheadCost = cost.map((own, move) => (canDeadhead[move] ? own : Infinity));
  const paths = new ShortestPaths({ nodeCount, tail: head, head: tail }, deadheadCost);
  for (let state = 0; state < nodeCount; state++) paths.addSource(state, price[state]);
  return paths.finish().distance;
}
