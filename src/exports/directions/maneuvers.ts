import { LEAST_TURN_DEG } from '../../planning/geometry/turn-shapes.js';
import type { Step } from '../../planning/plan.js';
import { bearingChangeDeg } from '../../streets/geometry/lines.js';
import { endHeadingDeg, endOf, junctionKey, startHeadingDeg, startOf } from '../steps.js';
import { oneLine } from '../text.js';
import type { Maneuver, Modifier } from './direction.js';

/** From here up to a turn, the driver is told to bear left or right. */
const STRAIGHT_DEG = 25;
const SHARP_DEG = 135;
/** Two ways ahead that part by less than this look alike from the cab. */
const FORK_DEG = 40;

const COMPASS = [
  'north',
  'northeast',
  'east',
  'southeast',
  'south',
  'southwest',
  'west',
  'northwest',
];

const VERBS: Record<Modifier, string> = {
  straight: 'Go straight',
  'slight left': 'Bear left',
  left: 'Turn left',
  'sharp left': 'Turn sharp left',
  'slight right': 'Bear right',
  right: 'Turn right',
  'sharp right': 'Turn sharp right',
  uturn: 'Make a U-turn',
};

/** What the driver must be told on entering `steps[at]`; null where it is enough to follow the street. */
export function maneuverInto(steps: Step[], at: number): Maneuver | null {
  const step = steps[at];
  const before = at > 0 ? steps[at - 1] : undefined;
  if (!before || before.stop) {
    const heading = COMPASS[Math.round(startHeadingDeg(step) / 45) % COMPASS.length];
    return { type: 'depart', modifier: null, text: `Head ${heading}${named('on', step)}` };
  }
  if (before.segmentId === step.segmentId && before.reversed !== step.reversed) {
    return { type: 'continue', modifier: 'uturn', text: `Make a U-turn${named('on', step)}` };
  }
  if (step.continuesTurn) return null;
  if (steps[at + 1]?.continuesTurn) return crossMedian(steps, at);
  if (step.roundabout) return before.roundabout ? null : enterRoundabout(steps, at);
  if (before.roundabout) {
    const modifier = modifierOf(bearingChangeDeg(endHeadingDeg(before), startHeadingDeg(step)));
    return { type: 'exit roundabout', modifier, text: `Exit${named('onto', step)}` };
  }
  return crossJunction(before, step);
}

/** For a line of the list where there is no turn to make. */
export function carryOn(step: Step): Maneuver {
  const text = `Continue${step.roundabout ? ' round the roundabout' : named('on', step)}`;
  return { type: 'notification', modifier: 'straight', text };
}

/** One instruction for the turns from a carriageway, across the median, into the other. */
function crossMedian(steps: Step[], first: number): Maneuver {
  let last = first;
  while (steps[last + 1]?.continuesTurn) last++;
  return turnOnto('uturn', steps[first - 1], steps[last]);
}

function turnOnto(modifier: Modifier, before: Step, step: Step): Maneuver {
  const sameStreet = before.name === step.name;
  const text = VERBS[modifier] + named(sameStreet ? 'to stay on' : 'onto', step);
  return { type: sameStreet ? 'continue' : 'turn', modifier, text };
}

function crossJunction(before: Step, step: Step): Maneuver | null {
  const headingDeg = endHeadingDeg(before);
  const angleDeg = bearingChangeDeg(headingDeg, startHeadingDeg(step));
  const rivalsDeg = step.branches
    .filter(({ enterable }) => enterable)
    .map(({ bearingDeg }) => bearingChangeDeg(headingDeg, bearingDeg));
  const sameStreet = before.name === step.name;
  const where = named(sameStreet ? 'to stay on' : 'onto', step);

  // A hairpin, as from one carriageway into the other.
  if (step.turn === 'u-turn') return turnOnto('uturn', before, step);
  if (Math.abs(angleDeg) < LEAST_TURN_DEG) {
    const side = sideOfFork(angleDeg, rivalsDeg);
    if (side) return { type: 'fork', modifier: `slight ${side}`, text: `Keep ${side}${where}` };
  }
  // A bend in one street is no turn, but a street that bends away from a straighter one is.
  const isPlain =
    (step.branches.length === 0 && (sameStreet || Math.abs(angleDeg) < LEAST_TURN_DEG)) ||
    (Math.abs(angleDeg) <= (sameStreet ? LEAST_TURN_DEG : STRAIGHT_DEG) &&
      rivalsDeg.every((rivalDeg) => Math.abs(rivalDeg) > Math.abs(angleDeg)));
  if (isPlain) {
    return sameStreet ? null : { type: 'new name', modifier: 'straight', text: `Continue${where}` };
  }
  return turnOnto(modifierOf(angleDeg), before, step);
}

function sideOfFork(angleDeg: number, rivalsDeg: number[]): 'left' | 'right' | null {
  const close = rivalsDeg.filter((rivalDeg) => Math.abs(rivalDeg - angleDeg) < FORK_DEG);
  if (close.length === 0) return null;
  if (close.every((rivalDeg) => rivalDeg > angleDeg)) return 'left';
  return close.every((rivalDeg) => rivalDeg <= angleDeg) ? 'right' : null;
}

/** A truck that serves a roundabout may go all the way round, and then counts exits afresh. */
function enterRoundabout(steps: Step[], first: number): Maneuver {
  const entry = junctionKey(startOf(steps[first]));
  let laps = 0;
  let exit = 1;
  let at = first + 1;
  for (; steps[at]?.roundabout && !steps[at - 1].stop; at++) {
    if (junctionKey(endOf(steps[at - 1])) === entry) {
      laps++;
      exit = 1;
    } else {
      exit += steps[at].branches.filter(({ enterable }) => enterable).length;
    }
  }
  if (at === steps.length || steps[at - 1].stop) {
    return { type: 'roundabout', modifier: 'straight', text: 'Enter the roundabout' };
  }
  const circle = laps === 0 ? '' : `circle ${laps === 1 ? 'once' : `${laps} times`}, then `;
  return {
    type: 'roundabout',
    modifier: modifierOf(
      bearingChangeDeg(endHeadingDeg(steps[first - 1]), startHeadingDeg(steps[at])),
    ),
    exit,
    text: `At the roundabout, ${circle}take exit ${exit}`,
  };
}

function modifierOf(angleDeg: number): Modifier {
  const size = Math.abs(angleDeg);
  if (size <= STRAIGHT_DEG) return 'straight';
  const side = angleDeg < 0 ? 'left' : 'right';
  if (size < LEAST_TURN_DEG) return `slight ${side}`;
  return size <= SHARP_DEG ? side : `sharp ${side}`;
}

function named(preposition: string, { name }: Step): string {
  if (name !== null) return ` ${preposition} ${oneLine(name)}`;
  return preposition === 'onto' ? ' onto an unnamed street' : '';
}
