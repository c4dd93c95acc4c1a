import { Wording } from '../../src/exports/directions/wording.js';
import type { Guidance } from '../../src/api/schemas/cab.js';
import type { Cue } from '../../src/exports/guidance.js';
import type { Drive, NextCue } from './drive.js';
import { WORDS, type Words } from './words.js';

/** A maneuver is announced once from afar, if there is room for that, and again just before it. */
const [FAR_M, LEAST_FAR_M, NEAR_M] = [250, 110, 60];

/** Puts a tour's cues into words, and decides when to say them. */
export class Prompts {
  readonly wording: Wording;
  readonly words: Words;
  private readonly tool: string[];
  private readonly said = new WeakMap<Cue, 'far' | 'near'>();

  constructor({ language, units, drivingSide, work }: Omit<Guidance, 'course' | 'streets'>) {
    this.wording = new Wording({ language, units, drivingSide });
    this.words = WORDS[language];
    this.tool = this.words.tool[work ?? 'any'];
  }

  toolState(isWorking: boolean): string {
    return this.tool[isWorking ? 0 : 1];
  }

  notices({ change, notices }: Cue): string[] {
    const isSwitch = change === 'start' || change === 'stop';
    return isSwitch ? [...notices, this.toolState(change === 'start')] : notices;
  }

  sentence(cue: Cue): string {
    return [cue.text, ...this.notices(cue)].join('. ');
  }

  /** What takes the place of the next maneuver, if anything. */
  headline(drive: Drive): string | undefined {
    const { words } = this;
    if (drive.status === 'done') return drive.track.lengthM > 0 ? words.done : words.noTour;
    if (drive.status === 'off') return words.offTour;
    if (drive.status === 'searching') return undefined;
    if (drive.mustTurnBack) return words.turnBack;
    const toBlockedM = (drive.blockedAtM ?? Infinity) - drive.alongM;
    // The driver must not be told to turn into it.
    return toBlockedM <= (drive.next?.inM ?? 0) ? words.streetBlocked : undefined;
  }

  /** What to say now, if anything. */
  due({ cue, inM, then }: NextCue): string | undefined {
    const { voice } = this.wording.phrases;
    const said = this.said.get(cue);
    if (inM <= NEAR_M && said !== 'near') {
      this.said.set(cue, 'near');
      return this.sentence(cue) + (then ? `. ${voice.next(this.sentence(then))}` : '');
    }
    if (said || inM > FAR_M || inM < LEAST_FAR_M) return undefined;
    this.said.set(cue, 'far');
    return voice.inDistance(this.wording.spokenDistance(inM), cue.text);
  }
}
