import { groupByKey, type Adjacency } from '../graph/adjacency.js';
import { MinHeap } from '../graph/min-heap.js';
import {
  FROZEN,
  GROWING,
  Region,
  SHRINKING,
  Territory,
  type Contact,
  type Trail,
} from './region.js';

/** An undirected multigraph: edge `e` joins `tail[e]` and `head[e]`. Costs are whole numbers from 0 up. */
export interface WeightedGraph {
  nodeCount: number;
  tail: ArrayLike<number>;
  head: ArrayLike<number>;
  cost: ArrayLike<number>;
}

/**
 * Added to the time of an event that only grows a tree, so that meetings of two growing regions at the same
 * moment go first. Where many costs are equal, most terminals are then matched before any tree is large.
 */
const GIVE_WAY = 0.25;

export interface FloodListener {
  /** A growing region, which holds `contact.from`, has met one that is not shrinking. */
  onContact(contact: Contact): void;
  /** A shrinking region's radius has reached 0. */
  onCollapse(region: Region): void;
}

/**
 * Grows and shrinks regions along the edges as time passes, and reports when they meet or collapse.
 * Times are multiples of 1/2, so doubles hold them exactly. Edges other than loops must cost more than 0.
 */
export class Flood {
  now = 0;
  /** Node → the reach of the territory that first covered it, at that moment. */
  readonly coveredAt: Float64Array;
  private readonly uncovered = new Territory();
  private readonly territoryOf: Territory[];
  /** Node → the reach at which its present territory would just touch it; 0 when uncovered. */
  private readonly depth: Float64Array;
  /** Node → the terminal that it was reached from, and the way there. */
  private readonly source: Int32Array;
  private readonly trailOf: (Trail | null)[];
  /** Items are edge ends: `2 * edge` at the tail, `2 * edge + 1` at the head. */
  private readonly incident: Adjacency;
  private readonly ends: Int32Array;
  private readonly cost: Float64Array;
  /** An event is an edge, or the edge count plus a terminal of a shrinking region. It is checked again when due. */
  private readonly events = new MinHeap();
  private readonly dueAt: Float64Array;

  constructor({ nodeCount, tail, head, cost }: WeightedGraph) {
    this.ends = new Int32Array(2 * tail.length);
    for (let edge = 0; edge < tail.length; edge++) {
      this.ends[2 * edge] = tail[edge];
      this.ends[2 * edge + 1] = head[edge];
    }
    this.incident = groupByKey(nodeCount, this.ends);
    this.cost = Float64Array.from(cost);
    this.territoryOf = new Array<Territory>(nodeCount).fill(this.uncovered);
    this.trailOf = new Array<Trail | null>(nodeCount).fill(null);
    this.coveredAt = new Float64Array(nodeCount);
    this.depth = new Float64Array(nodeCount);
    this.source = new Int32Array(nodeCount);
    this.dueAt = new Float64Array(tail.length + nodeCount).fill(Infinity);
  }

  /** Gives a terminal its own frozen region, of radius 0. */
  addTerminal(terminal: number): Region {
    const territory = new Territory();
    const region = new Region(territory, 0, [], []);
    territory.nodes.push(terminal);
    this.territoryOf[terminal] = territory;
    this.source[terminal] = terminal;
    return region;
  }

  /** The outermost region that holds a terminal. */
  regionOf(terminal: number): Region {
    return this.territoryOf[terminal].region;
  }

  setRate({ territory }: Region, rate: number): void {
    const speedsUp = rate > territory.rate;
    territory.reachAtZero = territory.reach(this.now) - rate * this.now;
    territory.rate = rate;
    if (speedsUp) for (const node of territory.nodes) this.scheduleEdgesOf(node);
    else if (rate === SHRINKING) this.scheduleShrinking(territory);
  }

  /** Wraps an odd cycle of growing regions in a growing blossom. */
  enclose(children: Region[], cycle: Contact[]): Region {
    let { territory } = children[0];
    for (const child of children) {
      child.seal(this.now);
      if (child.outerSize > territory.nodes.length) territory = child.territory;
    }
    for (const child of children) {
      if (child.territory === territory) continue;
      this.setRate(child, FROZEN);
      this.handOver(child.territory.nodes, child.territory, territory);
      for (const node of child.territory.nodes) territory.nodes.push(node);
    }
    const blossom = new Region(territory, territory.reach(this.now), children, cycle);
    for (const child of children) child.parent = blossom;
    return blossom;
  }

  /** Undoes `enclose` for a collapsed blossom. Its children go on shrinking. */
  open({ territory, children }: Region): void {
    for (const child of children) {
      child.parent = null;
      child.territory.region = child;
      if (child.territory === territory) territory.nodes.length = child.outerSize;
      else this.handOver(child.territory.nodes, territory, child.territory);
      this.setRate(child, SHRINKING);
    }
  }

  /** Moves on to the next event. Returns false when none is left. */
  advance(listener: FloodListener): boolean {
    const { events, dueAt, cost } = this;
    if (events.size === 0) return false;
    const time = events.minKey;
    const event = events.pop();
    if (dueAt[event] !== time) return true;
    dueAt[event] = Infinity;
    this.now = Math.floor(2 * time) / 2;
    if (event < cost.length) this.crossEdge(event, time, listener);
    else this.shrink(this.territoryOf[event - cost.length], listener);
    return true;
  }

  private crossEdge(edge: number, plannedTime: number, listener: FloodListener): void {
    const time = this.timeDue(edge);
    if (time > plannedTime) return this.schedule(edge, time);
    const { territoryOf, trailOf, source } = this;
    let from = this.ends[2 * edge];
    let to = this.ends[2 * edge + 1];
    if (territoryOf[from].rate === FROZEN) [from, to] = [to, from];
    const trail = { edge, before: trailOf[from], after: trailOf[to] };
    const territory = territoryOf[from];
    if (territoryOf[to] !== this.uncovered) {
      return listener.onContact({ from: source[from], to: source[to], trail });
    }
    territory.nodes.push(to);
    territoryOf[to] = territory;
    trailOf[to] = trail;
    source[to] = source[from];
    this.depth[to] = this.coveredAt[to] = territory.reach(this.now);
    this.scheduleEdgesOf(to);
  }

  private shrink(territory: Territory, listener: FloodListener): void {
    if (territory.rate !== SHRINKING) return;
    if (this.timeOfNextLoss(territory) === this.now) {
      if (!hasShell(territory)) return listener.onCollapse(territory.region);
      const node = territory.nodes.pop()!;
      this.territoryOf[node] = this.uncovered;
      this.trailOf[node] = null;
      this.depth[node] = 0;
      this.scheduleEdgesOf(node);
    }
    this.scheduleShrinking(territory);
  }

  /** When the regions at the two ends of an edge will cover all of it, if they keep their rates. */
  private timeDue(edge: number): number {
    const { ends, depth, now } = this;
    const tail = ends[2 * edge];
    const head = ends[2 * edge + 1];
    const atTail = this.territoryOf[tail];
    const atHead = this.territoryOf[head];
    const rate = atTail.rate + atHead.rate;
    if (atTail === atHead || rate <= 0) return Infinity;
    const covered = atTail.reach(now) - depth[tail] + atHead.reach(now) - depth[head];
    return now + (this.cost[edge] - covered) / rate + (rate === 2 * GROWING ? 0 : GIVE_WAY);
  }

  /** When a shrinking territory will lose its last node or, failing that, its outermost region. */
  private timeOfNextLoss(territory: Territory): number {
    const { nodes, region } = territory;
    const reach = hasShell(territory) ? this.depth[nodes[nodes.length - 1]] : region.innerReach;
    return territory.reachAtZero - reach;
  }

  private scheduleEdgesOf(node: number): void {
    const { start, items } = this.incident;
    for (let at = start[node]; at < start[node + 1]; at++) {
      const edge = items[at] >> 1;
      this.schedule(edge, this.timeDue(edge));
    }
  }

  private scheduleShrinking(territory: Territory): void {
    this.schedule(this.cost.length + territory.nodes[0], this.timeOfNextLoss(territory));
  }

  private schedule(event: number, time: number): void {
    if (time >= this.dueAt[event]) return;
    this.dueAt[event] = time;
    this.events.push(event, time);
  }

  private handOver(nodes: number[], from: Territory, to: Territory): void {
    const shift = to.reach(this.now) - from.reach(this.now);
    for (const node of nodes) {
      this.territoryOf[node] = to;
      this.depth[node] += shift;
    }
  }
}

/** Whether the outermost region has a node to give up. A terminal is never given up. */
function hasShell({ nodes, region }: Territory): boolean {
  return nodes.length > Math.max(1, region.innerSize);
}
