import type { ImportOptions } from '../import-options.js';
import type { AttributeValue, Direction } from '../network.js';
import { simplify } from './values.js';

/** `closed` is for streets that vehicles may not use in either direction. */
export type Meaning = Direction | 'closed';

/** Codes that mean the same in every file, simplified. */
const WORDS: Record<Meaning, string> = {
  forward:
    'ft fromto forward fwd with withdigitizing withdigitized along direct sensdirect positive pos increasing samedirection indirection inrichtung onewayft onewayfromto onewayforward onewaydigitizingdirection onewaydigitized withflow directo',
  backward:
    'tf tofrom backward backwards bwd against againstdigitizing againstdigitized inverse sensinverse reverse reversed rev negative neg decreasing opposite oppositedirection inoppositedirection gegenrichtung ingegenrichtung onewaytf onewaytofrom onewayreverse onewaybackward onewayagainstdigitizingdirection againstflow inverso',
  both: 'both bothways bothdirections bi bidir bidirectional bd tw two twoway twoways 2way 2w twowaytraffic double doublesens beide beiderichtungen inbeidenrichtungen ambos doble doblesentido doppio doppiosenso notoneway no false non nein nee',
  closed: 'closed notraffic notravel nonvehicular nv sansobjet impassable',
};
const PLAIN_CODES = new Map(
  Object.entries(WORDS).flatMap(([meaning, words]) =>
    words.split(' ').map((word) => [word, meaning as Meaning] as const),
  ),
);
/** They say that a street is one-way but not which way; by convention, as it is drawn. */
const YES = new Set(['y', 'yes', 'true', 'oui', 'ja', 'si', 'oneway', 'one', '1way', '1w', 'ow']);
const COMPASS = /^([nsew]b?|[ns][ew]|(north|south|east|west)(bound)?)$/;

/** One spelling for each value: "1.0" and 1 give "1", "From-To" gives "fromto", a blank gives "". */
export function codeOf(value: AttributeValue): string {
  const text = String(value ?? '')
    .normalize('NFKC')
    .replace(/[−–]/, '-');
  if (/^\s*[-+]?\d+([.,]0*)?\s*$/.test(text)) return String(parseInt(text, 10));
  const code = simplify(text) || text.trim();
  return code === 'null' ? '' : code;
}

export const saysOnlyYes = (code: string): boolean => YES.has(code);

/** Codes that no field but a one-way field would hold. */
export const isTellingCode = (code: string): boolean => /^(ft|tf|fromto|tofrom)$/.test(code);

/** The N of "N Main St". A code such as NB says how traffic runs, and is no such prefix. */
export const isCompassPoint = (code: string): boolean =>
  /^([nsew]|[ns][ew]|(north|south)?(east|west)?)$/.test(code);

export function isCompassCoding(counts: Map<string, number>): boolean {
  return [...counts.keys()].some((code) => code !== 'n' && COMPASS.test(code)) && !counts.has('a');
}

/** What a code means, given how often each code occurs in its field; null if that is unsure. */
function meaningOf(code: string, counts: Map<string, number>): Meaning | null {
  if (code === '') return 'both';
  if (YES.has(code)) return 'forward';
  const has = (...codes: string[]): boolean => codes.some((other) => counts.has(other));
  const outnumbers = (test: (other: string) => boolean): boolean =>
    [...counts].every(([other, count]) => !test(other) || count <= counts.get(code)!);
  const isTwoWayCode = (other: string): boolean =>
    other === '' || other === '0' || other === 'b' || PLAIN_CODES.get(other) === 'both';
  const hasOtherTwoWayCode = [...counts.keys()].some(
    (other) => other !== code && other !== '' && isTwoWayCode(other),
  );
  switch (code) {
    case '0':
      return 'both';
    case '-1':
      return 'backward';
    // Beside 2 or 3, a 1 is "two-way" in some cities and "one-way" in others.
    case '1':
      return has('-1') || !has('2', '3') ? 'forward' : null;
    // "Both" beside FT or F and T, but "backward" beside F and a code for two-way.
    case 'b':
      if (!has('f') || has('t')) return 'both';
      if (hasOtherTwoWayCode || has('n')) return 'backward';
      return outnumbers((other) => other === '') ? 'both' : null;
    // "From" and "to" beside a code for two-way; on their own, they may be false and true.
    case 'f':
    case 't':
      if (!hasOtherTwoWayCode && !has('n', 'r', 'h')) return null;
      return code === 'f' ? 'forward' : 'backward';
    // The Dutch NWB's heen, beside terug, beide or onbekend.
    case 'h':
      return has('t', 'b', 'o') ? 'forward' : null;
    case 'r':
      return has('f') ? 'backward' : null;
    // New York's with and against.
    case 'w':
    case 'a':
      if (!has('a') || !has('w')) return null;
      return code === 'w' ? 'forward' : 'backward';
    // "No" in most files, but "no travel" in Esri's coding, where it is rare.
    case 'n':
    case 'none':
      if (isCompassCoding(counts)) return null;
      return !has('ft', 'tf') || outnumbers(isTwoWayCode) ? 'both' : null;
    default:
      return PLAIN_CODES.get(code) ?? null;
  }
}

/** The meaning of each code in a field: the user's where given, otherwise the usual one. */
export function interpretCodes(
  counts: Map<string, number>,
  given: ImportOptions['onewayValues'] = {},
): Map<string, Meaning | null> {
  const meanings = new Map([...counts.keys()].map((code) => [code, meaningOf(code, counts)]));
  if (counts.has('t') && counts.has('w') && counts.has('a')) meanings.set('t', 'both');
  for (const [direction, values = []] of Object.entries(given)) {
    for (const code of values.map(codeOf))
      if (counts.has(code)) meanings.set(code, direction as Direction);
  }
  return meanings;
}
