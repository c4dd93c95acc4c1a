import { ShortestPaths } from '../../solver/graph/shortest-paths.js';
import { startOf, type Job, type Spot } from '../job/job.js';
import type { Task } from '../job/tasks.js';
import { LocalAreas, type TurnTest } from './local-areas.js';
import { addTurn, StreetGraph, type Arc, type Turns } from './street-graph.js';

/**
 * The graph in which local streets are no short cut and no place to turn. Each arc of a local area is
 * replaced by copies, so that no way leads back to the through network without work or a yard between:
 *
 *     through network ──▶ way in ──▶ service ──▶ way out ──▶ through network
 *                           ▲           │           │
 *                           └───────────┴───────────┘
 *
 * A way in also begins at a yard, and also leads to a through network that has no better way to it.
 */
export function limitLocalAccess(graph: StreetGraph, job: Job, tasks: Task[]): StreetGraph {
  return job.local.size === 0 ? graph : new AccessGraph(graph, job, tasks).usefulPart();
}

class AccessGraph {
  private readonly areas: LocalAreas;
  private readonly arcs: Arc[] = [];
  private readonly turns: Turns = { from: [], to: [], kinds: [] };
  /** Arc → the arc of `graph` that it copies. */
  private readonly originals: number[] = [];
  /** Arc of `graph` → its copy for serving, which outside the areas is its only one; or -1. */
  private readonly serving: number[];
  /** Arc of `graph` → its copies, one for each place from which a way in leads there. */
  private readonly waysIn = new Map<number, number[]>();
  private readonly waysOut = new Map<number, number>();
  /** The arcs that are worth driving for their own sake. */
  private readonly goals: number[] = [];
  /** The arcs in areas after which a truck has done what it came for. */
  private readonly errands = new Set<number>();
  /** The junctions at which trucks end or refill, and the street arcs along which they refill. */
  private readonly yards: Set<number>;
  private readonly refillArcs: Set<number | undefined>;

  constructor(
    private readonly graph: StreetGraph,
    job: Job,
    tasks: Task[],
  ) {
    const areas = (this.areas = new LocalAreas(graph, job));
    const sheds = job.refills.filter(({ arc }) => arc === undefined);
    this.refillArcs = new Set(job.refills.map(({ arc }) => arc));
    this.yards = new Set([
      ...sheds.map(({ junction }) => junction),
      ...job.trucks.flatMap(({ end }) => (end === 'anywhere' ? [] : [end])),
    ]);
    const required = new Set(tasks.flatMap(({ arcs }) => arcs));
    this.serving = graph.streetArcs.map((streetArc, arc) => {
      if (!areas.isInArea[arc]) return this.copy(arc, 'any', true);
      const isServedHere =
        required.has(streetArc) &&
        graph.arcsOf([streetArc]).every((copy) => areas.networkOf[copy] < 0);
      return isServedHere ? this.copy(arc, 'service', true) : -1;
    });
    graph.turns.from.forEach((arc, turn) => {
      if (!areas.isInArea[arc])
        this.link(this.serving[arc], turn, this.serving[graph.turns.to[turn]]);
    });

    for (const [network, turns] of areas.entrances) this.addWaysFromNetwork(network, turns);
    const spots = [...sheds, ...job.trucks.map(startOf)];
    for (const spot of new Map(spots.map((at) => [`${at.junction} ${at.arc}`, at])).values())
      this.addWaysFromSpot(spot);
    for (const { underway } of job.trucks) {
      const arc = graph.standingOn(underway?.arrivedBy ?? []);
      if (arc !== undefined && areas.isInArea[arc]) this.goals.push(this.wayOut(arc));
    }

    const isBestWayOut = areas.bestWaysOut();
    for (const arc of this.errands) this.addOnwardTurns(arc, isBestWayOut);
    // This also visits the ways out that it adds.
    for (const arc of this.waysOut.values()) this.addOnwardTurns(arc, isBestWayOut);
  }

  /** Without the arcs that lead to no goal, which are most of a city's private roads. */
  usefulPart(): StreetGraph {
    const { arcs, turns } = this;
    const backward = { nodeCount: arcs.length, tail: turns.to, head: turns.from };
    const { distance } = new ShortestPaths(backward, new Uint8Array(turns.to.length))
      .startFrom(this.goals)
      .finish();
    return new StreetGraph(this.graph.junctions, arcs, turns).filter((arc) => distance[arc] === 0);
  }

  private addWaysFromNetwork(network: number, entrances: number[]): void {
    const { graph, areas } = this;
    const { from, to } = graph.turns;
    const copies = this.addWaysIn(
      entrances.map((turn) => to[turn]),
      areas.bestWaysIn([from[entrances[0]]]),
      (yard) => graph.arcsInto(yard).every((arc) => areas.networkOf[arc] !== network),
    );
    for (const turn of entrances) this.link(this.serving[from[turn]], turn, copies.get(to[turn])!);
  }

  private addWaysFromSpot(spot: Spot): void {
    const { graph, areas } = this;
    const firstArcs = graph.arcsFrom(spot);
    // The ways in from a through network serve a truck that starts on it.
    const hasWayIn = (arc: number): boolean =>
      spot.arc === undefined &&
      graph
        .arcsInto(spot.junction)
        .some((last) => areas.networkOf[last] >= 0 && graph.arcsAfter(last).includes(arc));
    const inArea = firstArcs.filter((arc) => areas.isInArea[arc] && !hasWayIn(arc));
    if (inArea.length > 0) this.addWaysIn(inArea, areas.bestWaysIn(firstArcs), () => true);
  }

  /** Returns the copies that it makes, by the arc of `graph`. */
  private addWaysIn(
    firstArcs: number[],
    isBestWayIn: TurnTest,
    needsWayTo: (yard: number) => boolean,
  ): Map<number, number> {
    const { graph, areas } = this;
    const copies = new Map<number, number>();
    const wayIn = (original: number): number => {
      if (!copies.has(original)) {
        const junction = graph.head[original];
        const arc = this.copy(original, 'way-in', this.yards.has(junction) && needsWayTo(junction));
        copies.set(original, arc);
        this.waysIn.set(original, [...(this.waysIn.get(original) ?? []), arc]);
      }
      return copies.get(original)!;
    };
    firstArcs.forEach(wayIn);
    for (const [original, arc] of copies) {
      if (this.errands.has(arc)) continue;
      for (const turn of graph.turnsAfter(original).filter(isBestWayIn)) {
        const next = graph.turns.to[turn];
        this.link(arc, turn, this.serving[next]);
        if (areas.isInArea[next]) this.link(arc, turn, wayIn(next));
      }
    }
    return copies;
  }

  private addOnwardTurns(arc: number, isBestWayOut: TurnTest): void {
    const { graph, areas } = this;
    for (const turn of graph.turnsAfter(this.originals[arc])) {
      const next = graph.turns.to[turn];
      this.link(arc, turn, this.serving[next]);
      for (const wayIn of this.waysIn.get(next) ?? []) this.link(arc, turn, wayIn);
      if (areas.isInArea[next] && isBestWayOut(turn)) this.link(arc, turn, this.wayOut(next));
    }
  }

  private wayOut(original: number): number {
    const { graph, waysOut } = this;
    if (!waysOut.has(original))
      waysOut.set(original, this.copy(original, 'way-out', this.yards.has(graph.head[original])));
    return waysOut.get(original)!;
  }

  private copy(original: number, use: Arc['use'], isGoal: boolean): number {
    const arc = this.arcs.push({ driven: this.graph.arcs[original].driven, use }) - 1;
    const passesRefill = this.refillArcs.has(this.graph.streetArcs[original]);
    this.originals.push(original);
    if (isGoal || passesRefill) this.goals.push(arc);
    if (use === 'service' || (use === 'way-in' && passesRefill)) this.errands.add(arc);
    return arc;
  }

  /** Copies a turn of `graph`. A target of -1 stands for a copy that does not exist. */
  private link(arc: number, turn: number, target: number): void {
    if (target >= 0) addTurn(this.turns, arc, target, this.graph.turns.kinds[turn]);
  }
}
