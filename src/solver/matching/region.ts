/** A set of edges. Trails share their beginnings, so that extending or joining them takes constant time. */
export interface Trail {
  /** -1 where two trails merely join. */
  edge: number;
  before: Trail | null;
  after: Trail | null;
}

/** A shortest path between two terminals whose regions touch. */
export interface Contact {
  from: number;
  to: number;
  trail: Trail;
}

export function reversed({ from, to, trail }: Contact): Contact {
  return { from: to, to: from, trail };
}

export const GROWING = 1;
export const FROZEN = 0;
export const SHRINKING = -1;

/**
 * The nodes that an outermost region covers. A blossom takes over the territory of its largest child,
 * so a node changes hands only O(log n) times however deep the blossoms nest.
 */
export class Territory {
  /** The outermost region's shell comes last, in the order in which it was reached. */
  readonly nodes: number[] = [];
  /** The reach at time t is `reachAtZero + rate * t`. */
  reachAtZero = 0;
  rate = FROZEN;
  region!: Region;

  reach(time: number): number {
    return this.reachAtZero + this.rate * time;
  }
}

/** An alternating tree. Its list may still name regions that have left it. */
export type Tree = Region[];

/** A dual variable drawn on the graph: a ball round one terminal, or a band round a blossom's children. */
export class Region {
  /** The blossom that holds this region. */
  parent: Region | null = null;
  tree: Tree | null = null;
  /** The matched contact, which starts in this region. In a tree it leads up from a growing region. */
  match: Contact | null = null;
  /** Leads up the tree from a shrinking region. */
  up: Contact | null = null;
  /** The territory's reach and size when this region last stopped being outermost. */
  outerReach = 0;
  outerSize = 0;
  /** The territory's size without this region's shell. */
  readonly innerSize: number;

  constructor(
    readonly territory: Territory,
    /** The territory's reach when this region's radius is 0. */
    readonly innerReach: number,
    /** An odd cycle; none for a terminal's own region. */
    readonly children: Region[],
    /** `cycle[i]` leads from `children[i]` to the next child. */
    readonly cycle: Contact[],
  ) {
    this.innerSize = territory.nodes.length;
    territory.region = this;
  }

  /** Records the region's extent, which stays as it is while the region is inside a blossom. */
  seal(time: number): void {
    this.outerReach = this.territory.reach(time);
    this.outerSize = this.territory.nodes.length;
  }
}
