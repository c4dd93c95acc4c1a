import { itemsOf, type Digraph } from '../../graph/adjacency.js';
import type { RoadGraph } from '../../graph/road-graph.js';
import { NO_ARC, splitJunctions } from '../../graph/split-junctions.js';
import type { FleetProblem } from '../fleet-problem.js';

/** A place is where a vehicle can be: a state of the split junctions, or a route's start or end. */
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
    const limitedStarts = [
      ...kinds.map(({ start, firstArcs }) => [start, firstArcs] as const),
      ...refills.map(({ node, departures }) => [node, departures] as const),
    ].filter(([node, arcs]) => arcs && arcs.length < itemsOf(graph.outgoing, node).length);
    const toldApart = new Set([
      ...limitedStarts.map(([node]) => node),
      ...refills.flatMap(({ node, arrivals }) => (arrivals ? [node] : [])),
    ]);
    const turnsFreely = (arc: number): boolean =>
      graph.turnsFreely(arc) && durations.turnsFreely(arc);
    const split = splitJunctions(graph, turnsFreely, toldApart);
    ({ nodeOf: this.node, before: this.before, after: this.after } = split);
    this.nodeCount = this.node.length;
    for (const [from, to, arc, next] of split.turns()) {
      const [cost, duration] =
        arc === NO_ARC ? [0, 0] : [graph.turnCost(arc, next), durations.turnCost(arc, next)];
      if (cost + duration < Infinity) this.addEdge(from, to, cost, duration);
    }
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
