import type { Step, Tour } from '../planning/plan.js';
import { round } from './totals.js';

/** One segment driven, as a row of a table. */
export interface StepRecord extends Pick<
  Step,
  'segmentId' | 'sourceId' | 'name' | 'action' | 'side' | 'priority' | 'lengthM' | 'durationS'
> {
  tour: number;
  /** Counts from 1 in each tour. */
  seq: number;
  /** From the start of the shift. */
  startS: number;
  stop?: 'refill';
  stopS?: number;
}

/** A record for each of the tour's steps, in the same order. */
export function stepRecords({ tour, steps }: Tour): StepRecord[] {
  let clockS = 0;
  return steps.map((step, index) => {
    const startS = round(clockS, 1);
    clockS += step.durationS + (step.stop?.durationS ?? 0);
    return {
      tour,
      seq: index + 1,
      segmentId: step.segmentId,
      sourceId: step.sourceId,
      name: step.name,
      action: step.action,
      side: step.side,
      priority: step.priority,
      lengthM: round(step.lengthM, 3),
      durationS: round(step.durationS, 3),
      startS,
      stop: step.stop?.kind,
      stopS: step.stop?.durationS,
    };
  });
}
