import { itemsOf, type Adjacency } from '../../solver/graph/adjacency.js';
import type { UnionFind } from '../../solver/graph/union-find.js';
import { lineLengthM } from '../geometry/geodesy.js';
import { TOUCH_M, type Draft } from './draft.js';

/** What the repairs need to know of each junction, as the draft stood when this was made. */
export class Junctions {
  readonly components: UnionFind;
  private readonly ends: Adjacency;

  constructor(private readonly draft: Draft) {
    this.ends = draft.endsByJunction();
    this.components = draft.components();
  }

  degree(junction: number): number {
    return this.ends.start[junction + 1] - this.ends.start[junction];
  }

  inUse(): number[] {
    return [...this.draft.positions.keys()].filter((junction) => this.degree(junction) > 0);
  }

  levels(junction: number): number[] {
    return Array.from(itemsOf(this.ends, junction), (end) => this.draft.levelAt(end));
  }

  sourceId(junction: number): string | null {
    return this.draft.pieces[itemsOf(this.ends, junction)[0] >> 1].street.sourceId;
  }

  isGradeSeparated(junction: number): boolean {
    const { pieces } = this.draft;
    return itemsOf(this.ends, junction).some((end) => pieces[end >> 1].street.gradeSeparated);
  }

  /**
   * Whether a junction that is no loose end should join something `distanceM` away. Streets that
   * work as they are need better evidence: they touch, or they are otherwise cut off.
   */
  hasCauseToJoin(junction: number, other: number, distanceM: number): boolean {
    return distanceM <= TOUCH_M || this.components.find(junction) !== this.components.find(other);
  }

  /** The junctions within `reachM` along the streets, with their distances. They are no gap. */
  nearby(junction: number, reachM: number): Map<number, number> {
    const distances = new Map([[junction, 0]]);
    for (const [reached, reachedM] of distances) {
      for (const end of itemsOf(this.ends, reached)) {
        const next = this.draft.junctionAt(end ^ 1);
        if (distances.has(next)) continue;
        const nextM = reachedM + lineLengthM(this.draft.pieces[end >> 1].coordinates);
        if (nextM <= reachM) distances.set(next, nextM);
      }
    }
    return distances;
  }
}
