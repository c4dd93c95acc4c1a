import type { Budget } from '../budget.js';
import type { Itinerary, Model } from '../model/model.js';
import { Fit, type Vehicle } from '../model/vehicle.js';
import { withBestRefills } from '../search/refills.js';
import type { Route } from '../search/route.js';
import { betterOf, routeOf, weightOfJob, type Candidate } from '../search/standing.js';
import type { Session } from '../session.js';
import { largest, sum } from '../sum.js';
import { Bisection, type Claim } from './bisection.js';
import { filledIn, fittingStart } from './fit.js';
import { NearestFirst } from './nearest-first.js';
import { MIN_STRETCH, resequenceAll } from './resequence.js';

const ROUND_MS_PER_JOB = 0.2;
const MAX_OVERBOOKING = 1.25;
const ROUNDS = 3;

/**
 * A plan that gives each vehicle a compact share of each layer of jobs. A job's weight is a guess at
 * its part of a route's cost. Each round routes the shares and corrects the weights by what they cost.
 */
export async function territoryPlan(
  session: Session,
  counts: number[],
  layers: number[][],
  budget: Budget,
  onPlan: (plan: Candidate) => void,
): Promise<Candidate> {
  const { model } = session;
  const trucks = model.vehicles.flatMap((vehicle) =>
    Array<Vehicle>(counts[vehicle.kind]).fill(vehicle),
  );
  const territories = new Territories(model, trucks, layers);
  const fitted = (itineraries: Itinerary[]): Candidate => {
    const parts = itineraries.map(({ kind, visits }) => ({
      kind,
      visits: fittingStart(model, model.vehicles[kind], visits),
    }));
    return filledIn(session, parts, counts);
  };

  const rough = territories.draw();
  let best = fitted(rough);
  onPlan(best);
  if (model.jobs.length < MIN_STRETCH * trucks.length) return best;

  territories.reweigh(rough);
  const affordable = budget.isCounted ? Infinity : Math.ceil(budget.msLeft / roundMs(model) - 0.5);
  const rounds = Math.min(trucks.length > 1 ? ROUNDS : 1, affordable);
  for (let round = 0; round < rounds && !budget.isSpent; round++) {
    const drawn = territories.draw();
    const routed = await resequenceAll(session, drawn, budget.part(1 / (rounds - round)));
    territories.reweigh(routed);

    best = betterOf(model, best, fitted(routed));
    onPlan(best);
  }
  return best;
}

/** About the least time that a round of drawing and routing takes. */
export function roundMs({ jobs }: Model): number {
  return ROUND_MS_PER_JOB * jobs.length;
}

/** Jobs of one layer that the same trucks can do. */
interface Group {
  layer: number;
  jobs: number[];
  trucks: number[];
}

class Territories {
  private readonly weights: Float64Array;
  private readonly bisection: Bisection;
  private readonly nearestFirst: NearestFirst;
  private readonly groups: Group[];

  constructor(
    private readonly model: Model,
    private readonly trucks: Vehicle[],
    private readonly layers: number[][],
  ) {
    this.weights = model.work.map((_, job) => weightOfJob(model, job));
    this.bisection = new Bisection(model, this.weights);
    this.nearestFirst = new NearestFirst(model);
    this.groups = layers.flatMap((jobs, layer) => this.groupsOf(jobs, layer));
  }

  /** One itinerary for each truck, without refills and heedless of its limits. */
  draw(): Itinerary[] {
    const { model, trucks, weights } = this;
    const shares = trucks.map(() => this.layers.map((): number[] => []));
    const loads = trucks.map(() => 0);
    const anchors = trucks.map(({ startNode }) => startNode);
    const limits = this.limits();
    this.groups.forEach((group, index) => {
      const amount = sum(group.jobs.map((job) => weights[job]));
      const quotas = levelOut(
        amount,
        group.trucks.map((truck) => ({ load: loads[truck], limit: limits[truck] })),
      );
      const jobs = this.nearestFitting(group.jobs, amount, sum(quotas));
      const claims = group.trucks.map((truck, at): Claim => ({
        quota: quotas[at],
        anchor: anchors[truck],
        jobs: [],
      }));
      this.bisection.share(
        jobs,
        claims.filter(({ quota }) => quota > 0),
        String(index),
      );
      group.trucks.forEach((truck, at) => {
        const { jobs } = claims[at];
        shares[truck][group.layer] = shares[truck][group.layer].concat(jobs);
        loads[truck] += sum(jobs.map((job) => weights[job]));
        if (jobs.length > 0) anchors[truck] = model.ends.tail[jobs[jobs.length >> 1]];
      });
    });
    return trucks.map((vehicle, truck) => ({
      kind: vehicle.kind,
      visits: this.nearestFirst.order(vehicle, shares[truck]),
    }));
  }

  reweigh(itineraries: Itinerary[]): void {
    const { model } = this;
    for (const { kind, visits } of itineraries)
      this.reweighRoute(
        routeOf(model, { kind, visits: withBestRefills(model, model.vehicles[kind], visits) }),
      );
  }

  /**
   * Makes the weights of a route's jobs of each class add up to what it spends on them. Half follows the
   * old weights, and half the deadhead beside each job, which tells where the costly streets are.
   */
  private reweighRoute({ visits, links, size }: Route): void {
    const { model, weights } = this;
    const layerOf = (job: number): number => (this.layers.length > 1 ? model.classOf[job] : 0);
    const jobAt = (at: number): number => model.visits.job[visits[at]];
    const linkAt = (gap: number): number =>
      jobAt(gap - 1) >= 0 && jobAt(gap) >= 0 ? links[gap] : 0;
    const nearbyCost = (at: number): number =>
      weightOfJob(model, jobAt(at)) + (linkAt(at) + linkAt(at + 1)) / 2;
    const totals = this.layers.map(() => ({ spent: 1, weight: 0, nearby: 0 }));
    for (let at = 1, [total] = totals; at < size; at++) {
      if (jobAt(at) >= 0) {
        total = totals[layerOf(jobAt(at))];
        total.weight += weights[jobAt(at)];
        total.nearby += nearbyCost(at);
      }
      total.spent += links[at] + model.visits.cost[visits[at]];
    }
    for (let at = 1; at < size; at++) {
      const job = jobAt(at);
      if (job < 0) continue;
      const { spent, weight, nearby } = totals[layerOf(job)];
      weights[job] = (spent * (weights[job] / weight + nearbyCost(at) / nearby)) / 2;
    }
  }

  /** When far too little fits, it is best spent near the depots. A small excess may be the weights' error. */
  private nearestFitting(jobs: number[], amount: number, room: number): number[] {
    if (amount <= MAX_OVERBOOKING * room) return jobs;
    const { soloCost } = this.model;
    const sorted = jobs.toSorted((first, second) => soloCost[first] - soloCost[second]);
    return sorted.filter((job) => (room -= this.weights[job]) >= 0);
  }

  /** The groups that the fewest trucks can do come first, so that the others can level the loads. */
  private groupsOf(jobs: number[], layer: number): Group[] {
    const kinds = [...new Set(this.trucks)];
    const groups = new Map<string, Group>();
    for (const job of jobs) {
      const able = kinds.filter((vehicle) => vehicle.fitFor(job) >= Fit.Carries);
      const key = able.length === kinds.length ? 'all' : able.map(({ kind }) => kind).join();
      if (!groups.has(key)) {
        const trucks = [...this.trucks.keys()].filter((truck) => able.includes(this.trucks[truck]));
        groups.set(key, { layer, jobs: [], trucks });
      }
      groups.get(key)!.jobs.push(job);
    }
    return [...groups.values()].sort((first, second) => first.trucks.length - second.trucks.length);
  }

  /** Truck → the weight that its shift and its load allow. */
  private limits(): number[] {
    const { jobs, visits, demand, isTimed, hasRefills } = this.model;
    const overJobs = (valueOf: (job: number) => number): number => sum(jobs.map(valueOf)) + 1;
    const costPerDuration = isTimed
      ? overJobs((job) => visits.cost[visits.firstOfJob[job]]) /
        overJobs((job) => visits.duration[visits.firstOfJob[job]])
      : 1;
    const weightPerDemand = overJobs((job) => this.weights[job]) / overJobs((job) => demand[job]);
    return this.trucks.map(({ shift, firstLoad }) =>
      Math.min(shift * costPerDuration, hasRefills ? Infinity : firstLoad * weightPerDemand),
    );
  }
}

/** Pours `amount` over the trucks so that their loads end level, as far as their limits allow. */
function levelOut(amount: number, trucks: { load: number; limit: number }[]): number[] {
  const quotasAt = (level: number): number[] =>
    trucks.map(({ load, limit }) => Math.max(0, Math.min(level, limit) - load));
  let [low, high] = [0, amount + largest(trucks.map(({ load }) => load))];
  for (let step = 0; step < 50; step++) {
    const level = (low + high) / 2;
    if (sum(quotasAt(level)) < amount) low = level;
    else high = level;
  }
  return quotasAt(high);
}
