import { sum } from '../../solver/fleet/sum.js';
import type { StreetNetwork } from '../../streets/network.js';
import { junctionsOf, reverseOf } from '../geometry/junctions.js';
import { stretchesOf, type Leg } from './leg.js';
import { secondsBetween, type Waypoint } from './waypoints.js';
import type { WeighedLeg } from './weigh-legs.js';

/** How likely a drive must be. Among short blocks the chances of turns say less, so it needs more. */
const NEEDED_CHANCE = 0.6;
const NEEDED_CHANCE_IN_SHORT_BLOCKS = 0.9;
/** Blocks are short where legs pass this many whole arcs, on average. */
const SHORT_BLOCKS = 2;
/** How many legs back show what the streets and the work are like. */
const RECENT_LEGS = 24;
/** A truck lifts its blade often if this share of its legs begin a lift of one or two fixes. */
const FREQUENT_LIFTS = 0.12;
const LONG_ARC_M = 500;
const CLOSE_FIXES_S = 20;
/** A leg that takes this many times as long as those beside it is a gap in the signal. */
const GAP_FACTOR = 3;
const DETOUR_M = 200;
const BULB_M = 120;

/** A drive along an arc in the likeliest reading. */
export interface Claim {
  arc: number;
  firstLeg: number;
  lastLeg: number;
  drivenM: number;
}

/** Tells which drives of a trace are sure enough to claim. */
export class Evidence {
  constructor(
    private readonly network: StreetNetwork,
    private readonly waypoints: Waypoint[],
    private readonly shortest: Leg[],
    private readonly legs: WeighedLeg[],
  ) {}

  /** Whether the truck drove at least `leastM` of the arc, and cannot have lifted its blade unseen. */
  proves({ arc, firstLeg, lastLeg, drivenM }: Claim, leastM: number): boolean {
    // Another reading may drive the same arc a fix sooner or later.
    const around = [Math.max(0, firstLeg - 1), lastLeg + 2];
    const arcs = this.isBulb(arc) ? [arc, reverseOf(arc)] : [arc];
    const expectedM = sum(
      this.legs.slice(...around).flatMap((leg) => arcs.map((each) => leg.expectedM.get(each) ?? 0)),
    );
    const inShortBlocks = this.arcsPerLeg(firstLeg) >= SHORT_BLOCKS;
    const needed = inShortBlocks ? NEEDED_CHANCE_IN_SHORT_BLOCKS : NEEDED_CHANCE;
    if (expectedM < needed * drivenM) return false;

    for (let leg = firstLeg; leg <= lastLeg; leg++)
      if (this.mayHideDetour(leg) && this.metresOn(arcs, [this.legs[leg].leg]) > drivenM / 2)
        return false;

    const hasNoFix = firstLeg === lastLeg && this.legs[firstLeg].leg.between?.includes(arc);
    if (hasNoFix && inShortBlocks && this.liftsOften(firstLeg)) return false;

    // Walks turn round only at junctions, so they reach the end of a long street too readily, and
    // they take a halt between close fixes for a side trip. There the shortest ways must agree.
    if (drivenM < LONG_ARC_M && this.secondsOf(firstLeg) > CLOSE_FIXES_S) return true;
    return this.metresOn(arcs, this.shortest.slice(...around)) >= leastM;
  }

  /** How many earlier legs bear on the drives of this one. None do where fixes are close together. */
  legsNeededBefore(leg: number): number {
    return this.arcsPerLeg(leg) >= 1 ? RECENT_LEGS : 0;
  }

  /** Fixes show that a truck went round a small ring, but hardly which way. */
  private isBulb(arc: number): boolean {
    const junctions = junctionsOf(this.network);
    return junctions.head(arc) === junctions.tail[arc] && junctions.segment(arc).lengthM < BULB_M;
  }

  private secondsOf(leg: number): number {
    return secondsBetween(this.waypoints[leg], this.waypoints[leg + 1]);
  }

  private metresOn(arcs: number[], legs: Leg[]): number {
    const stretches = legs.flatMap((leg) => stretchesOf(this.network, leg));
    return sum(stretches.map((part) => (arcs.includes(part.arc) ? part.toM - part.fromM : 0)));
  }

  /** In a gap no fix shows a halt, so the time to spare may as well have gone on a way round. */
  private mayHideDetour(leg: number): boolean {
    const seconds = this.secondsOf(leg);
    const spareM = this.waypoints[leg + 1].speedMps * seconds - this.legs[leg].leg.lengthM;
    const beside = [leg - 1, leg + 1].filter((other) => this.legs[other]);
    return (
      spareM > DETOUR_M && beside.some((other) => seconds > GAP_FACTOR * this.secondsOf(other))
    );
  }

  private arcsPerLeg(upTo: number): number {
    const recent = this.legs.slice(Math.max(0, upTo - RECENT_LEGS), upTo + 3);
    return sum(recent.map(({ leg }) => leg.between?.length ?? 0)) / recent.length;
  }

  /** Then some lifts must also fall between two fixes that both show it at work. */
  private liftsOften(upTo: number): boolean {
    const recent = this.waypoints.slice(Math.max(0, upTo - RECENT_LEGS), upTo + 4);
    // A truck that reports events tells of every lift.
    if (recent.some(({ isEvent }) => isEvent)) return false;
    const states = recent.map(({ isWorking }) => isWorking);
    const lifts = states.filter(
      (isWorking, at) => !isWorking && states[at - 1] && (states[at + 1] || states[at + 2]),
    );
    return lifts.length >= FREQUENT_LIFTS * states.length;
  }
}
