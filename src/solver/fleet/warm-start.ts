import { DEADHEAD } from '../problem.js';
import type { Budget } from './budget.js';
import { fittingStart, placeWaiting, withUnderway } from './build/fit.js';
import type { WarmStart } from './fleet-problem.js';
import type { Itinerary, Model } from './model/model.js';
import { Fit } from './model/vehicle.js';
import { Draft, draftData, WAITING } from './search/draft.js';
import { pressuresFor } from './search/pressures.js';
import { dropNeedlessRefills } from './search/refills.js';
import { routeOf, type Candidate } from './search/standing.js';
import { Stepper } from './search/stepper.js';
import type { Session } from './session.js';
import { sum } from './sum.js';

const STEPS_PER_CHANGE = 100;
/** In mean jobs: what moving a job to another vehicle must gain, and what any other change must. */
const MOVE_PRICE = 0.5;
const MIN_GAIN = 1;
/** When more of the jobs than this are affected, a new plan may be much better than the mended one. */
const SMALL_CHANGE_SHARE = 0.03;

/**
 * Keeps the earlier routes, and searches only around what has changed. `isSettled` is false when the
 * change is so large that a plan made from scratch is worth comparing.
 */
export function mendedPlan(
  session: Session,
  warmStart: WarmStart,
  budget: Budget,
): { plan: Candidate; isSettled: boolean } {
  const { model, random } = session;
  const { objective } = model.problem;
  const { itineraries, disturbed } = new Recall(model).read(warmStart);
  const counts = objective === 'fewest' ? model.countKinds(itineraries) : model.fleet;
  const homeOf = new Int32Array(model.jobCount).fill(-1);
  itineraries.forEach(({ visits }, id) =>
    model.visits.jobsOf(visits).forEach((job) => (homeOf[job] = id)),
  );
  const draft = new Draft(model, draftData(model, itineraries, counts), homeOf);
  draft.prices.pressures = pressuresFor(model, draft.routes, draft.standing, 0);
  draft.prices.move = MOVE_PRICE * model.meanWork;
  draft.reprice();

  const unservedBefore = new Set(warmStart.unserved);
  const isNew = (job: number): boolean => !unservedBefore.has(model.task[job]);
  const waited = [...draft.waiting];
  placeWaiting(session, draft);
  const changed = [
    ...disturbed,
    ...waited.filter((job) => isNew(job) || draft.routeOf[job] !== WAITING),
  ];

  const stepper = new Stepper(draft, random);
  for (let step = 0; step < STEPS_PER_CHANGE * changed.length && !budget.isSpent; step++) {
    const seed = random.pick(changed);
    const elsewhere = draft.routeOf[seed] === WAITING ? random.pick(model.jobs) : -1;
    stepper.rebuild(seed, elsewhere, -MIN_GAIN * model.meanWork);
    budget.spend(1);
  }

  const plan = { itineraries: draft.itineraries(), standing: draft.standing };
  const hasIdleVehicles = objective === 'longest' && plan.itineraries.length < sum(counts);
  const isSmall = changed.length <= SMALL_CHANGE_SHARE * model.jobs.length;
  return { plan, isSettled: isSmall && !hasIdleVehicles && !draft.waiting.some(isNew) };
}

/** Reads earlier walks as itineraries, and notes the jobs beside which they no longer hold. */
class Recall {
  private readonly disturbed: number[] = [];
  /** Task → its first pass that no route has yet. */
  private readonly nextJob: Int32Array;

  constructor(private readonly model: Model) {
    this.nextJob = new Int32Array(model.problem.tasks.length).fill(-1);
    for (let job = model.jobCount - 1; job >= 0; job--) this.nextJob[model.task[job]] = job;
  }

  read({ routes }: WarmStart): { itineraries: Itinerary[]; disturbed: number[] } {
    const { model } = this;
    const spares = model.fleet;
    const itineraries = routes
      .filter(({ kind }) => spares[kind]-- > 0)
      .map((route) => this.mended({ kind: route.kind, visits: this.visitsOf(route) }));
    return { itineraries: withUnderway(model, itineraries), disturbed: this.disturbed };
  }

  private mended({ kind, visits }: Itinerary): Itinerary {
    const { model } = this;
    const route = routeOf(model, { kind, visits });
    if (model.hasRefills) dropNeedlessRefills(model, route);
    if (route.isFeasible) return route.toItinerary();
    const services = visits.filter((visit) => model.visits.job[visit] >= 0);
    const classOf = (visit: number): number =>
      model.isStrict ? model.classOf[model.visits.job[visit]] : 0;
    const inOrder = services.toSorted((first, second) => classOf(first) - classOf(second));
    for (const [at, visit] of inOrder.entries())
      if (visit !== services[at]) this.disturbed.push(model.visits.job[visit]);
    return { kind, visits: fittingStart(model, model.vehicles[kind], inOrder) };
  }

  private visitsOf({ kind, walk, refills = [] }: WarmStart['routes'][number]): number[] {
    const { visits, problem, places } = this.model;
    const { graph } = problem;
    const vehicle = this.model.vehicles[kind];
    const kept: number[] = [];
    /** The cost of the earlier walk since the last visit kept; NaN once it breaks. */
    let driven = 0;
    const keep = (visit: number): void => {
      const last = kept.at(-1) ?? vehicle.start;
      // Without a record of the refills, their detours look like changes.
      const isChecked = refills.length > 0 || !this.model.hasRefills;
      if (isChecked && driven !== vehicle.link(last, visit))
        this.disturbed.push(...visits.jobsOf([last, visit]));
      kept.push(visit);
      driven = 0;
    };

    let previous = problem.kinds[kind].underway?.arrivedBy ?? -1;
    walk.arcs.forEach((arc, step) => {
      const node = previous < 0 ? vehicle.startNode : graph.head[previous];
      for (const { site } of refills.filter(({ afterSteps }) => afterSteps === step)) {
        const place = previous < 0 ? node : places.after[previous];
        const refill = visits.refills.find(
          (visit) => visits.subject[visit] === site && visits.entry[visit] === place,
        );
        if (refill === undefined || !this.model.hasRefills) continue;
        keep(refill);
        if (problem.refills![site].departures) previous = -1;
      }
      if (node !== graph.tail[arc]) driven = NaN;
      else if (previous >= 0) driven += graph.turnCost(previous, arc);
      const visit = this.claim(walk.tasks[step], arc, vehicle.fit);
      if (visit < 0) driven += graph.cost[arc];
      else keep(visit);
      previous = arc;
    });
    keep(vehicle.end);
    return kept.slice(0, -1);
  }

  /** The visit that serves the task's next pass along `arc`, or -1. */
  private claim(task: number, arc: number, fit: Uint8Array): number {
    const job = task === DEADHEAD ? -1 : this.nextJob[task];
    const visit = this.model.task[job] === task ? this.model.visits.along(job, arc) : -1;
    if (visit < 0 || fit[visit] !== Fit.Serves) return -1;
    this.nextJob[task]++;
    return visit;
  }
}
