import { Random } from '../../../common/random.js';
import { FleetRelaxation } from './fleet-relaxation.js';
import type { OneWalk } from './one-walk.js';
import type { TripLimits } from './region.js';
import { fitsWithin, longestRouteOf, workOfFit, type Sample } from './sample.js';

/** Each time the bound stalls, the supposed limit keeps this share of its distance from the bound. */
const LIMIT_STEP = 0.6;
const CLOSEST_LIMIT = 0.01;

export interface ProofInput {
  walk: OneWalk;
  limits: TripLimits;
  /** Under the objective `longest`: how many vehicles share the work. */
  vehicleCount?: number;
  sample?: Sample;
  seed: number;
  cells: BigInt64Array;
}

/** What the search and the proof tell each other, in memory that their threads share. */
export class ProofNews {
  constructor(readonly cells: BigInt64Array = new BigInt64Array(new SharedArrayBuffer(16))) {}

  /** A lower bound on the sum of the routes; under `longest`, on the longest route times the vehicles. */
  get bound(): number {
    return Number(Atomics.load(this.cells, 0));
  }

  offerBound(bound: number): void {
    if (bound > this.bound) Atomics.store(this.cells, 0, BigInt(bound));
  }

  /** The longest route of the best plan so far. */
  get longest(): number {
    return Number(Atomics.load(this.cells, 1)) || Infinity;
  }

  offerLongest(longest: number): void {
    if (longest < this.longest) Atomics.store(this.cells, 1, BigInt(Math.ceil(longest)));
  }
}

/** Raises the bound until it stalls, and yields the work done so far at each pause. */
export function* prove(input: ProofInput): Generator<number> {
  const { sample, vehicleCount } = input;
  const news = new ProofNews(input.cells);
  let work = 0;
  for (work of proveByRelaxation(input, news)) yield work;
  if (!sample || !vehicleCount) return;
  // Bisects for the shortest limit within which the sample fits.
  let fits = longestRouteOf(sample);
  for (;;) {
    const least = Math.ceil(news.bound / vehicleCount);
    fits = Math.min(fits, news.longest);
    if (least >= fits) return;
    const limit = Math.floor((least + fits) / 2);
    if (fitsWithin(sample, vehicleCount, limit)) fits = limit;
    else news.offerBound(vehicleCount * (limit + 1));
    yield (work += workOfFit(sample));
  }
}

/**
 * The shorter the routes, the more of them must drive out to far streets. So under `longest` it supposes
 * that none is above some limit. Then either the best plan is above the limit, or the relaxation holds.
 */
function* proveByRelaxation(
  { walk, limits, vehicleCount, seed }: ProofInput,
  news: ProofNews,
): Generator<number> {
  const hear = (): void => {
    if (vehicleCount) limits.longest = Math.min(limits.longest, news.longest);
  };
  const tell = (): void => {
    const aboveLimit = vehicleCount ? vehicleCount * (limits.longest + 1) : Infinity;
    news.offerBound(Math.min(relaxation.bound, aboveLimit));
  };
  hear();
  const relaxation = new FleetRelaxation(walk, limits, new Random(seed));
  for (;;) {
    const steps = relaxation.tighten();
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      tell();
      yield relaxation.work;
      hear();
    }
    tell();
    if (!step.value || !vehicleCount) return;
    const least = relaxation.bound / vehicleCount;
    const room = Math.min(limits.longest - least, least);
    if (room <= Math.max(1, CLOSEST_LIMIT * least)) return;
    limits.longest = Math.floor(least + LIMIT_STEP * room);
  }
}
