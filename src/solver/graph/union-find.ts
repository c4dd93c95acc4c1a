/** Disjoint sets of the numbers from 0 to `count` - 1. */
export class UnionFind {
  /** Item → its parent or, for a root, minus the size of its set. */
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).fill(-1);
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] >= 0) {
      const above = parent[item];
      if (parent[above] >= 0) parent[item] = parent[above];
      item = parent[item];
    }
    return item;
  }

  /** Returns false when the two were in one set already. */
  union(first: number, second: number): boolean {
    const { parent } = this;
    let large = this.find(first);
    let small = this.find(second);
    if (large === small) return false;
    if (parent[large] > parent[small]) [large, small] = [small, large];
    parent[large] += parent[small];
    parent[small] = large;
    return true;
  }

  /** Item → the root of its set. */
  labels(): Int32Array {
    return this.parent.map((_, item) => this.find(item));
  }
}
