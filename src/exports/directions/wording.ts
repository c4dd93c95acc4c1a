import type { Shift } from '../../planning/clock/shift.js';
import type { Plan, Summary } from '../../planning/plan.js';
import type { Language, Units } from '../export-options.js';
import { phrasesFor } from '../languages/index.js';
import type { Phrases } from '../languages/phrases.js';
import { oneLine } from '../text.js';
import { formatDistance, formatDuration, formatTime } from '../units.js';
import type { Maneuver, Place } from './direction.js';

export interface WordingOptions {
  units: Units;
  language: Language;
  drivingSide: Plan['drivingSide'];
  shift?: Shift | null;
  work?: Summary['work'];
}

/** Puts maneuvers into the words of one language. */
export class Wording {
  readonly phrases: Phrases;

  /** Every street name passes through `writeName`, which can escape it and make it stand out. */
  constructor(
    private readonly options: WordingOptions,
    private readonly writeName: (name: string) => string = oneLine,
  ) {
    this.phrases = phrasesFor(options.language, options.work);
  }

  /** One sentence for a maneuver, or for a group of them. */
  text([head, ...later]: Maneuver[]): string {
    const { directions: say } = this.phrases;
    // The street that the truck comes back to says enough of where it turned round.
    const last = later.at(-1);
    const namesWayOut = last && !last.turnRound && !last.sameStreet && last.street !== null;
    const clauses = later.flatMap((part) => {
      if (part.type === 'exit roundabout' || part.turnRound === 'way back') return [];
      if (!part.turnRound) return say.afterwards(this.action(part));
      const place = part.place && !namesWayOut ? ` (${this.place(part.place)})` : '';
      if (part.turnRound !== 'loop') return say.toEndAndBack(place);
      const turn = part.sameStreet ? say.turns[part.modifier!] : this.action(part);
      return say.roundLoopAndBack(turn, place);
    });
    const [wait, action] = [this.waitBefore(head), this.located(head)];
    const text = [...(wait ? [wait, say.afterwards(action)] : [action]), ...clauses].join(', ');
    return text[0].toUpperCase() + text.slice(1);
  }

  /** The changes of work in a maneuver, or in a group of them. */
  notices(parts: Maneuver[]): { change: Maneuver['change']; text: string }[] {
    const { work } = this.phrases;
    return parts.flatMap((part, index) => {
      const { change, newWindow, newLanes, lanes } = part;
      const notices: ReturnType<Wording['notices']> = [];
      // The hours come first, so that nobody starts before reading them.
      if (newWindow) notices.push({ change: null, text: this.hours(part.window) });
      if (change)
        notices.push({ change, text: index === 0 ? this.change(part) : this.laterChange(part) });
      if (newLanes)
        notices.push({ change: null, text: lanes ? work.abreast(lanes) : work.singleFile });
      return notices;
    });
  }

  notice(parts: Maneuver[]): string | null {
    return (
      this.notices(parts)
        .map(({ text }) => text)
        .join('. ') || null
    );
  }

  distance(lengthM: number): string {
    return formatDistance(lengthM, this.options.units).replace('.', this.phrases.decimalMark);
  }

  spokenDistance(lengthM: number): string {
    return this.distance(lengthM).replace(/[a-z]+$/, (unit) => this.phrases.voice.units[unit]);
  }

  time(elapsedS: number): string {
    return formatTime(elapsedS, this.options.shift);
  }

  /** A truck may be ahead of the plan, so the hours are told even where it need not wait. */
  hours(window: Maneuver['window']): string {
    const { work } = this.phrases;
    if (!window) return work.anyTime;
    if (!this.options.shift) return work.doneWithin(formatDuration(window.toS));
    const end = this.time(window.toS);
    return window.fromS > 0 ? work.between(this.time(window.fromS), end) : work.doneBy(end);
  }

  private waitBefore({ seq, startS, waitS, breakS }: Maneuver): string | undefined {
    const { directions: say } = this.phrases;
    if (seq > 1 || breakS) return waitS ? this.wait(waitS, startS, breakS) : undefined;
    if (this.options.shift) return say.leaveAt(this.time(startS));
    return waitS ? say.leaveAfter(formatDuration(startS)) : undefined;
  }

  private wait(waitS: number, endS: number, breakS: number | undefined): string {
    const { directions: say } = this.phrases;
    const wait = this.options.shift
      ? say.waitUntil(this.time(endS))
      : say.wait(formatDuration(waitS));
    if (!breakS) return wait;
    const pause = say.takeBreak(formatDuration(breakS));
    return this.options.shift || waitS > breakS ? say.both(pause, wait) : pause;
  }

  private change({ change, curb }: Maneuver): string {
    const { work } = this.phrases;
    const { drivingSide } = this.options;
    if (change === 'stop') return work.stop;
    if (change === 'switch curb') return work.switchTo[curb ?? drivingSide];
    return curb === null || curb === drivingSide ? work.start : work.startOn[curb];
  }

  /** A change after the start of a line must say when it is due. */
  private laterChange(part: Maneuver): string {
    const { work } = this.phrases;
    const change = this.change(part);
    if (part.type === 'exit roundabout') return work.atExit(change);
    if (part.turnRound === 'way back') return work.onWayBack(change);
    if (part.turnRound) return work.atEnd(change);
    if (part.place) return `${change} ${this.place(part.place)}`;
    return work.onReaching(
      change,
      part.street === null ? this.phrases.directions.unnamedStreet : this.writeName(part.street),
    );
  }

  /** On the move the place comes first, as the driver must look out for it. */
  private located(maneuver: Maneuver): string {
    const action = this.action(maneuver);
    const { place, modifier } = maneuver;
    const { places } = this.phrases;
    if (!place) return action;
    if (modifier !== null) return places.first(this.place(place), action);
    if (!('distanceM' in place)) return `${action}, ${this.place(place)}`;
    // A truck that stands has no "past" or "before".
    return `${action}, ${places.from(this.distance(place.distanceM), this.writeName(place.crossStreet))}`;
  }

  private place(place: Place): string {
    const { places } = this.phrases;
    if (place.kind === 'address') return places.address(place.houseNumber);
    const crossStreet = this.writeName(place.crossStreet);
    return place.kind === 'junction'
      ? places.junction(crossStreet)
      : places[place.kind](this.distance(place.distanceM), crossStreet);
  }

  private action(maneuver: Maneuver): string {
    const { directions: say } = this.phrases;
    const { type, modifier, turnRound, exit } = maneuver;
    const street = maneuver.street === null ? null : this.writeName(maneuver.street);
    const side = modifier?.endsWith('left') ? 'left' : 'right';
    const on = (verb: string): string => (street === null ? verb : say.on(verb, street));
    const onto = (verb: string): string => say.onto(verb, street ?? say.unnamedStreet);
    const into = (verb: string): string => {
      if (!maneuver.sameStreet) return onto(verb);
      return street === null ? verb : say.stayOn(verb, street);
    };

    if (turnRound === 'dead end') return say.turnAtDeadEnd;
    if (turnRound === 'turning circle') return say.roundTurningCircle;
    switch (type) {
      case 'depart':
        return on(say.head[Math.round(maneuver.headingDeg! / 45) % say.head.length]);
      case 'refill':
        return say.refill(formatDuration(maneuver.durationS));
      case 'wait':
        return this.wait(maneuver.durationS, maneuver.startS + maneuver.durationS, maneuver.breakS);
      case 'arrive':
        return say.arrive;
      case 'notification':
        return on(say.carryOn);
      case 'new name':
        return onto(modifier === 'straight' ? say.carryOn : say.followRoad[side]);
      case 'fork':
        return into(say.keep[side]);
      case 'roundabout':
        return exit ? onto(say.takeExit(exit, maneuver.laps!)) : say.enterRoundabout;
      case 'exit roundabout':
        return onto(say.leaveRoundabout);
      default:
        return (modifier === 'uturn' && maneuver.sameStreet ? on : into)(say.turns[modifier!]);
    }
  }
}
