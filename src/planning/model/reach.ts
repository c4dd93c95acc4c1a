import { groupByKey, itemsOf, type Adjacency } from '../../solver/graph/adjacency.js';
import { strongComponents } from '../../solver/graph/strong-components.js';
import type { Spot, Truck } from '../job/job.js';
import type { Task } from '../job/tasks.js';
import type { StreetGraph } from './street-graph.js';

/** What one tour between two places can do. */
export interface Passage {
  /** Whether the end can be reached at all. */
  exists: boolean;
  /** Roughly how much it can serve. */
  workM: number;
  /** Whether some way from the start to the end drives the arc. */
  canDrive(arc: number): boolean;
  /** Task → how many of its passes the tour can make. */
  servablePasses(): number[];
}

/**
 * What can be reached under the turn rules. Arcs that can follow each other both ways form a region.
 * A tour runs through a chain of regions and never returns to an earlier one, so where chains fork
 * it takes the one with the most work. Nearly always, one region holds nearly all of it.
 */
export class Reach {
  /** Arc → its region. No turn leads to a region with a higher number. */
  private readonly regionOf: Int32Array;
  /** Region → whether its arcs can be driven again and again. If not, it is a single arc. */
  private readonly repeatable: Uint8Array;
  private readonly workM: Float64Array;
  /** Region → the turns that leave it. */
  private readonly exits: Adjacency;

  constructor(
    readonly graph: StreetGraph,
    private readonly tasks: Task[],
  ) {
    const { from, to } = graph.turns;
    const { count, componentOf } = strongComponents({
      nodeCount: graph.tail.length,
      tail: from,
      head: to,
    });
    this.regionOf = componentOf;
    this.repeatable = new Uint8Array(count);
    const leftRegions = from.map((arc, turn) => {
      if (componentOf[arc] !== componentOf[to[turn]]) return componentOf[arc];
      this.repeatable[componentOf[arc]] = 1;
      return -1;
    });
    this.exits = groupByKey(count, leftRegions);
    this.workM = new Float64Array(count);
    for (const task of tasks) {
      for (const region of this.regionsOf(task))
        this.workM[region] += task.segment.lengthM * (this.repeatable[region] ? task.passes : 1);
    }
  }

  /** The tasks of the region with the most work that a truck can drive round and round in. */
  mainTasks(): Task[] {
    let main = -1;
    this.workM.forEach((workM, region) => {
      if (this.repeatable[region] && (main < 0 || workM > this.workM[main])) main = region;
    });
    return this.tasks.filter((task) => this.regionsOf(task).includes(main));
  }

  between(start: Spot, end: Truck['end']): Passage {
    return this.along(this.graph.arcsFrom(start), end);
  }

  /** Like `between`, for a tour that must begin with one of `firstArcs`. */
  along(firstArcs: Iterable<number>, end: Truck['end']): Passage {
    const { aheadM, next } = this.bestChainsTo(end);
    const firstRegions = Array.from(firstArcs, (arc) => this.regionOf[arc]).filter(
      (region) => aheadM[region] >= 0,
    );
    const [first = -1] = firstRegions.sort((a, b) => aheadM[b] - aheadM[a]);
    const chain = new Set<number>();
    for (let region = first; region >= 0; region = next[region]) chain.add(region);
    const reached = this.reachedFrom(firstRegions);
    return {
      exists: first >= 0,
      workM: first >= 0 ? aheadM[first] : 0,
      canDrive: (arc) => reached[this.regionOf[arc]] === 1 && aheadM[this.regionOf[arc]] >= 0,
      servablePasses: () => this.passesOn(new Set(chain)),
    };
  }

  /** Region → the most work from it to the end (-Infinity if there is no way), and the next region. */
  private bestChainsTo(end: Truck['end']): { aheadM: Float64Array; next: Int32Array } {
    const aheadM = new Float64Array(this.workM.length).fill(end === 'anywhere' ? 0 : -Infinity);
    const next = new Int32Array(this.workM.length).fill(-1);
    if (end !== 'anywhere')
      for (const arc of this.graph.arcsInto(end)) aheadM[this.regionOf[arc]] = 0;
    for (let region = 0; region < aheadM.length; region++) {
      for (const later of this.regionsAfter(region)) {
        if (aheadM[later] <= aheadM[region]) continue;
        aheadM[region] = aheadM[later];
        next[region] = later;
      }
      aheadM[region] += this.workM[region];
    }
    return { aheadM, next };
  }

  private reachedFrom(regions: number[]): Uint8Array {
    const reached = new Uint8Array(this.workM.length);
    for (const region of regions) reached[region] = 1;
    for (let region = reached.length - 1; region >= 0; region--)
      if (reached[region]) for (const later of this.regionsAfter(region)) reached[later] = 1;
    return reached;
  }

  /** Takes out of `chain` each region that can be driven only once, as a pass uses it up. */
  private passesOn(chain: Set<number>): number[] {
    return this.tasks.map((task) => {
      const regions = this.regionsOf(task).filter((region) => chain.has(region));
      if (regions.some((region) => this.repeatable[region])) return task.passes;
      return regions.slice(0, task.passes).filter((region) => chain.delete(region)).length;
    });
  }

  private regionsAfter(region: number): Int32Array {
    return itemsOf(this.exits, region).map((turn) => this.regionOf[this.graph.turns.to[turn]]);
  }

  private regionsOf(task: Task): number[] {
    const regions = this.graph.arcsServing(task.arcs).map((arc) => this.regionOf[arc]);
    return regions.filter((region, at) => regions.indexOf(region) === at);
  }
}
