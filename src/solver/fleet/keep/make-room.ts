import { fittingStart } from '../build/fit.js';
import type { Model } from '../model/model.js';
import { WAITING } from '../search/assignment.js';
import type { DraftPlan } from '../search/draft-plan.js';
import { Inserter } from '../search/inserter.js';
import { compareLists } from '../search/objectives.js';
import { dropNeedlessRefills } from '../search/refills.js';
import type { Route } from '../search/route.js';
import type { Session } from '../session.js';
import type { Mending } from '../warm-start.js';

/**
 * Lets waiting passes take the place of less urgent ones. If new work that only some vehicles may do
 * still waits, those vehicles also hand work of the same class on to the others. The search alone
 * exchanges a few passes at a time, and would not get through a whole zone.
 */
export function makeRoom({ model, random }: Session, { draft, isNew }: Mending): void {
  const room = new Room(model, draft, new Inserter(draft, random));
  const isRestricted = (pass: number): boolean =>
    model.vehicles.some((vehicle) => !vehicle.canDo(pass));
  model.classes.forEach((_, rank) => {
    const waiting = (): number[] =>
      draft.assignment.waiting.filter((pass) => model.classOf[pass] === rank);
    const isLessUrgent = (pass: number): boolean => model.classOf[pass] > rank;
    room.keepIfLessWaits(() => room.place(waiting(), isLessUrgent));

    const restricted = waiting().filter((pass) => isNew(pass) && isRestricted(pass));
    if (restricted.length === 0) return;
    const mayGo = (pass: number): boolean =>
      isLessUrgent(pass) || (model.classOf[pass] === rank && !isRestricted(pass));
    room.keepIfLessWaits(() => {
      room.place(restricted, mayGo);
      room.place(waiting(), isLessUrgent);
    });
  });
}

class Room {
  constructor(
    private readonly model: Model,
    private readonly draft: DraftPlan,
    private readonly inserter: Inserter,
  ) {}

  keepIfLessWaits(change: () => void): void {
    const { draft } = this;
    const [waited, missed] = [[...draft.assignment.waiting], [...draft.assignment.missing]];
    change();
    draft.keepIf(compareLists(draft.assignment.missing, missed) < 0, waited);
  }

  /** Places `passes` as if those that `mayGo` were not there. Each route then ends with as many of its own as fit. */
  place(passes: number[], mayGo: (pass: number) => boolean): void {
    if (passes.length === 0) return;
    const { model, draft } = this;
    const { routeOf } = draft.assignment;
    const cuts = draft.routes.flatMap((route) => this.cut(route, mayGo) ?? []);
    const nearestFirst = passes.toSorted((a, b) => model.solo.cost[a] - model.solo.cost[b]);
    for (const pass of nearestFirst) this.inserter.insert(pass);

    const takers = new Set(passes.map((pass) => routeOf[pass]));
    takers.delete(WAITING);
    for (const { route, before, gone } of cuts) {
      if (!takers.has(route.id)) {
        draft.rewrite(route, before);
        continue;
      }
      const visits = fittingStart(route.vehicle, [...this.servicesOf(route), ...gone]);
      // With its refills placed anew, a route may lose a pass that it had room for.
      this.cut(route, () => true);
      draft.rewrite(route, visits);
    }
  }

  /** Takes passes out of a route, if it has any that are to go. */
  private cut(
    route: Route,
    goes: (pass: number) => boolean,
  ): { route: Route; before: number[]; gone: number[] } | undefined {
    const { draft } = this;
    const passOf = this.model.visits.pass;
    const before = route.toItinerary().visits;
    const gone = this.servicesOf(route).filter((visit) => goes(passOf[visit]));
    if (gone.length === 0) return undefined;
    for (const visit of gone) draft.takeOut(passOf[visit]);
    draft.change(route, () => route.dropMarked());
    draft.change(route, dropNeedlessRefills);
    return { route, before, gone };
  }

  private servicesOf(route: Route): number[] {
    return route.toItinerary().visits.filter((visit) => this.model.visits.pass[visit] >= 0);
  }
}
