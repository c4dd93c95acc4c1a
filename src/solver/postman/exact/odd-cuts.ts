import type { ThinCuts } from '../../flow/thin-cuts.js';
import { groupByKey, itemsOf, type Adjacency } from '../../graph/adjacency.js';
import { UnionFind } from '../../graph/union-find.js';
import type { Constraint } from '../../lp/linear-program.js';
import { oddJunctions, parityJoin } from '../model/parity.js';
import type { Relaxation } from './relaxation.js';
import { SupportGraph } from './support-graph.js';

/** A set crossed by this much deadheading is not worth a cut. */
const ENOUGH = 0.98;

/** A tour crosses any border an even number of times. So where an odd number of passes cross, a deadhead must too. */
export class OddCuts {
  /** Street → the deadheads that the search has settled on so far. They count like passes, which sharpens the cuts. */
  readonly committed = new Map<number, number>();
  private readonly odd: Uint8Array;
  /** Junction → ends of deadhead moves to other junctions: `2m` is the tail of move `m`, `2m + 1` its head. */
  private readonly moveEnds: Adjacency;
  private readonly junctionAtEnd: Int32Array;
  private readonly isInside: Uint8Array;

  constructor(private readonly relaxation: Relaxation) {
    const { moves } = relaxation;
    this.odd = oddJunctions(moves);
    this.isInside = new Uint8Array(moves.junctionCount);
    this.junctionAtEnd = new Int32Array(2 * moves.moveCount).fill(-1);
    for (let move = 0; move < moves.moveCount; move++) {
      if (!moves.canDeadhead[move] || moves.fromJunction(move) === moves.toJunction(move)) continue;
      this.junctionAtEnd[2 * move] = moves.fromJunction(move);
      this.junctionAtEnd[2 * move + 1] = moves.toJunction(move);
    }
    this.moveEnds = groupByKey(moves.junctionCount, this.junctionAtEnd);
  }

  /** The cuts that prove the minimum T-join optimal. They save the many rounds that would find them one by one. */
  seeds(): Constraint[] {
    const { relaxation, junctionAtEnd } = this;
    const moats = parityJoin(relaxation.moves)?.moats;
    if (!moats) return [];
    const crossing: number[][] = moats.width.map(() => []);
    for (let move = 0; move < relaxation.moves.moveCount; move++) {
      if (junctionAtEnd[2 * move] < 0) continue;
      let [inner, outer] = [
        moats.innermost[junctionAtEnd[2 * move]],
        moats.innermost[junctionAtEnd[2 * move + 1]],
      ];
      while (inner !== outer) {
        if (inner < outer) [inner, outer] = [outer, inner];
        crossing[inner].push(move);
        inner = moats.parent[inner];
      }
    }
    return crossing.map((border) => {
      for (const move of border) relaxation.countDeadheads(move, 1);
      return relaxation.atLeast(1);
    });
  }

  /** The deadheads across the border of `junctions`. If the set is odd, they exceed those committed. */
  cutAround(junctions: number[]): Constraint {
    const { isInside, junctionAtEnd } = this;
    const { start, items } = this.moveEnds;
    const committedStreets = new Set<number>();
    for (const junction of junctions) isInside[junction] = 1;
    for (const junction of junctions) {
      for (let at = start[junction]; at < start[junction + 1]; at++) {
        if (isInside[junctionAtEnd[items[at] ^ 1]]) continue;
        this.relaxation.countDeadheads(items[at] >> 1, 1);
        const street = this.relaxation.moves.streetOf(items[at] >> 1);
        if (this.committed.has(street)) committedStreets.add(street);
      }
    }
    for (const junction of junctions) isInside[junction] = 0;
    let least = 1;
    for (const street of committedStreets) least += this.committed.get(street)!;
    return this.relaxation.atLeast(least);
  }

  isOdd(junction: number): boolean {
    return this.odd[junction] === 1;
  }

  /** The method of Padberg and Rao: a least odd cut is among the cuts of a Gomory-Hu tree. */
  separate(): Constraint[] {
    const support = this.supportGraph();
    const { clusterCount, clusterOf, ends } = support;
    const isOdd = new Uint8Array(clusterCount);
    for (let junction = 0; junction < clusterOf.length; junction++)
      isOdd[clusterOf[junction]] ^= this.odd[junction];
    for (const [street, count] of this.committed) {
      for (const junction of this.relaxation.moves.endsOfStreet(street))
        isOdd[clusterOf[junction]] ^= count & 1;
    }
    const parts = new UnionFind(clusterCount);
    for (let end = 0; end < ends.length; end += 2) parts.union(ends[end], ends[end + 1]);
    const clustersOfPart = groupByKey(clusterCount, parts.labels());

    const tree = new CutTree(support.thinCuts(), clusterCount);
    const cuts: Constraint[] = [];
    for (let part = 0; part < clusterCount; part++) {
      const size = clustersOfPart.start[part + 1] - clustersOfPart.start[part];
      if (size === 0 || (size === 1 && !isOdd[part])) continue;
      for (const clusters of tree.oddSides(itemsOf(clustersOfPart, part), isOdd))
        cuts.push(this.cutAround(support.nodesOf(clusters)));
    }
    return cuts;
  }

  private supportGraph(): SupportGraph {
    const { moves, deadheads } = this.relaxation;
    const { junctionCount } = moves;
    const spare = new Map<number, number>();
    for (let move = 0; move < moves.moveCount; move++) {
      if (deadheads[move] < 1e-6 || this.junctionAtEnd[2 * move] < 0) continue;
      const street = moves.streetOf(move);
      spare.set(
        street,
        deadheads[move] + (spare.get(street) ?? -(this.committed.get(street) ?? 0)),
      );
    }
    const clusters = new UnionFind(junctionCount);
    for (const [street, amount] of spare)
      if (amount >= ENOUGH) clusters.union(...moves.endsOfStreet(street));
    const support = new SupportGraph(junctionCount, clusters);
    for (const [street, amount] of spare) support.addEdge(...moves.endsOfStreet(street), amount);
    return support;
  }
}

/** Gusfield's Gomory-Hu tree, built for one connected part at a time. */
class CutTree {
  private readonly parent: Int32Array;
  /** Node → 1 if the cut between it and its parent is thin. */
  private readonly isThin: Uint8Array;
  private readonly isSink: Uint8Array;

  constructor(
    private readonly cuts: ThinCuts,
    nodeCount: number,
  ) {
    this.parent = new Int32Array(nodeCount);
    this.isThin = new Uint8Array(nodeCount);
    this.isSink = new Uint8Array(nodeCount);
  }

  /** Sets with a thin border and an odd number of odd nodes. */
  oddSides(part: Int32Array, isOdd: Uint8Array): number[][] {
    const total = part.reduce((parity, node) => parity ^ isOdd[node], 0);
    if (total === 1) return [Array.from(part)];
    this.build(part);
    // In this order each subtree is one stretch.
    const children = new Map<number, number[]>();
    for (const node of part) children.set(node, []);
    for (const node of part.subarray(1)) children.get(this.parent[node])!.push(node);
    const order: number[] = [];
    for (const pending = [part[0]]; pending.length > 0;) {
      order.push(pending.pop()!);
      for (const child of children.get(order[order.length - 1])!) pending.push(child);
    }

    const sides: number[][] = [];
    const subtrees = new Map(order.map((node) => [node, { size: 1, parity: isOdd[node] }]));
    for (let at = order.length - 1; at > 0; at--) {
      const { size, parity } = subtrees.get(order[at])!;
      const above = subtrees.get(this.parent[order[at]])!;
      above.size += size;
      above.parity ^= parity;
      if (!parity || !this.isThin[order[at]]) continue;
      sides.push(2 * size <= order.length ? order.slice(at, at + size) : order.toSpliced(at, size));
    }
    return sides;
  }

  private build(part: Int32Array): void {
    const { parent, isThin, isSink } = this;
    const [root] = part;
    for (const node of part) parent[node] = root;
    for (const source of part.subarray(1)) {
      const sink = parent[source];
      isSink[sink] = 1;
      const side = this.cuts.find([source], isSink, ENOUGH);
      isSink[sink] = 0;
      if (!side) continue;
      isThin[source] = 1;
      for (const node of side)
        if (node !== source && node !== root && parent[node] === sink) parent[node] = source;
      if (sink === root || !side.includes(parent[sink])) continue;
      parent[source] = parent[sink];
      parent[sink] = source;
      isThin[source] = isThin[sink];
      isThin[sink] = 1;
    }
  }
}
