import type { Plan, Step } from '../../planning/plan.js';
import type { Units } from '../export-options.js';
import { endOf, startOf } from '../steps.js';
import { drivingS, lengthM, round } from '../totals.js';
import { formatDistance, formatDuration } from '../units.js';
import type { Direction, Maneuver } from './direction.js';
import { carryOn, maneuverInto } from './maneuvers.js';

export interface DirectionOptions {
  units: Units;
  drivingSide: Plan['drivingSide'];
  /** Steps, by index, that must start a line of their own. */
  breaks?: Set<number>;
}

type Work = Pick<Direction, 'action' | 'curb'>;

/** A maneuver and the steps that follow from it; none for a refill or the arrival. */
interface Stretch {
  maneuver: Maneuver;
  first: number;
  steps: Step[];
  stopS?: number;
}

const IDLE: Work = { action: 'deadhead', curb: null };

/** The turn list of one tour. Its lines cover every step once, in order. */
export function directionsOf(tourSteps: Step[], options: DirectionOptions): Direction[] {
  let [startM, startS, earlierWork] = [0, 0, IDLE];
  return stretchesOf(tourSteps, options).map(({ maneuver, first, steps, stopS }) => {
    const work = workOf(steps.find(({ action }) => action === 'service'));
    const [stretchM, stretchS] = [lengthM(steps), stopS ?? drivingS(steps)];
    // Key by key: spreading here doubles the time for a city.
    const direction: Direction = {
      text: maneuver.text,
      type: maneuver.type,
      modifier: maneuver.modifier,
      exit: maneuver.exit,
      street: (steps[0] ?? tourSteps[first - 1]).name,
      action: work.action,
      curb: work.curb,
      notice: noticeOf(earlierWork, work, options),
      location: steps.length > 0 ? startOf(steps[0]) : endOf(tourSteps[first - 1]),
      seq: first + 1,
      stepCount: steps.length,
      startM: round(startM, 1),
      startS: round(startS, 1),
      lengthM: round(stretchM, 3),
      distance: formatDistance(stretchM, options.units),
      durationS: round(stretchS, 3),
    };
    [startM, startS, earlierWork] = [startM + stretchM, startS + stretchS, work];
    return direction;
  });
}

/** The steps that a direction covers. */
export function stepsOf({ seq, stepCount }: Direction, tourSteps: Step[]): Step[] {
  return tourSteps.slice(seq - 1, seq - 1 + stepCount);
}

/** The text and the notice together, for places that have room for only one. */
export function instructionOf({ text, notice }: Direction): string {
  return notice === null ? text : `${text}. ${notice}`;
}

function stretchesOf(steps: Step[], options: DirectionOptions): Stretch[] {
  const stretches: Stretch[] = [];
  const halt = (type: 'refill' | 'arrive', text: string, first: number, stopS?: number): void => {
    stretches.push({ maneuver: { type, modifier: null, text }, first, steps: [], stopS });
  };
  for (const [at, step] of steps.entries()) {
    const turn = maneuverInto(steps, at);
    if (turn || options.breaks?.has(at) || changesWork(steps[at - 1], step, options)) {
      stretches.push({ maneuver: turn ?? carryOn(step), first: at, steps: [] });
    }
    stretches[stretches.length - 1].steps.push(step);
    const stopS = step.stop?.durationS;
    if (stopS !== undefined) halt('refill', `Refill (${formatDuration(stopS)})`, at + 1, stopS);
  }
  if (steps.length > 0) halt('arrive', 'End of the tour', steps.length);
  return stretches;
}

/** Nobody reads a new line half-way round a roundabout: it is served whole if any of it is. */
function changesWork(before: Step, step: Step, options: DirectionOptions): boolean {
  return !step.roundabout && noticeOf(workOf(before), workOf(step), options) !== null;
}

function workOf(step: Step | undefined): Work {
  if (step?.action !== 'service') return IDLE;
  if (step.side === null) return { action: 'service', curb: null };
  return { action: 'service', curb: (step.side === 'left') === step.reversed ? 'right' : 'left' };
}

/** The near curb goes without saying, but on a one-way street the work can be at the far one. */
function noticeOf(was: Work, is: Work, { drivingSide }: DirectionOptions): string | null {
  if (is.action === 'deadhead') return was.action === 'service' ? 'Stop service' : null;
  const [curbBefore, curb] = [was.curb ?? drivingSide, is.curb ?? drivingSide];
  if (was.action === 'deadhead') {
    return curb === drivingSide ? 'Start service' : `Start service, ${curb} curb`;
  }
  return curb === curbBefore ? null : `Switch to the ${curb} curb`;
}
