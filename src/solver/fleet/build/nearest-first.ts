import { groupByKey, type Adjacency } from '../../graph/adjacency.js';
import { ShortestPaths } from '../../graph/shortest-paths.js';
import type { Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import { mostCommon, type Travel } from '../travel/travel.js';

/** Puts a vehicle's passes in a first order: always on to the nearest one. */
export class NearestFirst {
  private readonly searches = new Map<Travel, ShortestPaths>();
  private readonly visitsFrom: Adjacency;
  /** Visit → 1 while it may be taken next. */
  private readonly isOpen: Uint8Array;

  constructor(private readonly model: Model) {
    this.visitsFrom = groupByKey(model.places.nodeCount, model.visits.entry);
    this.isOpen = new Uint8Array(model.visits.count);
  }

  /** Goes stage by stage, and leaves out the passes from which the others cannot be reached again. */
  order(vehicle: Vehicle, stages: number[][]): number[] {
    const { visits } = this.model;
    const { component } = vehicle.travel;
    const choices = stages.map((passes) => passes.flatMap((pass) => vehicle.visitsFor(pass)));
    const core = mostCommon(choices.flat().map((visit) => component[visits.exit[visit]]));
    const isInCore = (visit: number): boolean =>
      component[visits.entry[visit]] === core && component[visits.exit[visit]] === core;

    const order: number[] = [];
    for (const stage of choices) {
      const open = stage.filter(isInCore);
      for (const visit of open) this.isOpen[visit] = 1;
      for (let left = new Set(visits.passesOf(open)).size; left > 0; left--) {
        const last = order.at(-1);
        const next =
          last === undefined ? this.nearestToStart(vehicle, open) : this.nearestTo(vehicle, last);
        if (next < 0) break;
        order.push(next);
        const pass = visits.pass[next];
        this.isOpen.fill(0, visits.firstOfPass[pass], visits.firstOfPass[pass + 1]);
      }
      for (const visit of open) this.isOpen[visit] = 0;
    }
    return order;
  }

  /** A search from the depot might cross the whole map, but its tree is known. */
  private nearestToStart({ travel, start }: Vehicle, open: number[]): number {
    const { entry, exit } = this.model.visits;
    const { cost } = travel.treeFrom(exit[start]);
    return open.reduce((best, visit) => (cost[entry[visit]] < cost[entry[best]] ? visit : best));
  }

  /** -1 if only a service-only arc leads on to the open visits. */
  private nearestTo({ travel }: Vehicle, last: number): number {
    const { start, items } = this.visitsFrom;
    const paths = this.searches.get(travel) ?? new ShortestPaths(travel.graph, travel.edgeCost);
    this.searches.set(travel, paths.startFrom([this.model.visits.exit[last]]));
    for (let place = paths.next(); place >= 0; place = paths.next()) {
      for (let at = start[place]; at < start[place + 1]; at++)
        if (this.isOpen[items[at]]) return items[at];
    }
    return -1;
  }
}
