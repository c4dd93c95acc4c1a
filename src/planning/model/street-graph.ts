import { groupByKey, itemsOf, type Adjacency } from '../../solver/graph/adjacency.js';
import { RoadGraph, type Turn } from '../../solver/graph/road-graph.js';
import { reverseOf, segmentIdOf, type Junctions } from '../geometry/junctions.js';
import type { Measure } from '../job/measures.js';
import type { TurnKind } from '../plan.js';

/** The allowed turns: turn `t` leads from arc `from[t]` into arc `to[t]`. */
export interface Turns {
  from: number[];
  to: number[];
  kinds: TurnKind[];
}

/**
 * Where trucks may drive. It has an arc for each open direction of a segment (a "street arc"), and
 * after those, copies of the arcs inside restrictions via ways, which remember how they were entered.
 */
export class StreetGraph {
  readonly nodeCount: number;
  readonly tail: number[];
  readonly head: number[];
  private readonly outgoing: Adjacency;
  private readonly copies: Adjacency;
  private readonly turnsOut: Adjacency;

  constructor(
    readonly junctions: Junctions,
    /** Arc → the street arc that it drives. */
    readonly streetArcs: number[],
    readonly turns: Turns,
  ) {
    this.nodeCount = junctions.count;
    this.tail = streetArcs.map((arc) => junctions.tail[arc]);
    this.head = streetArcs.map((arc) => junctions.head(arc));
    this.outgoing = groupByKey(this.nodeCount, this.tail);
    this.copies = groupByKey(junctions.tail.length, streetArcs);
    this.turnsOut = groupByKey(streetArcs.length, turns.from);
  }

  /** The arcs that drive any of these street arcs. */
  arcsOf(streetArcs: number[]): number[] {
    const { start, items } = this.copies;
    const arcs: number[] = [];
    for (const arc of streetArcs)
      for (let at = start[arc]; at < start[arc + 1]; at++) arcs.push(items[at]);
    return arcs;
  }

  arcsFrom(junction: number): Int32Array {
    return itemsOf(this.outgoing, junction);
  }

  arcsInto(junction: number): number[] {
    return this.arcsOf(Array.from(this.junctions.exits(junction), reverseOf));
  }

  /** The arcs that may be driven straight after `arc`. */
  arcsAfter(arc: number): Int32Array {
    return itemsOf(this.turnsOut, arc).map((turn) => this.turns.to[turn]);
  }

  /** The arcs that a drive along these street arcs takes, with -1 for one that is not open. */
  follow(streetArcs: number[]): number[] {
    let arc = -1;
    return streetArcs.map((streetArc) => {
      const onward = arc < 0 ? [] : [...this.arcsAfter(arc)];
      arc =
        onward.find((next) => this.streetArcs[next] === streetArc) ?? this.firstArcOf(streetArc);
      return arc;
    });
  }

  /** A graph of the arcs that pass the test, numbered anew. */
  filter(keep: (arc: number) => boolean): StreetGraph {
    const streetArcs: number[] = [];
    const renumbered = this.streetArcs.map((streetArc, arc) =>
      keep(arc) ? streetArcs.push(streetArc) - 1 : -1,
    );
    const turns: Turns = { from: [], to: [], kinds: [] };
    this.turns.kinds.forEach((kind, turn) => {
      const from = renumbered[this.turns.from[turn]];
      const to = renumbered[this.turns.to[turn]];
      if (from >= 0 && to >= 0) addTurn(turns, from, to, kind);
    });
    return new StreetGraph(this.junctions, streetArcs, turns);
  }

  without(segmentIds: Set<number>): StreetGraph {
    return this.filter((arc) => !segmentIds.has(segmentIdOf(this.streetArcs[arc])));
  }

  /** The solver's form of this graph, with the costs of deadheading. */
  toRoadGraph(measure: Measure): RoadGraph {
    const { nodeCount, tail, head, streetArcs } = this;
    const turns: Turn[] = [];
    for (let arc = 0; arc < streetArcs.length; arc++) {
      const allowed = itemsOf(this.turnsOut, arc);
      for (const next of this.arcsFrom(head[arc])) {
        const turn = allowed.find((candidate) => this.turns.to[candidate] === next);
        const cost = turn === undefined ? Infinity : measure.turn(this.turns.kinds[turn]);
        if (cost > 0) turns.push([arc, next, cost]);
      }
    }
    const cost = streetArcs.map((arc) => measure.deadhead(this.junctions.segment(arc)));
    const opposite = streetArcs.map((streetArc, arc) =>
      this.firstArcOf(streetArc) === arc ? this.firstArcOf(reverseOf(streetArc)) : -1,
    );
    return new RoadGraph({ nodeCount, tail, head, cost, opposite, turns });
  }

  private firstArcOf(streetArc: number): number {
    const { start, items } = this.copies;
    return start[streetArc] < start[streetArc + 1] ? items[start[streetArc]] : -1;
  }
}

export function addTurn(turns: Turns, from: number, to: number, kind: TurnKind): void {
  turns.from.push(from);
  turns.to.push(to);
  turns.kinds.push(kind);
}
