import { LEAST_TURN_DEG } from '../../planning/geometry/turn-shapes.js';
import type { Step } from '../../planning/plan.js';
import { distanceM } from '../../streets/geometry/geodesy.js';
import { bearingChangeDeg } from '../../streets/geometry/lines.js';
import {
  endHeadingDeg,
  endOf,
  isReverseOf,
  junctionKey,
  sideStreetsOf,
  startHeadingDeg,
  startOf,
} from '../steps.js';
import { lengthM } from '../totals.js';
import type { ManeuverType, Modifier, Turn } from './direction.js';
import { LONGEST_LINK_M } from './links.js';

/** From here up to a turn, the driver is told to bear left or right. */
const STRAIGHT_DEG = 25;
const SHARP_DEG = 135;
/** Two ways ahead that part by less than this look alike from the cab. */
const FORK_DEG = 40;
/** From a longer loop a driver does not see the way back. */
const LONGEST_CIRCLE_M = 150;
const LONGEST_LOOP_M = 800;

/** What the driver must be told on entering each step; null where it is enough to follow the street. */
export function turnsOf(steps: Step[]): (Turn | null)[] {
  const turns = steps.map((_, at) => turnInto(steps, at));
  for (let at = 1; at < steps.length; at++) at = markLoop(steps, turns, at) ?? at;
  return turns;
}

/** For a line of the list where there is no turn to make. */
export function carryOn({ name }: Step): Turn {
  return { type: 'notification', modifier: 'straight', street: name, sameStreet: true };
}

function turnInto(steps: Step[], at: number): Turn | null {
  const step = steps[at];
  const before = at > 0 ? steps[at - 1] : undefined;
  if (!before || before.stop) {
    const headingDeg = Math.round(startHeadingDeg(step)) % 360;
    return { type: 'depart', modifier: null, street: step.name, headingDeg };
  }
  if (isReverseOf(step, before)) {
    const uTurn = turnOnto('uturn', before, step);
    return sideStreetsOf(step).length > 0 ? uTurn : { ...uTurn, turnRound: 'dead end' };
  }
  if (step.continuesTurn) return null;
  if (step.roundabout) return before.roundabout ? null : enterRoundabout(steps, at);
  if (before.roundabout) {
    return turnOnto(modifierOf(angleDegBetween(before, step)), before, step, 'exit roundabout');
  }
  return crossJunction(before, step);
}

function turnOnto(modifier: Modifier, before: Step, step: Step, type?: ManeuverType): Turn {
  return before.name === step.name
    ? { type: type ?? 'continue', modifier, street: step.name, sameStreet: true }
    : { type: type ?? 'turn', modifier, street: step.name };
}

/** As in the summary's counts, it takes a junction and `LEAST_TURN_DEG` to make a left or right turn. */
function crossJunction(before: Step, step: Step): Turn | null {
  // A hairpin, or the way across a median.
  if (step.turn === 'u-turn') return turnOnto('uturn', before, step);
  const headingDeg = endHeadingDeg(before);
  const angleDeg = bearingChangeDeg(headingDeg, startHeadingDeg(step));
  const rivalsDeg = sideStreetsOf(step)
    .filter(({ enterable }) => enterable)
    .map(({ bearingDeg }) => bearingChangeDeg(headingDeg, bearingDeg));
  const sameStreet = before.name === step.name;

  if (Math.abs(angleDeg) < LEAST_TURN_DEG) {
    const side = sideOfFork(angleDeg, rivalsDeg);
    if (side) return turnOnto(`slight ${side}`, before, step, 'fork');
  }
  // A bend is no turn, but a street that bends away from a straighter one is.
  const isPlain =
    step.branches.length === 0 ||
    (Math.abs(angleDeg) < (sameStreet ? LEAST_TURN_DEG : STRAIGHT_DEG) &&
      rivalsDeg.every((rivalDeg) => Math.abs(rivalDeg) > Math.abs(angleDeg)));
  if (!isPlain) return turnOnto(modifierOf(angleDeg), before, step);
  if (sameStreet) return null;
  // At the edge of a file a corner can be a junction whose other streets are missing.
  const corner = angleDeg < 0 ? 'left' : 'right';
  return turnOnto(
    Math.abs(angleDeg) < LEAST_TURN_DEG ? 'straight' : corner,
    before,
    step,
    'new name',
  );
}

function sideOfFork(angleDeg: number, rivalsDeg: number[]): 'left' | 'right' | null {
  const close = rivalsDeg.filter((rivalDeg) => Math.abs(rivalDeg - angleDeg) < FORK_DEG);
  if (close.length === 0) return null;
  if (close.every((rivalDeg) => rivalDeg > angleDeg)) return 'left';
  return close.every((rivalDeg) => rivalDeg <= angleDeg) ? 'right' : null;
}

/**
 * A driver counts the streets that lead off, closed ones too, but no driveway and no street that only
 * leads in. A truck that serves a roundabout may go all the way round, and then counts afresh.
 */
function enterRoundabout(steps: Step[], first: number): Turn {
  const entry = junctionKey(startOf(steps[first]));
  let [laps, exit] = [0, 1];
  let at = first + 1;
  for (; steps[at]?.roundabout && !steps[at - 1].stop; at++) {
    if (junctionKey(endOf(steps[at - 1])) === entry) [laps, exit] = [laps + 1, 1];
    else exit += sideStreetsOf(steps[at]).filter((way) => way.enterable || way.closed).length;
  }
  if (at === steps.length || steps[at - 1].stop) {
    return { type: 'roundabout', modifier: 'straight', street: steps[first].name };
  }
  const modifier = modifierOf(angleDegBetween(steps[first - 1], steps[at]));
  return { ...turnOnto(modifier, steps[first - 1], steps[at], 'roundabout'), exit, laps };
}

/** Rewrites the turns into and out of a turning circle or an end loop at `first`, and returns its last step. */
function markLoop(steps: Step[], turns: (Turn | null)[], first: number): number | undefined {
  const end = endOfLoop(steps, turns, first);
  if (end === undefined) return undefined;
  const [before, loop, after] = [steps[first - 1], steps.slice(first, end), steps[end]];
  const goesBack = isReverseOf(after, before);
  const isCircle =
    lengthM(loop) <= LONGEST_CIRCLE_M &&
    loop.slice(1).every((step) => sideStreetsOf(step).length === 0);
  const modifier = modifierOf(angleDegBetween(before, loop[0]));
  if (isCircle) {
    const turn = turnOnto(goesBack ? 'uturn' : modifier, before, loop[0]);
    turns[first] = { ...turn, turnRound: 'turning circle' };
  } else if (goesBack && !loop[0].roundabout) {
    // Even where the way in is straight on, the driver must pick one of the loop's two arms.
    const otherArmDeg = endHeadingDeg(loop.at(-1)!) + 180;
    const arm = bearingChangeDeg(otherArmDeg, startHeadingDeg(loop[0])) < 0 ? 'left' : 'right';
    const turn = turnOnto(modifier.endsWith(arm) ? modifier : `slight ${arm}`, before, loop[0]);
    turns[first] = { ...turn, turnRound: 'loop' };
  } else {
    return undefined;
  }
  const wayOut =
    (isCircle && goesBack ? null : crossJunction(loop.at(-1)!, after)) ?? carryOn(after);
  turns[end] = goesBack ? { ...wayOut, turnRound: 'way back' } : wayOut;
  return end - 1;
}

/** The step after a drive from `first` that needs no turn to come back to where it started. */
function endOfLoop(steps: Step[], turns: (Turn | null)[], first: number): number | undefined {
  if (steps[first - 1].stop || isReverseOf(steps[first], steps[first - 1])) return undefined;
  let loopM = 0;
  for (let end = first + 1; end < steps.length && !steps[end - 1].stop; end++) {
    loopM += steps[end - 1].lengthM;
    if (loopM > LONGEST_LOOP_M) break;
    // A link may be missing from it.
    const gapM = distanceM(startOf(steps[first]), endOf(steps[end - 1]));
    if (gapM <= LONGEST_LINK_M && gapM < loopM / 4) {
      // A cul-de-sac also ends where it began, but on the street by which it went in.
      const turnsBack = [first, end].some((at) => isReverseOf(steps[at], steps[end - 1]));
      return turnsBack ? undefined : end;
    }
    if (turns[end]) break;
  }
  return undefined;
}

function angleDegBetween(before: Step, step: Step): number {
  return bearingChangeDeg(endHeadingDeg(before), startHeadingDeg(step));
}

function modifierOf(angleDeg: number): Modifier {
  const size = Math.abs(angleDeg);
  if (size < STRAIGHT_DEG) return 'straight';
  const side = angleDeg < 0 ? 'left' : 'right';
  if (size < LEAST_TURN_DEG) return `slight ${side}`;
  return size <= SHARP_DEG ? side : `sharp ${side}`;
}
