import type { Random } from '../../../common/random.js';
import { RoadGraph } from '../../graph/road-graph.js';
import { LinearProgram, type Constraint } from '../../lp/linear-program.js';
import { PrimalDual } from '../../lp/primal-dual.js';
import { CuttingPlanes } from '../../postman/exact/cutting-planes.js';
import { Relaxation } from '../../postman/exact/relaxation.js';
import { RoughPlanes } from '../../postman/exact/rough/rough-planes.js';
import { buildMoveGraph } from '../../postman/model/build-move-graph.js';
import { sum } from '../sum.js';
import { fleetRowsOf } from './fleet-rows.js';
import type { OneWalk } from './one-walk.js';
import type { TripLimits } from './region.js';
import { TripCuts } from './trip-cuts.js';

/** The bound has stalled when this many rounds, and as much work again as came before, gain less than this share. */
const STALL_ROUNDS = 10;
const STALL_GAIN = 0.0005;
const ROUGH_STALL_GAIN = 0.001;
/** With fewer columns, the simplex method is as quick from the start. */
const LEAST_ROUGH_COLUMNS = 5000;
/** The typical price of a row, in mean passes. It falls with each round, as the prices need ever finer changes. */
const FIRST_PRICE_SHARE = 3;
const LAST_PRICE_SHARE = 0.3;
const PRICE_SHARE_KEPT = 0.93;
/** Before this round the rough solution is too far from the optimum to show which cuts are needed. */
const FIRST_CUTTING_ROUND = 2;
/** Covers the rounding errors in a bound. */
const TOLERANCE = 1e-9;

/** The one-truck solver's linear program on the walk of a whole fleet, with cuts for loads and shifts. */
export class FleetRelaxation {
  /** No plan within the limits has routes that add up to less. */
  bound = 0;
  private readonly planes: CuttingPlanes;
  private readonly tripCuts: TripCuts;
  /** What service adds to the arcs driven. */
  private readonly extras: number;
  private readonly fleetRows: Constraint[];
  /** A large program is solved roughly, until that stalls. */
  private rough: RoughPlanes | undefined;
  private roughWork = 0;
  private seededLongest = Infinity;

  /** The caller may lower `limits.longest` at any pause. */
  constructor(
    walk: OneWalk,
    private readonly limits: TripLimits,
    random: Random,
    leastRoughColumns = LEAST_ROUGH_COLUMNS,
  ) {
    const { graph, tasks, hub, countedArcs, mostDeadheads, isUndirected } = walk;
    const moves = buildMoveGraph(
      { graph: new RoadGraph(graph), tasks, start: hub },
      { contract: true, kept: countedArcs },
    );
    const relaxation = new Relaxation(moves, Infinity, random, { mostDeadheads, isUndirected });
    const { program, basis } = relaxation.simplex;
    this.planes = new CuttingPlanes(relaxation);
    this.tripCuts = new TripCuts(relaxation, walk, limits, random);
    this.extras = sum(tasks.map(({ passes }, task) => passes * walk.extras[task]));
    this.fleetRows = fleetRowsOf(relaxation, walk);
    for (const row of this.fleetRows) basis.addRow(row);
    // The rough program does not limit the number of routes, and open ends would let it jump at will.
    if (program.columnCount >= leastRoughColumns && !limits.hasOpenEnds)
      this.rough = this.roughPlanes();
    if (this.rough) for (const cut of this.planes.findSeeds()) this.rough.addRow(cut);
    else this.planes.addSeeds();
    this.seedTripCuts();
  }

  /** A measure of effort that is the same in every run. */
  get work(): number {
    return this.planes.work + this.tripCuts.work + this.roughWork;
  }

  /** Adds cuts until the bound stalls, with a pause every few milliseconds. False: nothing fits the limits. */
  *tighten(): Generator<void, boolean> {
    const { planes } = this;
    if (this.rough) yield* this.tightenRoughly(this.rough);
    for (const hasStalled = this.stallTest(STALL_GAIN); ; yield) {
      const status = yield* planes.solve(Infinity, () => this.onPause());
      if (status === 'infeasible') return false;
      this.certify();
      if (hasStalled()) return true;
      // The one-truck cuts drop idle rows as they are added.
      if (planes.separate() === 0) planes.dropIdleCuts();
      this.tripCuts.separate(planes);
    }
  }

  /** Leaves its cuts to the simplex method. */
  private *tightenRoughly(rough: RoughPlanes): Generator<void> {
    const { planes, tripCuts } = this;
    const hasStalled = this.stallTest(ROUGH_STALL_GAIN);
    for (let round = 0; round === 0 || !hasStalled(); round++) {
      if (round > FIRST_CUTTING_ROUND) {
        rough.readSolution();
        rough.dropIdleCuts();
        rough.addViolated(planes.findCuts());
        tripCuts.separate(rough);
      }
      const share = Math.max(LAST_PRICE_SHARE, FIRST_PRICE_SHARE * PRICE_SHARE_KEPT ** round);
      rough.solver.typicalPrice = share * planes.relaxation.meanPassCost;
      const steps = rough.solve();
      let step = steps.next();
      for (; !step.done; step = steps.next()) yield void (this.roughWork += step.value);
      yield this.offer(step.value);
      this.seedIfLimitIsNew();
    }
    for (const cut of rough.cuts) planes.addRow(cut);
    this.rough = undefined;
  }

  /** Its prices can be mended only if, beside the balance rows, no row is an upper limit. */
  private roughPlanes(): RoughPlanes {
    const { relaxation } = this.planes;
    const { cost, upper, columnCount, rows } = relaxation.simplex.program;
    const program = new LinearProgram(cost, upper.slice(0, columnCount));
    const solver = new PrimalDual(program, relaxation.meanPassCost);
    for (const row of rows.slice(0, relaxation.balanceRowCount)) solver.addRow(row);
    for (const row of this.fleetRows) if (row.lower > 0) solver.addRow({ ...row, upper: Infinity });
    return new RoughPlanes(relaxation, solver);
  }

  /** The test is to be asked once in each round. */
  private stallTest(leastGain: number): () => boolean {
    const firstWork = this.work;
    let last = { bound: this.bound, work: 0 };
    let rounds = 0;
    return () => {
      const work = this.work - firstWork;
      if (++rounds < STALL_ROUNDS || work < 2 * last.work) return false;
      const hasStalled = this.bound <= last.bound * (1 + leastGain);
      [last, rounds] = [{ bound: this.bound, work }, 0];
      return hasStalled;
    };
  }

  private onPause(): void {
    this.certify();
    this.seedIfLimitIsNew();
  }

  /** The first plan's length may become known only during the first solve. */
  private seedIfLimitIsNew(): void {
    if (this.seededLongest === Infinity && this.limits.longest < Infinity) this.seedTripCuts();
  }

  private seedTripCuts(): void {
    this.seededLongest = this.limits.longest;
    this.tripCuts.addSeeds(this.rough ?? this.planes);
  }

  private certify(): void {
    const { baseCost, simplex } = this.planes.relaxation;
    this.offer(baseCost + simplex.certify().bound);
  }

  private offer(boundOnDrives: number): void {
    const bound = boundOnDrives + this.extras;
    this.bound = Math.max(this.bound, Math.ceil(bound * (1 - TOLERANCE) - 1e-6));
  }
}
