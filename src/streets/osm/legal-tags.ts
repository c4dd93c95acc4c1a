import type { Note } from '../findings.js';
import type { Attributes } from '../network.js';
import { quote } from '../wording.js';

/** The tags that speak for traffic, from the most specific to the most general. */
export const CAR_MODES = ['motorcar', 'motor_vehicle', 'vehicle', 'access'];
export const MODES = ['hgv', ...CAR_MODES];

export const HEADINGS = ['forward', 'backward'] as const;
export type Heading = (typeof HEADINGS)[number];

/** One statement of a tag. `hgv:forward:conditional=no @ (Sa); delivery @ (Su)` makes two. */
export interface LegalTag {
  key: string;
  /** The key's first part, such as `hgv`, `oneway` or `maxheight`. */
  subject: string;
  heading: Heading | null;
  /** In lower case. */
  value: string;
  /** Null where it always holds, and empty where a conditional tag does not say when. */
  condition: string | null;
}

const SUBJECT = new RegExp(
  `^(${MODES.join('|')}|goods|oneway|max(height|width|length|weight|weightrating|axleload))$`,
);
/** A key with any other part, as in `maxweight:bus` or `maxheight:signed`, does not bind a truck. */
const QUALIFIER = new RegExp(
  `^(${MODES.join('|')}|goods|physical|legal|forward|backward|both_ways|conditional)$`,
);

type KeyMeaning = Pick<LegalTag, 'subject' | 'heading'> & { isConditional: boolean };

function meaningOfKey(key: string): KeyMeaning | null {
  const [first, ...rest] = key.split(':');
  const binds = (part: string): boolean =>
    QUALIFIER.test(part) || (first.startsWith('max') && part === 'lanes');
  if (!SUBJECT.test(first) || !rest.every(binds)) return null;
  return {
    subject: first === 'access' && MODES.includes(rest[0]) ? rest[0] : first,
    heading: HEADINGS.find((one) => rest.includes(one)) ?? null,
    isConditional: rest.includes('conditional'),
  };
}

/** The tags of a way or node that say who may drive there, and which of them are not understood. */
export class LegalTags {
  readonly all: LegalTag[] = [];
  /** The keys whose values are not understood. */
  readonly doubted: string[] = [];

  constructor(readonly tags: Attributes) {
    for (const key in tags) {
      const meaning = meaningOfKey(key);
      if (!meaning || tags[key] === null) continue;
      const { subject, heading, isConditional } = meaning;
      const text = String(tags[key]).trim().toLowerCase();
      const statements = isConditional
        ? splitConditional(text)
        : [{ value: text, condition: null }];
      for (const statement of statements) this.all.push({ key, subject, heading, ...statement });
    }
  }

  /** The tag without a condition of the first of `subjects` that has one. */
  first(subjects: string[], heading: Heading | null = null): LegalTag | undefined {
    if (this.all.length === 0) return undefined;
    for (const subject of subjects) {
      const found = this.all.find(
        (one) => one.subject === subject && one.heading === heading && one.condition === null,
      );
      if (found) return found;
    }
    return undefined;
  }

  conditional(subjects: string[], heading: Heading | null = null): LegalTag[] {
    return this.all.filter(
      (one) => one.condition !== null && one.heading === heading && subjects.includes(one.subject),
    );
  }

  doubt(key: string): void {
    if (!this.doubted.includes(key)) this.doubted.push(key);
  }
}

export function noteDoubts({ doubted, tags }: LegalTags, note: Note): void {
  if (doubted.length === 0) return;
  const written = doubted.map((key) => `${key}=${quote(tags[key])}`).join(' and ');
  note(
    doubted.some((key) => key.startsWith('oneway'))
      ? 'oneway_not_understood'
      : 'tag_not_understood',
    `The meaning of ${written} is not clear, so the reading that is safest for a truck was taken.`,
  );
}

/** A semicolon parts two statements only where another "@" follows; opening hours use it too. */
function splitConditional(text: string): Pick<LegalTag, 'value' | 'condition'>[] {
  const parts = text.split('@');
  if (parts.length === 1) return [{ value: text, condition: '' }];
  let value = parts[0];
  return parts.slice(1).map((part, at) => {
    const isLast = at === parts.length - 2;
    const end = isLast ? part.length : Math.max(part.lastIndexOf(';'), part.lastIndexOf(')'));
    const condition = part.slice(0, Math.max(0, end)).replace(/[()]/g, '').trim();
    const statement = { value: value.trim(), condition };
    value = part.slice(end + 1);
    return statement;
  });
}
