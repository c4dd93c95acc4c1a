import type { VehicleKind } from './fleet-problem.js';

/**
 * A time on a clock that stands still during the break. A route that keeps its windows by this clock keeps
 * them in truth, so the search need not place the break.
 */
export function onBreakClock(time: number, pause: VehicleKind['break']): number {
  return !pause || time <= pause.from ? time : Math.max(pause.from, time - pause.duration);
}
