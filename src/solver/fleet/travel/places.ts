import { itemsOf, type Digraph } from '../../graph/adjacency.js';
import type { RoadGraph } from '../../graph/road-graph.js';
import type { FleetProblem } from '../fleet-problem.js';

const NO_ARC = -1;

/**
 * The road graph with its turns made into plain edges, so that any shortest path obeys them.
 * A place is where a vehicle can be. A junction whose turns are all free is one place, numbered as its
 * node. Any other also has a place just after each arc in, and one just before each arc out:
 *
 *     ──arc──▶ after ──turn──▶ before ──arc──▶
 */
export class Places implements Digraph {
  nodeCount: number;
  readonly tail: number[] = [];
  readonly head: number[] = [];
  readonly cost: number[] = [];
  readonly duration: number[] = [];
  /** Edge → the arc that it drives, or -1 for a turn. */
  readonly arc: number[] = [];
  /** Arc → the place from which it is driven, and the place that it leads to. */
  readonly before: Int32Array;
  readonly after: Int32Array;
  /** The end of a route that may end anywhere. It has no edges. */
  readonly anywhere: number;
  /** Place → its node. */
  readonly node: number[];
  /** Whether every way can be driven backwards at the same cost. */
  readonly isSymmetric: boolean;
  private readonly endPlaces = new Map<number, number>();
  private readonly startPlaces = new Map<string, number>();

  constructor({ graph, durations = graph, kinds, refills = [] }: FleetProblem) {
    this.nodeCount = graph.nodeCount;
    this.node = Array.from({ length: graph.nodeCount }, (_, node) => node);
    this.before = graph.tail.slice();
    this.after = graph.head.slice();
    const limitedStarts = [
      ...kinds.map(({ start, firstArcs }) => [start, firstArcs] as const),
      ...refills.map(({ node, departures }) => [node, departures] as const),
    ].filter(([node, arcs]) => arcs && arcs.length < itemsOf(graph.outgoing, node).length);
    const toldApart = new Set([
      ...limitedStarts.map(([node]) => node),
      ...refills.flatMap(({ node, arrivals }) => (arrivals ? [node] : [])),
    ]);
    for (let node = 0; node < graph.nodeCount; node++)
      this.splitJunction(graph, durations, node, toldApart.has(node));
    for (const [node, arcs] of limitedStarts) this.addStart(node, arcs!);
    for (let arc = 0; arc < graph.arcCount; arc++)
      this.addEdge(this.before[arc], this.after[arc], graph.cost[arc], durations.cost[arc], arc);
    for (const { start, end = start } of kinds) if (end !== 'anywhere') this.addEnd(graph, end);
    this.anywhere = this.addPlace(-1);
    this.isSymmetric =
      toldApart.size === 0 &&
      !graph.hasTurns &&
      !durations.hasTurns &&
      graph.opposite.every((back, arc) => graph.cost[back] === graph.cost[arc]);
  }

  /** The place from which a vehicle sets off along one of `arcs`, or along any. */
  startAt(node: number, arcs?: number[]): number {
    return this.startPlaces.get(`${node} ${arcs?.join()}`) ?? node;
  }

  /** The place that stands for having arrived at a route's last node, by whatever arc. */
  endAt(node: number | 'anywhere'): number {
    return node === 'anywhere' ? this.anywhere : this.endPlaces.get(node)!;
  }

  /** Every place in which a vehicle can stand at `node`. */
  standingAt(graph: RoadGraph, node: number): number[] {
    const arrivals = Array.from(itemsOf(graph.incoming, node), (arc) => this.after[arc]);
    return [...new Set([node, ...arrivals])];
  }

  private splitJunction(
    graph: RoadGraph,
    durations: RoadGraph,
    node: number,
    always: boolean,
  ): void {
    const bound = itemsOf(graph.incoming, node).filter(
      (arc) => always || !graph.turnsFreely(arc) || !durations.turnsFreely(arc),
    );
    if (bound.length === 0 && !always) return;
    const exits = itemsOf(graph.outgoing, node);
    for (const exit of exits) this.addEdge(node, (this.before[exit] = this.addPlace(node)), 0, 0);
    for (const arc of bound) {
      this.after[arc] = this.addPlace(node);
      for (const exit of exits) {
        const [cost, duration] = [graph.turnCost(arc, exit), durations.turnCost(arc, exit)];
        if (cost + duration < Infinity)
          this.addEdge(this.after[arc], this.before[exit], cost, duration);
      }
    }
  }

  private addStart(node: number, arcs: number[]): void {
    if (this.startAt(node, arcs) !== node) return;
    const start = this.addPlace(node);
    for (const arc of arcs) this.addEdge(start, this.before[arc], 0, 0);
    this.startPlaces.set(`${node} ${arcs.join()}`, start);
  }

  private addEnd(graph: RoadGraph, node: number): void {
    if (this.endPlaces.has(node)) return;
    const standing = this.standingAt(graph, node);
    const end = standing.length === 1 ? node : this.addPlace(node);
    if (end !== node) for (const place of standing) this.addEdge(place, end, 0, 0);
    this.endPlaces.set(node, end);
  }

  private addPlace(node: number): number {
    this.node.push(node);
    return this.nodeCount++;
  }

  private addEdge(tail: number, head: number, cost: number, duration: number, arc = NO_ARC): void {
    this.tail.push(tail);
    this.head.push(head);
    this.cost.push(cost);
    this.duration.push(duration);
    this.arc.push(arc);
  }
}
