import type { Model } from '../model/model.js';
import { sum } from '../sum.js';

const POLES_TRIED = 4;
/** Stands for the distance to another island. */
const FAR = 1e15;

/** A vehicle's claim on a set of jobs. */
export interface Claim {
  /** In proportion to the other claims. */
  quota: number;
  /** The node that its share should lie near. */
  anchor: number;
  /** Receives the share. */
  jobs: number[];
}

/** Distances from one pole, in the order of the jobs and of the claims. */
interface Distances {
  pole: number;
  toJobs: number[];
  toClaims: number[];
}

/**
 * Shares jobs out by cutting them in two, again and again. Each cut runs midway between two far-apart
 * poles, those that give the shortest border. The poles are remembered, so that sharing the same jobs
 * out with other weights moves the borders but keeps the layout.
 */
export class Bisection {
  private readonly polesOfCut = new Map<string, number[]>();
  /** Job → 1 while it is on the far side of the cut in hand. */
  private readonly side: Uint8Array;

  constructor(
    private readonly model: Model,
    private readonly weights: Float64Array,
  ) {
    this.side = new Uint8Array(model.jobCount);
  }

  share(jobs: number[], claims: Claim[], cutName: string): void {
    if (claims.length === 1) claims[0].jobs = jobs;
    if (claims.length <= 1 || jobs.length === 0) return;
    const poles =
      this.polesOfCut.get(cutName)?.map((pole) => this.distances(pole, jobs, claims)) ??
      this.spreadPoles(jobs, claims);
    const cuts = poles.flatMap((first, index) =>
      poles.slice(index + 1).map((second) => this.cut(jobs, claims, first, second)),
    );
    const best = cuts.reduce((kept, other) => (other.border < kept.border ? other : kept));
    this.polesOfCut.set(cutName, best.poles);
    best.sides.forEach((side, index) => this.share(side.jobs, side.claims, `${cutName}/${index}`));
  }

  /** Each pole is the job farthest from those before it. */
  private spreadPoles(jobs: number[], claims: Claim[]): Distances[] {
    const { tail } = this.model.ends;
    const poles: Distances[] = [];
    let clearance = this.distances(tail[jobs[0]], jobs, claims).toJobs;
    while (poles.length < POLES_TRIED) {
      const farthest = clearance.reduce(
        (best, value, at) => (value > clearance[best] ? at : best),
        0,
      );
      const pole = this.distances(tail[jobs[farthest]], jobs, claims);
      clearance = pole.toJobs.map((value, at) =>
        poles.length > 0 ? Math.min(value, clearance[at]) : value,
      );
      poles.push(pole);
    }
    return poles;
  }

  private distances(pole: number, jobs: number[], claims: Claim[]): Distances {
    const { streets, ends } = this.model;
    streets.startFrom([pole]);
    const distanceTo = (node: number): number => {
      while (streets.next(streets.distance[node]) >= 0);
      return Math.min(FAR, streets.distance[node]);
    };
    const anchorsDiffer = claims.some(({ anchor }) => anchor !== claims[0].anchor);
    return {
      pole,
      toJobs: jobs.map((job) => (distanceTo(ends.tail[job]) + distanceTo(ends.head[job])) / 2),
      toClaims: claims.map(({ anchor }) => (anchorsDiffer ? distanceTo(anchor) : 0)),
    };
  }

  private cut(
    jobs: number[],
    claims: Claim[],
    first: Distances,
    second: Distances,
  ): { sides: { jobs: number[]; claims: Claim[] }[]; poles: number[]; border: number } {
    const { weights } = this;
    const sortedJobs = fromPoleToPole(jobs, first.toJobs, second.toJobs);
    const sortedClaims = fromPoleToPole(claims, first.toClaims, second.toClaims);
    const nearClaims = sortedClaims.splice(0, claims.length >> 1);
    const share = sum(nearClaims.map(({ quota }) => quota)) / sum(claims.map(({ quota }) => quota));
    let wanted = share * sum(jobs.map((job) => weights[job]));
    let count = 0;
    while (count < jobs.length && wanted >= weights[sortedJobs[count]] / 2)
      wanted -= weights[sortedJobs[count++]];
    const nearJobs = sortedJobs.splice(0, count);
    return {
      sides: [
        { jobs: nearJobs, claims: nearClaims },
        { jobs: sortedJobs, claims: sortedClaims },
      ],
      poles: [first.pole, second.pole],
      border: this.bondsBetween(nearJobs, sortedJobs),
    };
  }

  private bondsBetween(first: number[], second: number[]): number {
    const { start, items } = this.model.bonds;
    let bonds = 0;
    for (const job of second) this.side[job] = 1;
    for (const job of first)
      for (let at = start[job]; at < start[job + 1]; at++) bonds += this.side[items[at]];
    for (const job of second) this.side[job] = 0;
    return bonds;
  }
}

function fromPoleToPole<Item>(items: Item[], toFirst: number[], toSecond: number[]): Item[] {
  const key = toFirst.map((distance, at) => distance - toSecond[at]);
  return [...items.keys()].sort((a, b) => key[a] - key[b]).map((at) => items[at]);
}
