import type { Random } from '../../../../common/random.js';
import { LinearProgram } from '../../../lp/linear-program.js';
import { PrimalDual } from '../../../lp/primal-dual.js';
import type { CuttingPlanes } from '../cutting-planes.js';
import { RoughPlanes } from '../rough/rough-planes.js';
import { Chains } from './chains.js';
import { TreeCuts } from './tree-cuts.js';

/** The typical price of a row, as a share of the mean cost of the solution's deadheads. */
const PRICE_SHARE = 0.3;
const SEPARATION_WORK_PER_CHAIN = 700;

/**
 * A stronger relaxation for work in many pieces. The plain one reaches a piece by two half trips out and back, where
 * a tour needs a whole one. This one adds a tree that joins the pieces, and the trips must carry it: see `TreeCuts`.
 * It is too degenerate for the simplex method, so it only bounds and guides, and is never branched on.
 */
export class TreeRelaxation {
  /** No tour costs less. */
  bound = 0;
  private readonly chains: Chains;
  private readonly cuts: TreeCuts;
  private readonly rough: RoughPlanes;

  /** Starts from the rows and the solution of `planes`, which must be solved and under no restriction. */
  constructor(
    private readonly planes: CuttingPlanes,
    random: Random,
  ) {
    const { simplex, moves, deadheads } = planes.relaxation;
    const { columnCount, rows } = simplex.program;
    this.chains = new Chains(moves);
    this.cuts = new TreeCuts(planes.relaxation, this.chains, random);
    const cost = new Float64Array(this.cuts.columnCount);
    const limit = new Float64Array(this.cuts.columnCount).fill(1);
    cost.set(simplex.program.cost);
    limit.set(simplex.program.upper.subarray(0, columnCount));
    const meanCost =
      deadheads.reduce((sum, count, move) => sum + count * moves.cost[move], 1) /
      deadheads.reduce((sum, count) => sum + count, 1);
    const solver = new PrimalDual(new LinearProgram(cost, limit), PRICE_SHARE * meanCost);
    this.rough = new RoughPlanes(planes.relaxation, solver);
    solver.value.set(simplex.basis.value.subarray(0, columnCount));
    const { reducedCost } = simplex.certify();
    for (const row of rows)
      (planes.isCut(row) ? this.rough : solver).addRow(row, reducedCost[row.variable]);
    for (const row of this.cuts.markRows()) solver.addRow(row);
  }

  /** Arc → how much of the tree lies on its street, from 0 to 1. */
  treeShares(arcCount: number): Float64Array {
    const shares = new Float64Array(arcCount);
    this.chains.arcs.forEach((arcs, chain) => {
      for (const arc of arcs) shares[arc] = this.cuts.streetMark(chain);
    });
    return shares;
  }

  /** One round: adds cuts, nears the new optimum, and proves a bound. Each pause yields the work done. */
  *tighten(): Generator<number> {
    const { rough, cuts, planes } = this;
    cuts.readSolution(rough.readSolution());
    rough.dropIdleCuts();
    for (const found of [cuts.entryCuts(), cuts.parityCuts(), planes.findCuts()])
      rough.addViolated(found);
    yield SEPARATION_WORK_PER_CHAIN * this.chains.tail.length;
    this.bound = Math.max(this.bound, yield* rough.solve());
  }
}
