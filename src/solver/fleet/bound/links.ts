import { groupByKey, itemsOf, type Adjacency } from '../../graph/adjacency.js';
import { Numbering } from '../../graph/numbering.js';
import type { Relaxation } from '../../postman/exact/relaxation.js';
import type { OneWalk } from './one-walk.js';

/** Stands for the hub and all other added nodes, and lies in no region. */
export const OUTSIDE = 0;

/** A relaxation seen as an undirected graph: one link for each pair of junctions, whatever the stage or turn. */
export class Links {
  readonly nodeCount: number;
  /** Node → the node of the fleet's graph. */
  readonly fleetNode: number[];
  /** Link `l` joins `ends[2l]` and `ends[2l + 1]`. */
  readonly ends: number[] = [];
  /** Node → the ends that lie at it. */
  readonly endsAt: Adjacency;
  /** By link: its required passes, and their demand and work. */
  readonly passes: number[] = [];
  readonly demand: number[] = [];
  readonly work: number[] = [];
  /** By node: the same for the passes that begin and end at it. */
  readonly loopPasses: Float64Array;
  readonly loopDemand: Float64Array;
  readonly loopWork: Float64Array;
  /** Link → how often it is driven, and the least reduced cost of one more drive, as of `read`. */
  readonly drives: Float64Array;
  readonly reducedCost: Float64Array;
  /** Link → the moves on which it can be deadheaded. */
  readonly movesOf: Adjacency;

  constructor(
    private readonly relaxation: Relaxation,
    { nodeOf, demands, extras }: OneWalk,
  ) {
    const { moves, columnOfMove } = relaxation;
    const nodes = new Numbering(nodeOf.length + 1);
    nodes.numberOf(0);
    const nodeOfJunction = moves.nodeOfJunction.map((node) => nodes.numberOf(nodeOf[node] + 1));
    this.fleetNode = nodes.items.map((node) => node - 1);
    this.nodeCount = nodes.items.length;
    const linkOfPair = new Map<number, number>();
    const linkOf = (move: number): number => {
      const from = nodeOfJunction[moves.fromJunction(move)];
      const to = nodeOfJunction[moves.toJunction(move)];
      if (from === to) return -1;
      const pair = Math.min(from, to) * this.nodeCount + Math.max(from, to);
      if (!linkOfPair.has(pair)) {
        linkOfPair.set(pair, linkOfPair.size);
        this.ends.push(from, to);
        for (const sums of [this.passes, this.demand, this.work]) sums.push(0);
      }
      return linkOfPair.get(pair)!;
    };

    [this.loopPasses, this.loopDemand, this.loopWork] = [0, 1, 2].map(
      () => new Float64Array(this.nodeCount),
    );
    demands.forEach((demand, task) => {
      const options = moves.optionMove.subarray(
        moves.firstOption[task],
        moves.firstOption[task + 1],
      );
      const work = extras[task] + Math.min(...Array.from(options, (move) => moves.cost[move]));
      const link = linkOf(options[0]);
      const at = link < 0 ? nodeOfJunction[moves.fromJunction(options[0])] : link;
      (link < 0 ? this.loopPasses : this.passes)[at] += moves.passes[task];
      (link < 0 ? this.loopDemand : this.demand)[at] += moves.passes[task] * demand;
      (link < 0 ? this.loopWork : this.work)[at] += moves.passes[task] * work;
    });
    const linkOfMove = columnOfMove.map((column, move) => (column < 0 ? -1 : linkOf(move)));
    this.movesOf = groupByKey(linkOfPair.size, linkOfMove);
    this.endsAt = groupByKey(this.nodeCount, this.ends);
    this.drives = Float64Array.from(this.passes);
    this.reducedCost = new Float64Array(linkOfPair.size);
  }

  neighboursOf(node: number): number[] {
    return Array.from(itemsOf(this.endsAt, node), (end) => this.ends[end ^ 1]);
  }

  /** Takes over the relaxation's present solution. */
  read(): void {
    const { deadheads, columnOfMove, reducedCost } = this.relaxation;
    const { start, items } = this.movesOf;
    for (let link = 0; link < this.drives.length; link++) {
      this.drives[link] = this.passes[link];
      this.reducedCost[link] = Infinity;
      for (let at = start[link]; at < start[link + 1]; at++) {
        this.drives[link] += deadheads[items[at]];
        const own = Math.max(0, reducedCost[columnOfMove[items[at]]]);
        this.reducedCost[link] = Math.min(this.reducedCost[link], own);
      }
    }
  }
}
