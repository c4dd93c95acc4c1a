import { onBreakClock } from '../../solver/fleet/break-clock.js';
import type { Truck } from './job.js';
import { toUnits } from './measures.js';

/** How long a break may be put off to find a side street for it. */
export const LATEST_BREAK_S = 900;

/** The earliest time at which the truck can set off, from the job's start. */
export function leavesS({ startS, underway }: Truck): number {
  return Math.max(startS, underway?.elapsedS ?? 0);
}

/** The break that the truck has yet to take, in units from the job's start. */
export function breakOf(truck: Truck): { from: number; duration: number } | undefined {
  if (!truck.break || truck.underway?.hadBreak) return undefined;
  const { afterS, durationS } = truck.break;
  const fromS = Math.max(truck.startS + afterS, leavesS(truck));
  return { from: toUnits(fromS), duration: toUnits(durationS) };
}

/** Turns a time from the job's start into units on a clock that stands still during the truck's break. */
export function workClockOf(truck: Truck): (timeS: number) => number {
  const pause = breakOf(truck);
  return (timeS) => onBreakClock(toUnits(timeS), pause);
}
