import type { Model } from '../model/model.js';
import { sum } from '../sum.js';

const POLES_TRIED = 4;
/** Stands for the distance to another island. */
const FAR = 1e15;

/** A vehicle's claim on a set of passes. */
export interface Claim {
  /** In proportion to the other claims. */
  quota: number;
  /** The node that its share should lie near. */
  anchor: number;
  /** Receives the share. */
  passes: number[];
}

/** Distances from one pole, in the order of the passes and of the claims. */
interface Distances {
  pole: number;
  toPasses: number[];
  toClaims: number[];
}

/**
 * Shares passes out by cutting them in two, again and again. Each cut runs midway between two far-apart
 * poles, those that give the shortest border. The poles are remembered, so that sharing the same passes
 * out with other weights moves the borders but keeps the layout.
 */
export class Bisection {
  private readonly polesOfCut = new Map<string, number[]>();
  /** Pass → 1 while it is on the far side of the cut in hand. */
  private readonly side: Uint8Array;

  constructor(
    private readonly model: Model,
    private readonly weights: Float64Array,
  ) {
    this.side = new Uint8Array(model.passCount);
  }

  share(passes: number[], claims: Claim[], cutName: string): void {
    if (claims.length === 1) claims[0].passes = passes;
    if (claims.length <= 1 || passes.length === 0) return;
    const poles =
      this.polesOfCut.get(cutName)?.map((pole) => this.distances(pole, passes, claims)) ??
      this.spreadPoles(passes, claims);
    const cuts = poles.flatMap((first, index) =>
      poles.slice(index + 1).map((second) => this.cut(passes, claims, first, second)),
    );
    const best = cuts.reduce((kept, other) => (other.border < kept.border ? other : kept));
    this.polesOfCut.set(cutName, best.poles);
    best.sides.forEach((side, index) =>
      this.share(side.passes, side.claims, `${cutName}/${index}`),
    );
  }

  /** Each pole is the pass farthest from those before it. */
  private spreadPoles(passes: number[], claims: Claim[]): Distances[] {
    const { tail } = this.model.ends;
    const poles: Distances[] = [];
    let clearance = this.distances(tail[passes[0]], passes, claims).toPasses;
    while (poles.length < POLES_TRIED) {
      const farthest = clearance.reduce(
        (best, value, at) => (value > clearance[best] ? at : best),
        0,
      );
      const pole = this.distances(tail[passes[farthest]], passes, claims);
      clearance = pole.toPasses.map((value, at) =>
        poles.length > 0 ? Math.min(value, clearance[at]) : value,
      );
      poles.push(pole);
    }
    return poles;
  }

  private distances(pole: number, passes: number[], claims: Claim[]): Distances {
    const { streets, ends } = this.model;
    streets.startFrom([pole]);
    const distanceTo = (node: number): number => {
      while (streets.next(streets.distance[node]) >= 0);
      return Math.min(FAR, streets.distance[node]);
    };
    const anchorsDiffer = claims.some(({ anchor }) => anchor !== claims[0].anchor);
    return {
      pole,
      toPasses: passes.map(
        (pass) => (distanceTo(ends.tail[pass]) + distanceTo(ends.head[pass])) / 2,
      ),
      toClaims: claims.map(({ anchor }) => (anchorsDiffer ? distanceTo(anchor) : 0)),
    };
  }

  private cut(
    passes: number[],
    claims: Claim[],
    first: Distances,
    second: Distances,
  ): { sides: { passes: number[]; claims: Claim[] }[]; poles: number[]; border: number } {
    const { weights } = this;
    const sortedPasses = fromPoleToPole(passes, first.toPasses, second.toPasses);
    const sortedClaims = fromPoleToPole(claims, first.toClaims, second.toClaims);
    const nearClaims = sortedClaims.splice(0, claims.length >> 1);
    const share = sum(nearClaims.map(({ quota }) => quota)) / sum(claims.map(({ quota }) => quota));
    let wanted = share * sum(passes.map((pass) => weights[pass]));
    let count = 0;
    while (count < passes.length && wanted >= weights[sortedPasses[count]] / 2)
      wanted -= weights[sortedPasses[count++]];
    const nearPasses = sortedPasses.splice(0, count);
    return {
      sides: [
        { passes: nearPasses, claims: nearClaims },
        { passes: sortedPasses, claims: sortedClaims },
      ],
      poles: [first.pole, second.pole],
      border: this.pairsBetween(nearPasses, sortedPasses),
    };
  }

  private pairsBetween(first: number[], second: number[]): number {
    const { start, items } = this.model.closePairs;
    let pairs = 0;
    for (const pass of second) this.side[pass] = 1;
    for (const pass of first)
      for (let at = start[pass]; at < start[pass + 1]; at++) pairs += this.side[items[at]];
    for (const pass of second) this.side[pass] = 0;
    return pairs;
  }
}

function fromPoleToPole<Item>(items: Item[], toFirst: number[], toSecond: number[]): Item[] {
  const key = toFirst.map((distance, at) => distance - toSecond[at]);
  return [...items.keys()].sort((a, b) => key[a] - key[b]).map((at) => items[at]);
}
