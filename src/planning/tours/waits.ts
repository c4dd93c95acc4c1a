import { isMainRoad } from '../../streets/attributes/main-road.js';
import type { Warning } from '../../streets/network.js';
import type { TimeWindow } from '../clock/windows.js';
import { windowsOfPass } from '../job/due.js';
import type { Job, Truck } from '../job/job.js';
import { fromUnits, toUnits } from '../job/measures.js';
import { breakOf, LATEST_BREAK_S, leavesS, workClockOf } from '../job/truck-clock.js';
import type { Step, Tour } from '../plan.js';
import { stepTimeS } from './sums.js';

/** A truck should not stand on a main road for longer. */
const LONG_WAIT_S = 300;

/** When a step may begin, in units. */
interface Timing {
  earliest: number;
  latest: number;
  /** From its beginning to that of the next step, without waiting. */
  length: number;
  window?: TimeWindow;
}

/**
 * Sets `waitS`, `breakS` and `window`, so that each pass lies within a window where one can be kept. The truck leaves
 * as late as it can without ending later, and spends long waits on side streets.
 */
export function addWaits(job: Job, truck: Truck, steps: Step[]): void {
  const pause = breakOf(truck);
  if (steps.length === 0) return;
  // As in the solver, time is first counted without the break.
  const clockOf = workClockOf(truck);
  const isQuiet = (at: number): boolean => isQuietBefore(job, truck, steps, at);
  const { starts, timings } = earliestStarts(job, steps, clockOf(leavesS(truck)), clockOf);
  if (!truck.underway) leaveLate(starts, timings);
  for (let at = 1; at < steps.length; at++) {
    const isLong = waitBefore(starts, timings, at) > toUnits(LONG_WAIT_S);
    if (isLong && !isQuiet(at)) moveWaitBack(starts, timings, at, isQuiet);
  }

  const breakAt = pause ? breakStepOf(job, steps, starts, pause, isQuiet) : -1;
  let clock = toUnits(truck.underway?.elapsedS ?? 0);
  steps.forEach((step, at) => {
    const start = starts[at] + (breakAt >= 0 && at >= breakAt ? pause!.duration : 0);
    if (start > clock) step.waitS = fromUnits(start - clock);
    if (at === breakAt) step.breakS = fromUnits(pause!.duration);
    if (timings[at].window) step.window = timings[at].window;
    clock = start + timings[at].length;
  });
}

export function longWaitWarnings(job: Job, tours: Tour[]): Warning[] {
  return tours.flatMap(({ tour, vehicle, steps }) => {
    const truck = job.trucks.find((candidate) => candidate.vehicle === vehicle)!;
    return steps.flatMap(({ waitS = 0, name, coordinates }, at) => {
      if (waitS <= LONG_WAIT_S || isQuietBefore(job, truck, steps, at)) return [];
      const message = `Tour ${tour} stands for ${Math.round(waitS / 60)} minutes on ${name ?? 'a main road'}, and passes no side street where it could instead; the driver must find a place.`;
      return [{ code: 'wait_on_main_road', message, location: coordinates[0] }];
    });
  });
}

/** Whether the truck can wait in a yard, at the end of a side street, or at the start of one. */
function isQuietBefore({ network }: Job, truck: Truck, steps: Step[], at: number): boolean {
  if (at === 0 ? !truck.underway?.arrivedBy.length : steps[at - 1].stop) return true;
  return steps.slice(Math.max(0, at - 1), at + 1).some(({ segmentId, roundabout }) => {
    const { roadClass, noFrontage } = network.segments[segmentId];
    return !isMainRoad(roadClass) && !noFrontage && !roundabout;
  });
}

/** Each pass takes the first window that it fits. One that fits none is left where it falls. */
function earliestStarts(
  { requirements }: Job,
  steps: Step[],
  leaves: number,
  clockOf: (timeS: number) => number,
): { starts: number[]; timings: Timing[] } {
  const starts: number[] = [];
  let clock = leaves;
  const timings = steps.map((step): Timing => {
    const requirement = step.action === 'service' ? requirements.get(step.segmentId) : undefined;
    const fit = (requirement && windowsOfPass(requirement, step.side))
      ?.map((window) => ({
        window,
        earliest: clockOf(window.fromS),
        latest: clockOf(window.toS) - toUnits(step.durationS),
      }))
      .find(({ earliest, latest }) => Math.max(clock, earliest) <= latest);
    const timing = { earliest: 0, latest: Infinity, ...fit, length: toUnits(stepTimeS(step)) };
    starts.push(Math.max(clock, timing.earliest));
    clock = starts.at(-1)! + timing.length;
    return timing;
  });
  return { starts, timings };
}

function waitBefore(starts: number[], timings: Timing[], at: number): number {
  return starts[at] - starts[at - 1] - timings[at - 1].length;
}

function leaveLate(starts: number[], timings: Timing[]): void {
  let latest = starts.at(-1)!;
  for (let at = starts.length - 2; at >= 0; at--)
    latest = Math.min(timings[at].latest, latest - timings[at].length);
  starts[0] = latest;
  for (let at = 1; at < starts.length; at++)
    starts[at] = Math.max(starts[at], starts[at - 1] + timings[at - 1].length);
}

/** Delays the steps since the last quiet place by the wait, if their windows allow that. */
function moveWaitBack(
  starts: number[],
  timings: Timing[],
  at: number,
  isQuiet: (at: number) => boolean,
): void {
  const delayed: number[] = [];
  for (let from = at - 1, start = starts[at]; from >= 0; from--) {
    start -= timings[from].length;
    if (start > timings[from].latest) return;
    delayed.unshift(start);
    if (isQuiet(from)) return void starts.splice(from, delayed.length, ...delayed);
  }
}

/** The step before which the break is taken, or -1. It is put off a little to reach a quiet place. */
function breakStepOf(
  { requirements }: Job,
  steps: Step[],
  starts: number[],
  { from }: { from: number },
  isQuiet: (at: number) => boolean,
): number {
  const first = starts.findIndex((start) => start >= from);
  if (first < 0) return -1;
  // Putting it off makes a step earlier, which only a window that opens after `from` can forbid.
  const mayComeFirst = ({ action, segmentId, side }: Step): boolean =>
    action === 'deadhead' ||
    (windowsOfPass(requirements.get(segmentId)!, side) ?? []).every(
      ({ fromS }) => toUnits(fromS) <= from,
    );
  for (let at = first; at < steps.length && starts[at] <= from + toUnits(LATEST_BREAK_S); at++) {
    if (isQuiet(at)) return at;
    if (!mayComeFirst(steps[at])) break;
  }
  return first;
}
