import type { Course, CourseStep, Cue } from '../../src/exports/guidance.js';
import type { DetourRequest } from '../../src/planning/detour/detour.js';
import { distanceM } from '../../src/streets/geometry/geodesy.js';
import { bearingDeg } from '../../src/streets/geometry/lines.js';
import type { Position } from '../../src/streets/network.js';
import type { Fix } from '../../src/streets/traces/fix.js';
import {
  advance,
  isOffTrack,
  isOnTrack,
  leftAt,
  ON_TRACK_M,
  rejoin,
  searchingFrom,
  type Following,
} from './follow.js';
import { Track } from './track.js';

/** The trail's positions are this far apart, so that two of them show a heading. */
const TRAIL_SPACING_M = 20;
const TRAIL_LENGTH = 20;
/** This near to a junction, a truck may be on either side of it. */
const AT_JUNCTION_M = 15;
/** A maneuver stays on the screen until the truck is this far past it. */
const PASSED_M = 10;
/** A truck may come back to its course this far before where it left. */
const REJOIN_BEHIND_M = 60;
/** A maneuver this soon after the next one is told with it. */
const SOON_M = 60;
/** In a replay, the truck has passed work undone after this many fixes. */
const IDLE_FIXES = 5;

/** Plain data, so that it can be stored. */
export interface Progress {
  following: Following;
  position?: Position;
  trail: Position[];
  /** The segments that the driver found blocked. */
  blocked: number[];
  /** Set until the truck has turned round, and driven to this place on its course. */
  turnBackM?: number;
}

export interface NextCue {
  cue: Cue;
  inM: number;
  then?: Cue;
}

export const segmentOf = ({ arc }: CourseStep): number => arc >> 1;

/** One truck on its course: where it is, what comes next, and whether it needs another way. It does no I/O. */
export class Drive {
  track: Track;

  constructor(
    course: Course,
    readonly progress: Progress = { following: searchingFrom(0), trail: [], blocked: [] },
  ) {
    this.track = new Track(course);
  }

  get alongM(): number {
    return this.progress.following.alongM;
  }

  get status(): 'searching' | 'on' | 'off' | 'done' {
    const { following } = this.progress;
    const isThrough = this.alongM >= this.track.lengthM - AT_JUNCTION_M;
    if (isThrough) return 'done';
    return isOnTrack(following) ? 'on' : isOffTrack(following) ? 'off' : 'searching';
  }

  get headingDeg(): number | undefined {
    const { trail, position } = this.progress;
    const before = trail.findLast((each) => distanceM(each, position!) >= TRAIL_SPACING_M);
    return before && bearingDeg(before, position!);
  }

  /** Whether the driver is told to serve the street here. Off the course, nothing is claimed. */
  get working(): boolean {
    if (this.status !== 'on') return false;
    const step = this.track.stepAt(this.alongM);
    const { cues, steps } = this.track.course;
    const cue = cues.findLast((each) => each.step <= step);
    return cue?.action === 'service' && !this.isBlocked(steps[step]);
  }

  get next(): NextCue | undefined {
    const { course, startsM } = this.track;
    const at = course.cues.findIndex(({ step }) => startsM[step] > this.alongM - PASSED_M);
    if (at < 0) return undefined;
    const [cue, after] = [course.cues[at], course.cues.at(at + 1)];
    const isSoon = after && startsM[after.step] - startsM[cue.step] <= SOON_M;
    const inM = Math.max(0, startsM[cue.step] - this.alongM);
    return { cue, inM, then: isSoon ? after : undefined };
  }

  get mustTurnBack(): boolean {
    return this.alongM < (this.progress.turnBackM ?? 0);
  }

  /** Where the course first leads into a blocked street, as long as no way round is known. */
  get blockedAtM(): number | undefined {
    // A course that begins in a blocked street leads out of it.
    const from = Math.max(this.ownStep, this.progress.turnBackM === undefined ? 0 : 1);
    const at = this.steps.findIndex((step, index) => index >= from && this.isBlocked(step));
    return at < 0 ? undefined : this.track.startsM[at];
  }

  /** The streets that the driver can report: the truck's own, and the next. */
  get skippable(): { own?: CourseStep; next?: CourseStep } {
    const isOut = this.status === 'on' && this.alongM > AT_JUNCTION_M;
    const own = isOut ? this.steps[this.ownStep] : undefined;
    const next = this.steps.at(isOut ? this.ownStep + 1 : this.dueStep);
    const turnsRound = own && next && segmentOf(own) === segmentOf(next);
    const ifOpen = (step?: CourseStep): CourseStep | undefined =>
      step && !this.isBlocked(step) ? step : undefined;
    return { own: ifOpen(own), next: turnsRound ? undefined : ifOpen(next) };
  }

  /** Where the truck is to come back to its course. */
  get rejoinM(): number {
    return this.track.startsM[this.nextWork];
  }

  /** What to ask the server, if the truck needs another way. */
  get detourRequest(): DetourRequest | undefined {
    const isNeeded =
      this.status === 'off' || (this.status === 'on' && this.blockedAtM !== undefined);
    if (!isNeeded) return undefined;
    const { trail, position, blocked } = this.progress;
    const isOn = this.status === 'on';
    const step = this.steps[isOn ? this.ownStep : this.dueStep];
    // On its way out of a blocked street, the truck must not be turned round again.
    const isLeaving = this.progress.turnBackM !== undefined && this.ownStep === 0;
    const arc = isOn ? step.arc ^ +isLeaving : undefined;
    return { doneSteps: step.due, trail: [...trail, position!], blocked: [...blocked], arc };
  }

  move(fix: Fix): void {
    const { progress, track } = this;
    const { trail, following } = progress;
    progress.position = fix.position;
    if (trail.length === 0 || distanceM(trail.at(-1)!, fix.position) >= TRAIL_SPACING_M)
      progress.trail = [...trail, fix.position].slice(-TRAIL_LENGTH);
    if (this.status === 'done') return;
    if (isOnTrack(following)) {
      progress.following = advance(track, following, fix);
      // Before a blocked street, the first fix off the course is no fault of the receiver.
      const isAtBlock = (this.blockedAtM ?? Infinity) - this.alongM < ON_TRACK_M;
      if (!isAtBlock || progress.following.misses === 0) return;
      progress.following = leftAt(this.alongM);
    }
    const fromM = this.alongM - REJOIN_BEHIND_M;
    progress.following = this.search(fix, fromM, this.lastRejoinM, this.headingDeg);
  }

  /** Catches up on what the truck did since its course was planned, but never passes work that it left undone. */
  replay(fixes: Fix[]): void {
    let [idle, workedToM] = [0, 0];
    for (const fix of fixes) {
      this.move(fix);
      if (this.working && !fix.working) idle++;
      else [idle, workedToM] = [0, this.alongM];
      if (idle < IDLE_FIXES) continue;
      this.progress.following = leftAt(workedToM);
      this.progress.position = fixes.at(-1)!.position;
      this.progress.trail = [];
      return;
    }
  }

  /** The same place on the planned course, in other words. A truck that is on a detour then asks for it again. */
  reworded(planned: Course): Drive {
    const drive = new Drive(planned, { ...this.progress, turnBackM: undefined });
    if (planned.steps.length === 0) return drive;
    const step = this.track.stepAt(this.alongM);
    const { due, arc } = this.steps[step];
    const intoStepM = planned.steps[due].arc === arc ? this.alongM - this.track.startsM[step] : 0;
    drive.progress.following = searchingFrom(drive.track.startsM[due] + intoStepM);
    return drive;
  }

  block(step: CourseStep): void {
    this.progress.blocked.push(segmentOf(step));
  }

  /** `fix` is where the truck was when it asked. The detour begins with the street that it was on. */
  takeDetour(course: Course, fix: Fix, turnsBack: boolean): void {
    const { progress } = this;
    this.track = new Track(course);
    progress.following = searchingFrom(0);
    progress.following = this.search(fix, 0, this.track.startsM[1]);
    progress.turnBackM = turnsBack ? this.alongM + AT_JUNCTION_M : undefined;
  }

  /** Goes on from the next place where the course passes the truck, whatever lies before. Tells whether there is one. */
  carryOnFromHere(timeMs: number): boolean {
    const fix = { timeMs, position: this.progress.position! };
    const found = this.search(fix, this.alongM, Infinity, this.headingDeg);
    if (isOnTrack(found)) this.progress.following = found;
    return isOnTrack(found);
  }

  private search(fix: Fix, fromM: number, toM: number, headingDeg?: number): Following {
    return rejoin(this.track, this.progress.following, fix, { fromM, toM, headingDeg });
  }

  private get steps(): CourseStep[] {
    return this.track.course.steps;
  }

  private isBlocked(step: CourseStep): boolean {
    return this.progress.blocked.includes(segmentOf(step));
  }

  /** At a junction, the step before it. */
  private get ownStep(): number {
    return this.track.stepAt(this.alongM - AT_JUNCTION_M);
  }

  /** The first step that is not driven to its end. At a junction, the step after it. */
  private get dueStep(): number {
    const { startsM } = this.track;
    const step = this.track.stepAt(this.alongM);
    const marginM = Math.min(AT_JUNCTION_M, (startsM[step + 1] - startsM[step]) / 2);
    const isThrough = startsM[step + 1] - this.alongM < marginM;
    return Math.min(step + +isThrough, this.steps.length - 1);
  }

  /** Deadheading and blocked streets may be left out, but no pass and no stop. */
  private get nextWork(): number {
    const blockedAtM = this.status === 'on' ? this.blockedAtM : undefined;
    const from = blockedAtM === undefined ? this.dueStep : this.track.stepAt(blockedAtM);
    const at = this.steps.findIndex(
      (step, index) => index >= from && (step.serves || step.refills) && !this.isBlocked(step),
    );
    return at < 0 ? this.steps.length - 1 : at;
  }

  /** Short of the end of that step, or a truck that only passes there would be taken to have driven it. */
  private get lastRejoinM(): number {
    const endM = this.track.startsM[this.nextWork + 1];
    return Math.max(endM - ON_TRACK_M, (this.rejoinM + endM) / 2);
  }
}
