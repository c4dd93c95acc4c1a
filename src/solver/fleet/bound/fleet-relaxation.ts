import type { Random } from '../../../common/random.js';
import { RoadGraph } from '../../graph/road-graph.js';
import { CuttingPlanes } from '../../postman/exact/cutting-planes.js';
import { Relaxation } from '../../postman/exact/relaxation.js';
import { buildMoveGraph } from '../../postman/model/build-move-graph.js';
import { sum } from '../sum.js';
import { Links } from './links.js';
import type { OneWalk } from './one-walk.js';
import type { TripLimits } from './region.js';
import { TripCuts } from './trip-cuts.js';

/** The bound has stalled when this many rounds, and as much work again as came before, gain less than this share. */
const STALL_ROUNDS = 10;
const STALL_GAIN = 0.0005;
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
  private seededLongest = Infinity;

  /** The caller may lower `limits.longest` at any pause. */
  constructor(
    walk: OneWalk,
    private readonly limits: TripLimits,
    random: Random,
  ) {
    const { graph, tasks, hub, countedArcs, mostDeadheads, isUndirected } = walk;
    const moves = buildMoveGraph(
      { graph: new RoadGraph(graph), tasks, start: hub },
      { contract: true, kept: countedArcs },
    );
    const relaxation = new Relaxation(moves, Infinity, random, { mostDeadheads, isUndirected });
    this.planes = new CuttingPlanes(relaxation);
    this.tripCuts = new TripCuts(this.planes, new Links(relaxation, walk), limits, random);
    this.extras = sum(tasks.map(({ passes }, task) => passes * walk.extras[task]));
    this.addFleetRows(walk);
    this.planes.addSeeds();
    this.seedTripCuts();
  }

  /** A measure of effort that is the same in every run. */
  get work(): number {
    return this.planes.work + this.tripCuts.work;
  }

  /** Adds cuts until the bound stalls, with a pause every few milliseconds. False: nothing fits the limits. */
  *tighten(): Generator<void, boolean> {
    const { planes } = this;
    const firstWork = this.work;
    let last = { bound: this.bound, work: 0, round: 0 };
    for (let round = 1; ; round++) {
      if ((yield* planes.solve(Infinity, () => this.onPause())) === 'infeasible') return false;
      this.certify();
      const work = this.work - firstWork;
      if (round >= last.round + STALL_ROUNDS && work >= 2 * last.work) {
        if (this.bound <= last.bound * (1 + STALL_GAIN)) return true;
        last = { bound: this.bound, work, round };
      }
      // The one-truck cuts drop idle rows as they are added.
      if (planes.separate() === 0) planes.dropIdleCuts();
      this.tripCuts.separate();
      yield;
    }
  }

  /** A large city's first solve can take most of the time, and the first plan's length is known only during it. */
  private onPause(): void {
    this.certify();
    if (this.seededLongest === Infinity && this.limits.longest < Infinity) this.seedTripCuts();
  }

  private seedTripCuts(): void {
    this.seededLongest = this.limits.longest;
    this.tripCuts.addSeeds();
  }

  private certify(): void {
    const { baseCost, simplex } = this.planes.relaxation;
    const bound = baseCost + this.extras + simplex.certify().bound;
    this.bound = Math.max(this.bound, Math.ceil(bound * (1 - TOLERANCE) - 1e-6));
  }

  private addFleetRows({ depots, refills, leastRefills }: OneWalk): void {
    const { relaxation } = this.planes;
    const count = (arc: number, factor = 1): void => {
      const move = relaxation.moves.moveOfArc(arc);
      if (move >= 0) relaxation.countDeadheads(move, factor);
    };
    const holdBetween = (lower: number, upper: number): void =>
      void relaxation.simplex.basis.addRow({ ...relaxation.atLeast(lower), upper });
    for (const { leaving, returning, leastRoutes, mostRoutes } of depots) {
      count(leaving);
      holdBetween(leastRoutes, mostRoutes);
      count(leaving);
      count(returning, -1);
      holdBetween(0, 0);
    }
    for (const arc of refills) count(arc);
    if (refills.length > 0) holdBetween(leastRefills, Infinity);
  }
}
