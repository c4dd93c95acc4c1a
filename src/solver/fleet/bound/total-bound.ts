import { RoadGraph } from '../../graph/road-graph.js';
import { solvePostman } from '../../postman/solve-postman.js';
import type { PostmanProblem } from '../../problem.js';
import type { SearchControl } from '../../search-control.js';
import type { Model } from '../model/model.js';
import { largest, sum } from '../sum.js';
import { forcedTurnCost } from './forced-turns.js';
import { Moats, wholeTimes } from './moats.js';

/** Lower bounds on the sum of the routes' costs, or of their durations, for a set of passes. */
export class TotalBound {
  private readonly graph: RoadGraph;
  private readonly moats: Moats;
  /** The nodes at which routes start or end. */
  private readonly depots: number[];
  /** The refill sites from which a vehicle sets off with no turn. */
  private readonly yards: number[];
  private readonly hasOpenEnds: boolean;
  private readonly work: number;
  /** What service and refills add to the arcs driven. */
  private readonly extras: number;
  private readonly refilling: number;
  private readonly turning: number;

  constructor(
    private readonly model: Model,
    private readonly passes: number[],
    measure: 'cost' | 'duration',
  ) {
    const { graph, durations = graph, kinds, refills = [] } = model.problem;
    const { visits, ends } = model;
    const hasRefills = visits.refills.length > 0;
    this.graph = measure === 'cost' ? graph : durations;
    const active = kinds.filter((_, kind) => model.vehicles[kind].count > 0);
    const openEnds = sum(active.map(({ end, count }) => (end === 'anywhere' ? count : 0)));
    const depots = active.flatMap(({ start, end = start }) =>
      end === 'anywhere' ? [start] : [start, end],
    );
    this.depots = [...new Set(depots)];
    this.yards = refills.flatMap(({ node, departures }) =>
      hasRefills && departures ? [node] : [],
    );
    this.hasOpenEnds = openEnds > 0;

    const least = (pass: number, valueOf: (visit: number) => number): number =>
      Math.min(...visits.ofPass(pass).map(valueOf));
    const moatPasses = passes.map((pass) => ({
      tail: ends.tail[pass],
      head: ends.head[pass],
      work: least(pass, (visit) => visits[measure][visit]),
      demand: model.demand[pass],
    }));
    const extraOf = (visit: number): number =>
      visits[measure][visit] - this.graph.cost[visits.subject[visit]];
    this.turning = forcedTurnCost(
      this.graph,
      moatPasses,
      [...this.depots, ...this.yards],
      openEnds,
    );
    this.work = sum(moatPasses.map(({ work }) => work));
    this.extras = sum(passes.map((pass) => least(pass, extraOf)));

    const capacity = largest(active.map(({ capacity = Infinity }) => capacity));
    const sites = hasRefills ? refills.map(({ node }) => node) : [];
    this.moats = new Moats(this.graph, moatPasses, {
      terminals: [...this.depots, ...sites],
      capacity,
      openEnds,
    });
    const loaded = sum(
      model.vehicles.map(({ count, firstLoad }) => (count && firstLoad ? count * firstLoad : 0)),
    );
    const stops = hasRefills
      ? wholeTimes(sum(moatPasses.map(({ demand }) => demand)) - loaded, capacity)
      : 0;
    this.refilling =
      stops && stops * Math.min(...visits.refills.map((visit) => visits[measure][visit]));
  }

  /** Holds for plans in which no route is above `limit`. */
  quick(limit: number): number {
    return this.work + this.refilling + this.turning + this.moats.deadhead(limit);
  }

  /** The same, from the bound on one vehicle that drives all the routes in turn. */
  async tight(limit: number, control: SearchControl): Promise<number> {
    if (this.hasOpenEnds || this.passes.length === 0) return 0;
    const { cost, crossingCost } = this.moats.reduceCosts(limit);
    const { lowerBound } = await solvePostman(this.oneVehicle(cost), control);
    return lowerBound + crossingCost + this.extras + this.refilling;
  }

  /**
   * A hub, joined to every depot at no cost, takes the vehicle from one route's end to the next one's
   * start. A free loop at each yard lets it turn there.
   */
  private oneVehicle(reducedCost: Float64Array): PostmanProblem {
    const { graph, model, depots, yards } = this;
    const hub = graph.nodeCount;
    const passes = new Int32Array(model.problem.tasks.length);
    for (const pass of this.passes) passes[model.task[pass]]++;
    const tasks = model.problem.tasks.map(({ arcs }, task) => ({ arcs, passes: passes[task] }));
    const hubArcs = depots.map((_, index) => graph.arcCount + 2 * index);
    return {
      graph: new RoadGraph({
        nodeCount: hub + 1,
        tail: [...graph.tail, ...depots.flatMap((depot) => [hub, depot]), ...yards],
        head: [...graph.head, ...depots.flatMap((depot) => [depot, hub]), ...yards],
        cost: [...reducedCost, ...depots.flatMap(() => [0, 0]), ...yards.map(() => 0)],
        opposite: [
          ...graph.opposite,
          ...hubArcs.flatMap((arc) => [arc + 1, arc]),
          ...yards.map(() => -1),
        ],
        // Durations need not repeat the bans, and without them the bound only gets weaker.
        turns: graph.data.turns,
      }),
      tasks: tasks.filter((task) => task.passes > 0),
      start: hub,
    };
  }
}
