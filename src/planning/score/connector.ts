import { ShortestPaths } from '../../solver/graph/shortest-paths.js';
import type { Conditions } from '../job/job.js';
import type { Measure } from '../job/measures.js';
import type { StreetGraph } from '../model/street-graph.js';

/** Where a connection starts or ends: at a junction, or at the street arc that it follows or leads into. */
export type Anchor = { junction: number } | { arc: number };

/** Dearer than any way round on public streets. */
const LAST_RESORT = 1e10;

/** Finds cheapest legal drives, to fill the gaps of a given route. */
export class Connector {
  private readonly paths: ShortestPaths;
  private readonly arcCosts: number[];

  constructor(
    private readonly graph: StreetGraph,
    measure: Measure,
    local: Conditions['local'],
  ) {
    const { from, to, kinds } = graph.turns;
    this.arcCosts = graph.streetArcs.map((arc) => {
      const segment = graph.junctions.segment(arc);
      return measure.deadhead(segment) + (local.has(segment.id) ? LAST_RESORT : 0);
    });
    const costs = kinds.map((kind, turn) => measure.turn(kind) + this.arcCosts[to[turn]]);
    this.paths = new ShortestPaths(
      { nodeCount: graph.streetArcs.length, tail: from, head: to },
      costs,
    );
  }

  /** The street arcs between the two, or null if there is no legal way. */
  between(from: Anchor, to: Anchor): number[] | null {
    const { graph } = this;
    const { junctions } = graph;
    // An arc that is driven illegally is not in the graph, so only its junction can be aimed at.
    const [lastArc] = 'arc' in from ? graph.arcsOf([from.arc]) : [];
    const intoArc = 'arc' in to && graph.arcsOf([to.arc]).length > 0;
    const start = 'arc' in from ? junctions.head(from.arc) : from.junction;
    const end = 'arc' in to ? junctions.tail[to.arc] : to.junction;

    const arcs = this.cheapest(
      lastArc === undefined ? graph.arcsFrom({ junction: start }) : graph.arcsAfter(lastArc),
      (arc) => (intoArc ? graph.streetArcs[arc] === to.arc : graph.head[arc] === end),
    );
    return arcs && arcs.slice(0, intoArc ? -1 : undefined).map((arc) => graph.streetArcs[arc]);
  }

  /** The graph's arcs from one of `firstArcs` up to and including a goal, or null. */
  cheapest(firstArcs: Iterable<number>, isGoal: (arc: number) => boolean): number[] | null {
    const { graph, paths } = this;
    paths.startFrom([]);
    for (const arc of firstArcs) paths.addSource(arc, this.arcCosts[arc]);
    for (let arc = paths.next(); arc >= 0; arc = paths.next())
      if (isGoal(arc)) return [...paths.pathTo(arc).map((turn) => graph.turns.from[turn]), arc];
    return null;
  }
}
