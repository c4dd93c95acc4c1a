import { groupBy } from '../../common/group-by.js';
import type { Segment } from '../../streets/network.js';
import { resolveConditions, type JobRequest } from '../job/conditions.js';
import { tasksOf, type Task } from '../job/tasks.js';
import type { Plan, Step } from '../plan.js';
import { stepStartsS } from '../tours/sums.js';

/** One pass that a job asks for. Of the newest `count` drives along `arcs`, the one at `rank` serves it. */
export interface RequiredPass {
  segment: Segment;
  side: Step['side'];
  priority: number | null;
  arcs: number[];
  /** Counts from 0, oldest first. */
  rank: number;
  count: number;
}

/** All passes of the shift, whether `plan` is its first plan or a re-plan, and whether it serves them or not. */
export function requiredPasses(request: JobRequest, plan: Plan): RequiredPass[] {
  // A fix cannot tell the curbs of a one-way street apart, so they count as served in the planned order.
  const timed = plan.tours.flatMap((tour) => {
    const startsS = stepStartsS(tour.steps, tour.elapsedS);
    return tour.steps.map(({ segmentId, side }, at) => ({ segmentId, side, startS: startsS[at] }));
  });
  const planned = [...(plan.carried?.served ?? []), ...timed.sort((a, b) => a.startS - b.startS)];
  const firstSide = new Map(
    planned
      .filter(({ side }) => side)
      .reverse()
      .map(({ segmentId, side }) => [segmentId, side]),
  );
  const isFirst = ({ segment, side }: Task): number => +(side === firstSide.get(segment.id));

  const bySegment = groupBy(
    tasksOf(resolveConditions(request).conditions),
    (task) => task.segment.id,
  );
  return [...bySegment.values()].flatMap((tasks) => {
    const passes = tasks
      .sort((a, b) => isFirst(b) - isFirst(a))
      .flatMap((task) => Array<Task>(task.passes).fill(task));
    return passes.map(({ segment, side, priority, arcs }, at) => {
      // A centre lane, which either direction serves, comes after the lanes that have their own.
      const competes = (other: Task): boolean => other.arcs.every((arc) => arcs.includes(arc));
      const [rank, count] = [passes.slice(0, at), passes].map(
        (some) => some.filter(competes).length,
      );
      return { segment, side, priority, arcs, rank, count };
    });
  });
}
