import { groupBy } from '../../common/group-by.js';
import { nearestPoint } from '../../streets/geometry/lines.js';
import type { Position } from '../../streets/network.js';
import { arcOf } from '../geometry/junctions.js';
import type { Step } from '../plan.js';
import { exactSum, stepTimeS } from '../tours/sums.js';

/** A fix this near to its tour is on it. */
const ON_TOUR_M = 40;
/** The newest drives are matched a fix or two late, so a truck may be this many steps further. */
const STEPS_AHEAD = 3;
// Against 1 for a drive that is the tour's next step. So a crossing, or a street that the tour drives
// again later, does not make it skip, but a truck that keeps to a later part of its tour is followed.
const SKIPPED_STEP = 0.4;
const LONGEST_SKIP = 4.5;

export interface TourProgress {
  /** How many steps lie behind the truck. It may have skipped some of them. */
  doneSteps: number;
  doneM: number;
  /** The planned time from the start of the tour to where the truck is, with its waits. */
  plannedS: number;
  offRoute: boolean;
  /** As `doneSteps`, but going by the last fix where that lies further on than the matched drives. */
  reachedSteps: number;
}

/** How far along its tour a truck is, from the arcs that it has driven and its last position. */
export function tourProgress(steps: Step[], driven: number[], position: Position): TourProgress {
  const doneSteps = countDone(steps, driven);
  const near = [...steps.keys()]
    .slice(Math.max(0, doneSteps - 1), doneSteps + STEPS_AHEAD)
    .map((at) => ({ at, ...nearestPoint(steps[at].coordinates, position) }))
    .filter(({ distanceM }) => distanceM <= ON_TOUR_M);
  const current = near.find(({ at }) => at === doneSteps);
  const share = current ? Math.min(1, current.offsetM / steps[doneSteps].lengthM) : 0;
  const upToHere = (valueOf: (step: Step) => number): number =>
    exactSum(steps.slice(0, doneSteps), valueOf) +
    (current ? share * valueOf(steps[doneSteps]) : 0);
  const waitedS = exactSum(steps.slice(0, doneSteps + 1), (step) => step.waitS ?? 0);
  return {
    doneSteps,
    doneM: Math.round(upToHere(({ lengthM }) => lengthM)),
    plannedS: Math.round(upToHere(stepTimeS) + waitedS),
    offRoute: near.length === 0 && doneSteps < steps.length,
    reachedSteps: Math.max(doneSteps, near.at(0)?.at ?? 0),
  };
}

/** Lays the drives onto the steps in order, so that most agree and few steps are skipped. */
function countDone(steps: Step[], driven: number[]): number {
  const stepsOn = groupBy(steps.keys(), (at) => arcOf(steps[at].segmentId, steps[at].reversed));
  let readings = [{ done: 0, score: 0 }];
  for (const arc of driven) {
    const advanced = (stepsOn.get(arc) ?? []).map((at) => {
      const scores = readings
        .filter(({ done }) => done <= at)
        .map(({ done, score }) => score + 1 - Math.min(LONGEST_SKIP, SKIPPED_STEP * (at - done)));
      return { done: at + 1, score: Math.max(...scores) };
    });
    const all = [...readings, ...advanced].sort((a, b) => b.score - a.score || a.done - b.done);
    readings = all.filter(
      ({ done, score }, at) =>
        score > all[0].score - 2 * LONGEST_SKIP &&
        all.findIndex((other) => other.done === done) === at,
    );
  }
  return readings[0].done;
}
