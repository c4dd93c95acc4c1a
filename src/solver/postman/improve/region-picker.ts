import type { Random } from '../../../common/random.js';
import { itemsOf } from '../../graph/adjacency.js';
import { Numbering } from '../../graph/numbering.js';
import type { RoadGraph } from '../../graph/road-graph.js';
import type { Walk } from '../../problem.js';

const CENTRES_TRIED = 20;

/** Picks compact regions at random, and spreads them evenly over a walk. */
export class RegionPicker {
  /** Node → how many regions have held it. */
  private readonly visits: Int32Array;

  constructor(
    private readonly graph: RoadGraph,
    private readonly random: Random,
  ) {
    this.visits = new Int32Array(graph.nodeCount);
  }

  /** Breadth first from a node of the walk that has had little attention. */
  pick({ arcs }: Walk, nodeCount: number): Numbering {
    const { graph, visits, random } = this;
    let centre = graph.tail[random.pick(arcs)];
    for (let tried = 1; tried < CENTRES_TRIED; tried++) {
      const other = graph.tail[random.pick(arcs)];
      if (visits[other] < visits[centre]) centre = other;
    }
    const region = new Numbering(graph.nodeCount);
    region.numberOf(centre);
    for (let next = 0; next < region.items.length && region.items.length < nodeCount; next++) {
      const node = region.items[next];
      visits[node]++;
      for (const arc of itemsOf(graph.outgoing, node)) region.numberOf(graph.head[arc]);
      for (const arc of itemsOf(graph.incoming, node)) region.numberOf(graph.tail[arc]);
    }
    return region;
  }
}
