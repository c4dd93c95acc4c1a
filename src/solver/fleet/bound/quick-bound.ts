import type { Model } from '../model/model.js';
import { largest, sum } from '../sum.js';
import { forcedTurnCost } from './forced-turns.js';
import { leastRefills, loadsOf, type Loads } from './least-refills.js';
import { Moats } from './moats.js';
import type { Measure } from './one-walk.js';

/** A bound on the sum of the routes' costs, or of their durations, that takes no time to find. */
export class QuickBound {
  private readonly moats: Moats;
  private readonly work: number;
  private readonly loads: Loads | undefined;
  private readonly turning: number;

  constructor(model: Model, passes: number[], measure: Measure) {
    const { graph, durations = graph, kinds, refills = [] } = model.problem;
    const { visits, ends } = model;
    const hasRefills = visits.refills.length > 0;
    const streets = measure === 'cost' ? graph : durations;
    const active = kinds.filter((_, kind) => model.vehicles[kind].count > 0);
    const openEnds = sum(active.map(({ end, count }) => (end === 'anywhere' ? count : 0)));
    const depots = active.flatMap(({ start, end = start }) =>
      end === 'anywhere' ? [start] : [start, end],
    );
    // From a yard a vehicle sets off with no turn.
    const yards = refills.flatMap(({ node, departures }) =>
      hasRefills && departures ? [node] : [],
    );

    const least = (pass: number, valueOf: (visit: number) => number): number =>
      Math.min(...visits.ofPass(pass).map(valueOf));
    const moatPasses = passes.map((pass) => ({
      tail: ends.tail[pass],
      head: ends.head[pass],
      work: least(pass, (visit) => visits[measure][visit]),
      demand: model.demand[pass],
    }));
    this.turning = forcedTurnCost(streets, moatPasses, [...depots, ...yards], openEnds);
    this.work = sum(moatPasses.map(({ work }) => work));

    const capacity = largest(active.map(({ capacity = Infinity }) => capacity));
    const sites = hasRefills ? refills.map(({ node }) => node) : [];
    this.moats = new Moats(streets, moatPasses, {
      terminals: [...new Set(depots), ...sites],
      capacity,
      openEnds,
    });
    this.loads = loadsOf(model, passes, measure);
  }

  /** Holds for plans in which no route is above `limit`. */
  within(limit: number): number {
    const refilling = this.loads ? this.loads.refill * leastRefills(this.loads, limit) : 0;
    return this.work + refilling + this.turning + this.moats.deadhead(limit);
  }
}
