import type { StreetNetwork } from '../../streets/network.js';
import type { Fix } from '../../streets/traces/fix.js';
import { junctionsOf } from '../geometry/junctions.js';
import { NOISE_M } from './arcs-near.js';
import { Evidence, type Claim } from './evidence.js';
import { stretchesOf } from './leg.js';
import { matchWaypoints } from './match-waypoints.js';
import { waypointsOf, type Waypoint } from './waypoints.js';
import { weighLegs } from './weigh-legs.js';

/** So much of an arc may go unseen, but never half of it. */
const UNSEEN_M = 5 * NOISE_M;
const UNSEEN_SHARE = 0.1;
/** The share of an arc on which the truck must be at work. */
const WORKING_SHARE = 0.8;
/** Later fixes no longer change how the trace is read this many waypoints before its end. */
const UNSETTLED_WAYPOINTS = 3;
/** The first legs of a match are unreliable, so it starts this many waypoints early. */
const LEAD_IN_WAYPOINTS = 3;

/** One drive along a whole arc. */
export interface Drive {
  arc: number;
  enteredMs: number;
  leftMs: number;
  /** Whether the truck was at work, and there is no doubt that it came this way. */
  served: boolean;
}

export interface TraceMatch {
  drives: Drive[];
  /** Later fixes leave the drives that ended before this time as they are. */
  settledMs: number;
  /** To find the others again, matching can start at this time. */
  resumeMs: number;
}

/** A drive as it is pieced together. */
interface Draft extends Omit<Drive, 'served'>, Claim {
  /** The truck's state at places along the arc. The first may lie before it, and the last beyond. */
  states: { atM: number; working: boolean }[];
}

/**
 * Finds the arcs that one truck drove, from its fixes in order of time and nothing but the network.
 * `working` is its state before the first fix: a truck that never reports one is always at work.
 */
export function matchTrace(
  network: StreetNetwork,
  trace: Fix[],
  working = trace.every((fix) => fix.working === undefined),
): TraceMatch {
  const waypoints = waypointsOf(network, trace, working);
  const drafts: Draft[] = [];
  let canContinue = false;
  const shortest = matchWaypoints(network, waypoints);
  const legs = weighLegs(network, waypoints, shortest);
  legs.forEach(({ leg: matched }, leg) => {
    const [start, end] = [waypoints[leg], waypoints[leg + 1]];
    const stretches = stretchesOf(network, matched);
    const totalM = stretches.reduce((sum, { fromM, toM }) => sum + toM - fromM, 0);
    const timeAt = (passedM: number): number =>
      Math.round(start.leftMs + (totalM > 0 ? passedM / totalM : 1) * (end.timeMs - start.leftMs));
    let passedM = 0;
    for (const { arc, fromM, toM, continues } of stretches) {
      if (!continues || !canContinue || drafts.at(-1)!.arc !== arc)
        drafts.push({
          arc,
          firstLeg: leg,
          enteredMs: timeAt(passedM),
          leftMs: 0,
          drivenM: 0,
          lastLeg: leg,
          states: [],
        });
      const draft = drafts.at(-1)!;
      draft.states.push(...statesOf(start, end, fromM - passedM, totalM));
      passedM += toM - fromM;
      draft.leftMs = timeAt(passedM);
      draft.drivenM += toM - fromM;
      draft.lastLeg = leg;
    }
    canContinue = stretches.length > 0;
  });

  const evidence = new Evidence(network, waypoints, shortest, legs);
  const drives = drafts.flatMap((draft) => {
    const { arc, enteredMs, leftMs, drivenM, states } = draft;
    const { lengthM } = junctionsOf(network).segment(arc);
    const leastM = lengthM - Math.min(lengthM / 2, Math.max(UNSEEN_M, UNSEEN_SHARE * lengthM));
    if (drivenM < leastM) return [];
    const served = wasAtWork(states, lengthM) && evidence.proves(draft, leastM);
    return [{ arc, enteredMs, leftMs, served }];
  });
  const settled = Math.max(0, waypoints.length - 1 - UNSETTLED_WAYPOINTS);
  const settledMs = waypoints[settled]?.timeMs ?? trace.at(-1)?.timeMs ?? 0;
  const open = drafts.find(({ leftMs }) => leftMs >= settledMs)?.firstLeg ?? settled;
  const leadIn = Math.max(LEAD_IN_WAYPOINTS, evidence.legsNeededBefore(open));
  const resumeMs = waypoints[Math.max(0, open - leadIn)]?.timeMs ?? settledMs;
  return { drives, settledMs, resumeMs };
}

/** The states at the ends of a leg that starts `startM` along an arc. */
function statesOf(
  start: Waypoint,
  end: Waypoint,
  startM: number,
  lengthM: number,
): Draft['states'] {
  return [
    { atM: startM + Math.min(start.switchedM, lengthM), working: start.isWorking },
    { atM: startM + lengthM, working: end.isEvent ? start.isWorking : end.wasWorking },
  ];
}

/**
 * Drivers switch at junctions. So fixes well inside an arc speak for all of it, each as far as halfway
 * to the next. An arc without one needs the truck at work both before and after.
 */
function wasAtWork(states: Draft['states'], lengthM: number): boolean {
  const marginM = Math.min(2 * NOISE_M, lengthM / 3);
  const inside = states.filter(({ atM }) => atM > marginM && atM < lengthM - marginM);
  if (inside.length === 0) {
    const before = states.findLast(({ atM }) => atM <= marginM);
    const after = states.find(({ atM }) => atM >= lengthM - marginM);
    return before?.working !== false && after?.working !== false;
  }
  const borderM = (at: number): number =>
    at === 0 ? 0 : at === inside.length ? lengthM : (inside[at - 1].atM + inside[at].atM) / 2;
  const workingM = inside.reduce(
    (sum, { working }, at) => sum + (working ? borderM(at + 1) - borderM(at) : 0),
    0,
  );
  return workingM >= WORKING_SHARE * lengthM;
}
