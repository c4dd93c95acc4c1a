import { groupBy } from '../../common/group-by.js';
import { offsetM } from '../../streets/geometry/geodesy.js';
import { middleOf } from '../../streets/geometry/lines.js';
import { arcOf } from '../geometry/junctions.js';
import type { Step, TidinessFigures, Tour } from '../plan.js';
import { exactSum, stepStartsS } from './sums.js';

/** Residents notice a street that has been left for this long. */
export const LONG_PAUSE_S = 3600;
/** The side of the squares that stand for neighbourhoods. */
const AREA_M = 500;

interface Pass {
  tour: number;
  timeS: number;
  step: Step;
}

/** How the tours look to their drivers. `startSOf` tells when a tour begins. */
export function tidinessFiguresOf(
  tours: Tour[],
  startSOf: (tour: Tour) => number,
): TidinessFigures {
  const passes = tours.flatMap((tour) => passesOf(tour, startSOf(tour)));
  const streets = groupBy(passes, ({ step }) => step.segmentId);
  const areas = groupBy(passes, ({ tour, step }) => {
    const offset = offsetM(passes[0].step.coordinates[0], middleOf(step.coordinates).position);
    return [tour, step.priority, ...offset.map((metres) => Math.floor(metres / AREA_M))].join();
  });
  const lengthM = (groups: Map<unknown, Pass[]>, counts: (group: Pass[]) => boolean): number =>
    exactSum([...groups.values()].filter(counts).flat(), ({ step }) => step.lengthM);
  return {
    halfDoneM: lengthM(streets, hasLongPause),
    revisitedM: lengthM(areas, hasLongPause),
    sharedM: lengthM(streets, (street) => street.some(({ tour }) => tour !== street[0].tour)),
    overUnservedM: exactSum(tours.flatMap(deadheadsOverUnserved), (step) => step.lengthM),
  };
}

function passesOf({ tour, steps }: Tour, startS: number): Pass[] {
  const startsS = stepStartsS(steps, startS);
  return steps.flatMap((step, at) =>
    step.action === 'service' ? [{ tour, timeS: startsS[at], step }] : [],
  );
}

function hasLongPause(passes: Pass[]): boolean {
  const timesS = passes.map(({ timeS }) => timeS).sort((a, b) => a - b);
  return timesS.some((timeS, at) => timeS - timesS[at - 1] > LONG_PAUSE_S);
}

/** Those in a lane that the tour serves later, with the priority that it is working on. */
function deadheadsOverUnserved({ steps }: Tour): Step[] {
  const servedLater = new Map<number, Step['priority']>();
  let priority: Step['priority'] | undefined;
  return steps.toReversed().filter((step) => {
    const arc = arcOf(step.segmentId, step.reversed);
    if (step.action === 'deadhead')
      return servedLater.has(arc) && servedLater.get(arc) === priority;
    servedLater.set(arc, (priority = step.priority));
    return false;
  });
}
