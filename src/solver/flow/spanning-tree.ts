const NONE = -1;

/** The rooted tree of the network simplex method, with a potential on each node. It starts as a star. */
export class SpanningTree {
  readonly parent: Int32Array;
  /** Node → the arc that joins it to its parent. */
  readonly parentArc: Int32Array;
  readonly potential: Float64Array;
  /** Node → the number of nodes in its subtree. */
  private readonly size: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly nextSibling: Int32Array;
  private readonly previousSibling: Int32Array;
  private readonly pending: Int32Array;

  /** The nodes are 0 to `root`. Node `n` hangs from the root by arc `firstArc + n`. */
  constructor(
    private readonly root: number,
    firstArc: number,
  ) {
    const links = (): Int32Array => new Int32Array(root + 1).fill(NONE);
    this.parent = links();
    this.parentArc = links();
    this.firstChild = links();
    this.nextSibling = links();
    this.previousSibling = links();
    this.pending = links();
    this.potential = new Float64Array(root + 1);
    this.size = new Int32Array(root + 1).fill(1);
    this.size[root] = root + 1;
    for (let node = 0; node < root; node++) this.attach(node, root, firstArc + node);
  }

  commonAncestor(first: number, second: number): number {
    const { size, parent } = this;
    while (first !== second) {
      if (size[first] < size[second]) first = parent[first];
      else second = parent[second];
    }
    return first;
  }

  /**
   * Cuts off the subtree of `top`, raises its potentials by `shift` against the rest, and hangs it from
   * `newParent` by its node `newTop`. `apex` is the common ancestor of those two.
   */
  rehang(
    top: number,
    newTop: number,
    newParent: number,
    arc: number,
    apex: number,
    shift: number,
  ): void {
    const { size, parent, parentArc } = this;
    const movedCount = size[top];
    for (let node = parent[top]; node !== apex; node = parent[node]) size[node] -= movedCount;
    for (let node = newParent; node !== apex; node = parent[node]) size[node] += movedCount;

    this.detach(top);
    // Only differences of potentials matter, so the smaller side moves.
    if (2 * movedCount <= this.root) this.shiftPotentials(top, shift);
    else this.shiftPotentials(this.root, -shift);

    // The path from newTop to top turns upside down.
    for (let node = newTop, sizeBelow = 0; ;) {
      const oldParent = parent[node];
      const oldArc = parentArc[node];
      const oldSize = size[node];
      if (node !== top) this.detach(node);
      this.attach(node, newParent, arc);
      size[node] = movedCount - sizeBelow;
      if (node === top) return;
      newParent = node;
      node = oldParent;
      arc = oldArc;
      sizeBelow = oldSize;
    }
  }

  private shiftPotentials(top: number, shift: number): void {
    const { pending, potential, firstChild, nextSibling } = this;
    pending[0] = top;
    for (let at = 0, count = 1; at < count; at++) {
      const node = pending[at];
      potential[node] += shift;
      for (let child = firstChild[node]; child !== NONE; child = nextSibling[child])
        pending[count++] = child;
    }
  }

  private attach(node: number, parent: number, arc: number): void {
    const sibling = this.firstChild[parent];
    this.parent[node] = parent;
    this.parentArc[node] = arc;
    this.previousSibling[node] = NONE;
    this.nextSibling[node] = sibling;
    if (sibling !== NONE) this.previousSibling[sibling] = node;
    this.firstChild[parent] = node;
  }

  private detach(node: number): void {
    const previous = this.previousSibling[node];
    const next = this.nextSibling[node];
    if (previous === NONE) this.firstChild[this.parent[node]] = next;
    else this.nextSibling[previous] = next;
    if (next !== NONE) this.previousSibling[next] = previous;
  }
}
