import type { Random } from '../../../common/random.js';
import type { Model } from '../model/model.js';
import { Directions } from './directions.js';
import { WAITING, type Draft } from './draft.js';
import { Exchanges } from './exchanges.js';
import { Inserter } from './inserter.js';
import { dropNeedlessRefills, resiteRefills, withBestRefills } from './refills.js';
import type { Route } from './route.js';
import { Ruin } from './ruin.js';
import { compareLists, weightOfJob } from './standing.js';

const BLINK_RATE = 0.01;
/** With few jobs, greedy insertion would otherwise rebuild the same few plans for ever. */
const FEW_JOBS = 20;
const FEW_JOBS_BLINK_RATE = 0.15;
/** In mean jobs: how much choosing directions anew may still save on a rebuilt plan. */
const DIRECTION_MARGIN = 1;
const DIRECTION_REACH = 3;
const WHOLE_ROUTE_SIZE = 30;
/** Up to this many waiting jobs, the search takes it that all might fit. */
const FEW_WAITING = 12;
const ABSENCE_GROWTH = 0.01;

/** Makes one random change to a draft, and keeps it if it costs less than a given slack. */
export class Stepper {
  private readonly model: Model;
  private readonly ruin: Ruin;
  private readonly inserter: Inserter;
  private readonly exchanges: Exchanges;
  private readonly directions: Directions;
  /** Job → how bad it is to leave it out. It grows as a job waits, so that another takes its turn. */
  private readonly absence: Float64Array;
  private readonly absenceChange: Float64Array;
  private readonly noChange: Float64Array;
  private readonly sortKey: Float64Array;

  constructor(
    private readonly draft: Draft,
    private readonly random: Random,
  ) {
    const model = (this.model = draft.model);
    this.ruin = new Ruin(draft, random);
    this.inserter = new Inserter(draft, random);
    this.inserter.blinkRate = model.jobs.length < FEW_JOBS ? FEW_JOBS_BLINK_RATE : BLINK_RATE;
    this.exchanges = new Exchanges(draft, random);
    this.directions = new Directions(model);
    this.absence = model.work.map((_, job) => weightOfJob(model, job));
    this.absenceChange = new Float64Array(model.classCount);
    this.noChange = new Float64Array(model.classCount);
    this.sortKey = new Float64Array(model.jobCount);
  }

  exchange(job: number, slack: number): boolean {
    const limit = this.draft.score + slack;
    if (!this.exchanges.tryAt(job, slack)) return false;
    return this.conclude(this.isAllowed() && this.draft.score < limit, []);
  }

  swapVehicles(first: Route, second: Route, slack: number): boolean {
    const { draft, model } = this;
    const limit = draft.score + slack;
    if (first.vehicle === second.vehicle || !this.exchanges.swapVehicles(first, second))
      return false;
    for (const route of [first, second]) {
      if (model.hasRefills)
        draft.rewrite(route, withBestRefills(model, route.vehicle, route.slice()));
      if (route.cost < Infinity) this.directions.improve(route, 1, route.size - 2);
      route.measure();
      draft.update(route);
    }
    return this.conclude(this.isAllowed() && draft.score < limit, []);
  }

  replaceRefills(route: Route, slack: number): boolean {
    const limit = this.draft.score + slack;
    this.draft.rewrite(route, withBestRefills(this.model, route.vehicle, route.slice()));
    return this.conclude(this.isAllowed() && this.draft.score < limit, []);
  }

  /** Ruins the plan around `seed`, and around `second` if that is a job, and rebuilds it greedily. */
  rebuild(seed: number, second: number, slack: number): boolean {
    const { draft, ruin } = this;
    const limit = draft.score + slack;
    const mayLeaveOut = draft.waiting.length > 0;
    const giveUpAt = mayLeaveOut ? Infinity : limit + DIRECTION_MARGIN * this.model.meanWork;
    ruin.around(seed, second);
    for (const job of this.inRandomOrder(ruin.jobs, mayLeaveOut)) {
      if (!this.inserter.insert(job, giveUpAt - draft.score) && !mayLeaveOut)
        return this.conclude(false, ruin.waited);
    }
    for (const route of draft.touched) this.settle(route);
    const leftOut = mayLeaveOut ? this.compareAbsence() : 0;
    const isWanted = leftOut < 0 || (leftOut === 0 && draft.score < limit);
    const isKept = this.conclude(isWanted && this.isAllowed(), ruin.waited);
    if (draft.waiting.length <= FEW_WAITING)
      for (const job of draft.waiting)
        this.absence[job] += ABSENCE_GROWTH * weightOfJob(this.model, job);
    return isKept;
  }

  private conclude(isKept: boolean, waited: readonly number[]): boolean {
    if (isKept) this.draft.commit();
    else this.draft.rollBack(waited);
    return isKept;
  }

  private isAllowed(): boolean {
    if (this.draft.routesLeft < 0) return false;
    const mayOverload = this.draft.prices.overload < Infinity;
    return this.draft.touched.every((route) => (mayOverload ? route.isLegal : route.isFeasible));
  }

  /** Negative if the rebuilt plan leaves out less, the most urgent class deciding. */
  private compareAbsence(): number {
    const { absenceChange, absence, ruin } = this;
    const { classOf } = this.model;
    absenceChange.fill(0);
    for (const job of ruin.jobs) {
      const change = +(this.draft.routeOf[job] === WAITING) - +ruin.waited.includes(job);
      absenceChange[classOf[job]] += change * absence[job];
    }
    return compareLists(absenceChange, this.noChange);
  }

  /** At random, the heaviest first, the farthest first or the nearest first. */
  private inRandomOrder(jobs: number[], urgentFirst: boolean): number[] {
    const { random, sortKey } = this;
    const { demand, work, soloCost, classOf } = this.model;
    const order = random.below(11);
    for (const job of jobs) {
      if (order < 4) sortKey[job] = random.next();
      else if (order < 8) sortKey[job] = -(demand[job] || work[job]);
      else sortKey[job] = order < 10 ? -soloCost[job] : soloCost[job];
    }
    // The lists are so short that insertion beats the built-in sort.
    for (let next = 1; next < jobs.length; next++) {
      const job = jobs[next];
      let at = next;
      for (; at > 0; at--) {
        const other = jobs[at - 1];
        const byClass = urgentFirst ? classOf[other] - classOf[job] : 0;
        if ((byClass || sortKey[other] - sortKey[job]) <= 0) break;
        jobs[at] = other;
      }
      jobs[at] = job;
    }
    return jobs;
  }

  /** Tidies a rebuilt route: its refills, and the directions around the jobs that were placed. */
  private settle(route: Route): void {
    const { model, draft } = this;
    if (model.hasRefills) {
      dropNeedlessRefills(model, route);
      resiteRefills(model, route);
      draft.update(route);
    }
    // The cheapest directions need not be the quickest, nor finish a class soonest.
    const costIsAll = !model.isTimed && model.finishWeights.length === 0;
    if (costIsAll || this.random.next() < 0.8) this.redirect(route);
    route.measure();
    draft.update(route, route.size);
  }

  private redirect(route: Route): void {
    const { routeOf, position } = this.draft;
    const last = route.size - 2;
    if (route.size <= WHOLE_ROUTE_SIZE) return this.directions.improve(route, 1, last);
    const placed = this.ruin.jobs.filter((job) => routeOf[job] === route.id);
    const positions = placed.map((job) => position[job]).sort((a, b) => a - b);
    for (let at = 0; at < positions.length; at++) {
      const from = Math.max(1, positions[at] - DIRECTION_REACH);
      while (at + 1 < positions.length && positions[at + 1] - positions[at] <= 2 * DIRECTION_REACH)
        at++;
      this.directions.improve(route, from, Math.min(last, positions[at] + DIRECTION_REACH));
    }
  }
}
