import { outOfTime, type Limits } from '../problem.js';
import { NO_COMPONENT, type BlackGrayGraph, type Port } from './black-gray.js';
import { NO_LABEL, Table } from './table.js';
import { USED_UP, VisitSets } from './visit-counts.js';

/** A visit that may follow a set. */
interface Visit {
  port: number;
  nextSet: number;
  /** The weight so far may be at most the ceiling less this, or the solution cannot be finished within it. */
  weightToCome: number;
}

/**
 * Section 4.3: builds cycles of ports, one visit at a time. Each cycle after the first starts in a component
 * that has been visited, which is the gray arc that keeps the whole connected.
 *
 * Every solution makes the same number of needed visits: one to each imbalanced pair and a first one to each
 * balanced component. All others are extra. Round r allows r extra visits, so it covers every visit-count
 * function whose sum k is the needed visits plus r. Round r + 1 starts only from entries that round r has
 * improved. Hence the stopping rule: once a round improves nothing, no later round can.
 */
export class DynamicProgram {
  private readonly ports: Port[];
  private readonly sets: VisitSets;
  private readonly table: Table;
  /** Port → the least weight of a hop to it or to its mirror. */
  private readonly leastEntry: Float64Array;
  /** Component → the least weight of a hop into it from outside. */
  private readonly leastFirstEntry: Float64Array;
  /** No solution that weighs more is of interest. */
  private ceiling: number;
  /** The entries of one row that are being followed up: their last ports, weights and labels. */
  private readonly lastPorts: Int32Array;
  private readonly lastWeights: Float64Array;
  private readonly lastLabels: Int32Array;

  constructor(
    graph: BlackGrayGraph,
    private readonly hopWeight: Float64Array,
    private readonly limits: Limits,
  ) {
    const ports = (this.ports = graph.ports);
    this.sets = new VisitSets(graph);
    this.table = new Table(this.sets.count, ports.length);
    this.ceiling = limits.maxWeight ?? Number.MAX_SAFE_INTEGER;
    this.lastPorts = new Int32Array(ports.length);
    this.lastWeights = new Float64Array(ports.length);
    this.lastLabels = new Int32Array(ports.length);
    this.leastEntry = new Float64Array(ports.length).fill(Infinity);
    this.leastFirstEntry = new Float64Array(graph.componentCount).fill(Infinity);
    ports.forEach(({ component, pairCount, isMirror }, to) => {
      ports.forEach((other, from) => {
        if (from === to && pairCount === 0) return;
        const weight = hopWeight[to * ports.length + from];
        this.leastEntry[to] = Math.min(this.leastEntry[to], weight);
        if (component === NO_COMPONENT || other.component === component) return;
        this.leastFirstEntry[component] = Math.min(this.leastFirstEntry[component], weight);
      });
      if (!isMirror) return;
      this.leastEntry.fill(Math.min(this.leastEntry[to - 1], this.leastEntry[to]), to - 1, to + 1);
    });
  }

  /** The cycles of a best solution, or null. The graph must not be Eulerian already. */
  solve(): Port[][] | null {
    const { table, sets } = this;
    const fullSet = sets.count - 1;
    this.openFirstCycle();
    while (table.labelCount > table.roundStart) {
      const { roundStart } = table;
      for (let set = 0; set <= fullSet; set++) this.followUp(set, roundStart, false);
      if (table.closed[fullSet] !== NO_LABEL) {
        if (this.limits.maxWeight !== undefined) break;
        this.ceiling = table.weight[table.closed[fullSet]] - 1;
      }
      table.roundStart = table.labelCount;
      // Going down, each set is read before the new round writes to it.
      for (let set = fullSet; set >= 0; set--) this.followUp(set, roundStart, true);
    }
    if (table.closed[fullSet] === NO_LABEL) return null;
    return table.cyclesOf(table.closed[fullSet]).map((cycle) => cycle.map((at) => this.ports[at]));
  }

  /** Some cycle holds the first pair or, if there are no pairs, a vertex of the first component. */
  private openFirstCycle(): void {
    const hasPairs = this.ports[0].pairCount > 0;
    this.ports.forEach(({ component }, port) => {
      if (hasPairs ? port > 0 : component !== 0) return;
      this.table.offer(this.sets.after(0, port), port, port, 0, NO_LABEL);
    });
  }

  /** Makes the needed or the extra visits that can follow a set's labels from `since` on. */
  private followUp(set: number, since: number, extra: boolean): void {
    const { table, ports } = this;
    if (table.newest[set] < since) return;
    if (performance.now() > this.limits.deadlineMs) throw outOfTime('the fpt method');
    const visits = this.visitsAfter(set, extra);
    // Where hops are shortest paths, a visit that adds nothing to the set is of use only to open a cycle.
    const countsArcs = this.limits.maxWeight !== undefined;
    const onward = countsArcs ? visits : visits.filter(({ nextSet }) => nextSet !== set);
    for (let first = 0; first < ports.length; first++) {
      const count = this.gatherRow(table.rowOf(set, first), since);
      if (count === 0) continue;
      if (!extra) this.closeCycle(set, first, count);
      for (const visit of onward) this.extendCycle(first, count, visit);
    }
    if (table.closed[set] >= since) this.openCycles(set, visits);
  }

  private openCycles(set: number, visits: Visit[]): void {
    const { table, ports, sets } = this;
    const closed = table.closed[set];
    const weight = table.weight[closed];
    for (const { port, nextSet, weightToCome } of visits) {
      if (!sets.touches(set, ports[port].component)) continue;
      if (weight + weightToCome + this.leastEntry[port] > this.ceiling) continue;
      table.offer(nextSet, port, port, weight, closed);
    }
  }

  private visitsAfter(set: number, extra: boolean): Visit[] {
    const { ports, sets, leastEntry, leastFirstEntry } = this;
    let weightToCome = 0;
    leastFirstEntry.forEach((weight, component) => {
      if (sets.isBalanced(component) && !sets.touches(set, component)) weightToCome += weight;
    });
    for (let port = 0; port < ports.length && ports[port].pairCount > 0; port++) {
      const left = sets.pairsLeft(set, port);
      if (left > 0 && !ports[port].isMirror) weightToCome += left * leastEntry[port];
    }
    const visits: Visit[] = [];
    if (weightToCome > this.ceiling) return visits;
    ports.forEach(({ component, pairCount }, port) => {
      const nextSet = sets.after(set, port);
      const isNeeded = pairCount > 0 || (nextSet !== set && sets.isBalanced(component));
      if (nextSet === USED_UP || isNeeded === extra) return;
      let settled = 0;
      if (isNeeded) settled = pairCount > 0 ? leastEntry[port] : leastFirstEntry[component];
      visits.push({ port, nextSet, weightToCome: weightToCome - settled });
    });
    return visits;
  }

  private gatherRow(row: number, since: number): number {
    if (row === 0) return 0;
    const { slots, weight } = this.table;
    let count = 0;
    for (let last = 0; last < this.lastPorts.length; last++) {
      const label = slots[row + last];
      if (label < since) continue;
      this.lastPorts[count] = last;
      this.lastWeights[count] = weight[label];
      this.lastLabels[count++] = label;
    }
    return count;
  }

  private closeCycle(set: number, first: number, count: number): void {
    const best = this.bestBefore(first, count);
    const weight = this.weightVia(best, first);
    if (weight <= this.ceiling) this.table.offerClosed(set, weight, this.lastLabels[best]);
  }

  private extendCycle(first: number, count: number, { port, nextSet, weightToCome }: Visit): void {
    const best = this.bestBefore(port, count);
    const weight = this.weightVia(best, port);
    if (weight + weightToCome + this.leastEntry[first] > this.ceiling) return;
    this.table.offer(nextSet, first, port, weight, this.lastLabels[best]);
  }

  /** Which of the gathered entries leads to a port most lightly. */
  private bestBefore(port: number, count: number): number {
    const { lastPorts, lastWeights, hopWeight } = this;
    const hopsToPort = port * lastPorts.length;
    let best = 0;
    let bestWeight = Infinity;
    for (let at = 0; at < count; at++) {
      const weight = lastWeights[at] + hopWeight[hopsToPort + lastPorts[at]];
      if (weight >= bestWeight) continue;
      bestWeight = weight;
      best = at;
    }
    return best;
  }

  private weightVia(at: number, port: number): number {
    return this.lastWeights[at] + this.hopWeight[port * this.lastPorts.length + this.lastPorts[at]];
  }
}
