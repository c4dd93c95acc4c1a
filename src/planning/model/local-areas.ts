import { ShortestPaths } from '../../solver/graph/shortest-paths.js';
import { strongComponents } from '../../solver/graph/strong-components.js';
import { UnionFind } from '../../solver/graph/union-find.js';
import { segmentIdOf } from '../geometry/junctions.js';
import type { Conditions, Job } from '../job/job.js';
import { leastThroughLengthM } from '../job/limits.js';
import { lengthUnits } from '../job/measures.js';
import type { StreetGraph } from './street-graph.js';

/** The weight of a required local street: worse than a public one, and better than any other local one. */
const REQUIRED = 2 ** -10;
/** Added for a local street that some trucks may not drive, since they all share the best ways. */
const NOT_FOR_ALL = 2 ** 30;

/** Tells whether a turn keeps to a best way. */
export type TurnTest = (turn: number) => boolean;

/**
 * Divides a graph into through networks, where trucks drive freely, and local areas: the local streets,
 * with the public ones that only they lead to or from. It knows the best ways into and out of an area,
 * which are those with the least driving on local streets that are not required.
 */
export class LocalAreas {
  /** Arc → its through network, or -1. */
  readonly networkOf: Int32Array;
  /** Arc → 1 if it lies in a local area. */
  readonly isInArea: Uint8Array;
  /** Through network → the turns that lead from it into local areas. */
  readonly entrances = new Map<number, number[]>();
  /** The arcs of local areas from which a truck can turn into a through network that leads back. */
  readonly exits = new Set<number>();
  /** Arc → what the best ways have least of. */
  private readonly weights: number[];
  /** Turn → whether a truck can come round to it again. */
  private readonly isOnCycle: boolean[];
  private readonly waysIn: ShortestPaths;

  constructor(
    private readonly graph: StreetGraph,
    job: Job,
  ) {
    const { from, to } = graph.turns;
    const nodeCount = graph.arcs.length;
    const isLocal = graph.streetArcs.map((arc) => job.local.has(segmentIdOf(arc)));
    this.networkOf = throughNetworks(graph, isLocal, job);
    this.isInArea = areaArcs(graph, isLocal, this.networkOf);
    const avoids = [...new Set(job.trucks.map(({ avoid }) => avoid))];
    const avoidedByAny = new Set(avoids.flatMap((avoid) => [...avoid]));
    this.weights = graph.streetArcs.map((streetArc, arc) => {
      if (!isLocal[arc]) return 0;
      const segment = graph.junctions.segment(streetArc);
      if (avoidedByAny.has(segment.id)) return NOT_FOR_ALL + lengthUnits(segment);
      return job.requirements.has(segment.id) ? REQUIRED : lengthUnits(segment);
    });

    const { componentOf } = strongComponents({ nodeCount, tail: from, head: to });
    this.isOnCycle = from.map((arc, turn) => componentOf[arc] === componentOf[to[turn]]);
    from.forEach((arc, turn) => {
      if (this.isInArea[arc] === this.isInArea[to[turn]]) return;
      const network = this.networkOf[arc];
      if (network >= 0 && !this.entrances.has(network)) this.entrances.set(network, []);
      if (network >= 0) this.entrances.get(network)!.push(turn);
      else if (this.isOnCycle[turn]) this.exits.add(arc);
    });
    const cost = to.map((arc) => this.weights[arc]);
    this.waysIn = new ShortestPaths({ nodeCount, tail: from, head: to }, cost);
  }

  /** For ways that begin with one of these arcs. The test holds until the next call. */
  bestWaysIn(firstArcs: number[]): TurnTest {
    const { from, to } = this.graph.turns;
    return this.bestWays(this.waysIn, firstArcs, from, to);
  }

  /** A turn from which no way leads back is always a best way, as nothing else may lead there. */
  bestWaysOut(): TurnTest {
    const { from, to } = this.graph.turns;
    const { weights, isOnCycle } = this;
    const cost = from.map((arc, turn) => (isOnCycle[turn] ? weights[arc] : Infinity));
    const search = new ShortestPaths({ nodeCount: weights.length, tail: to, head: from }, cost);
    const isBest = this.bestWays(search, this.exits, to, from);
    return (turn) => !isOnCycle[turn] || (!this.exits.has(from[turn]) && isBest(turn));
  }

  private bestWays(
    search: ShortestPaths,
    sources: Iterable<number>,
    tail: number[],
    head: number[],
  ): TurnTest {
    const { weights, isInArea } = this;
    search.startFrom([]);
    for (const arc of sources) search.addSource(arc, weights[arc]);
    const { distance } = search.finish();
    return (turn) => {
      const [near, far] = [tail[turn], head[turn]];
      if (distance[far] === distance[near] + weights[far]) return true;
      // Deep in an area, a truck is free to choose among the streets on which it has work.
      const isAmongWork = Math.max(weights[near], weights[far]) <= REQUIRED;
      return isAmongWork && isInArea[far] === 1 && distance[far] > weights[far];
    };
  }
}

function throughNetworks(
  { streetArcs, junctions, turns }: StreetGraph,
  isLocal: boolean[],
  { network, local }: Conditions,
): Int32Array {
  const tail = turns.from.map((arc, turn) => (isLocal[arc] || isLocal[turns.to[turn]] ? -1 : arc));
  const { count, componentOf } = strongComponents({
    nodeCount: streetArcs.length,
    tail,
    head: turns.to,
  });
  const hasCycle = new Uint8Array(count);
  tail.forEach((arc, turn) => {
    if (arc >= 0 && componentOf[arc] === componentOf[turns.to[turn]])
      hasCycle[componentOf[arc]] = 1;
  });
  const lengthsM = new Float64Array(count);
  componentOf.forEach(
    (part, arc) => (lengthsM[part] += junctions.segment(streetArcs[arc]).lengthM),
  );
  const leastM = leastThroughLengthM(network.segments, local);
  return componentOf.map((part) => (hasCycle[part] && lengthsM[part] >= leastM ? part : -1));
}

function areaArcs({ turns }: StreetGraph, isLocal: boolean[], networkOf: Int32Array): Uint8Array {
  const groups = new UnionFind(networkOf.length);
  turns.from.forEach((arc, turn) => {
    if (networkOf[arc] < 0 && networkOf[turns.to[turn]] < 0) groups.union(arc, turns.to[turn]);
  });
  const hasLocal = new Uint8Array(networkOf.length);
  isLocal.forEach((is, arc) => is && (hasLocal[groups.find(arc)] = 1));
  return hasLocal.map((_, arc) => hasLocal[groups.find(arc)]);
}
