/** The console's words for the options that the API's messages name. */
const NAMES: Record<string, string> = {
  shiftS: 'shift',
  usePerKm: 'use per distance',
  startAt: 'start time',
  startS: 'time of leaving',
  timeLimitS: 'search time',
  targetGap: 'share to stop within',
  refillS: 'refill time',
  serviceKph: 'serving speed in km/h',
  deadheadKph: 'deadheading speed in km/h',
  leftS: 'left turn time',
  rightS: 'right turn time',
  uTurnS: 'U-turn time',
  heightM: 'height in metres',
  widthM: 'width in metres',
  weightT: 'weight in tonnes',
  afterS: 'time due',
  durationS: 'length in seconds',
  withinS: 'deadline',
  snapM: '“Join gaps up to”',
};

const IN_IMPORT = 'under “Field mapping and import”';

const PHRASES: [RegExp, string][] = [
  [/shiftS, which is in seconds, and capacity/g, 'the shift and the full load'],
  [/a startAt with the local offset, such as "[^"]*"/g, 'a start: set it under Trucks'],
  [/mark the place with the correction .*/g, 'allow that.'],
  [/The option "lock"/g, 'A lock'],
  [/The option "beats"/g, 'The choice of beats'],
  [/The "avoid" of/g, 'The streets to avoid of'],
  [/, "avoid",/g, ', streets to avoid,'],
  [/\bfleet entry\b/g, 'truck type'],
  [/\bThe capacity\b/g, 'The full load'],
  [/raise capacity, lower usePerKm/g, 'raise the full load, use less of it'],
  [/set (?:speed|length|weight)Unit/g, `choose the unit ${IN_IMPORT}`],
  [/set crossings to "join"/g, 'join them under Problems'],
  [/in onewayValues, or set fields\.oneway/g, `${IN_IMPORT}, or choose another field there`],
  [/list it in onewayValues\.forward/g, `say so ${IN_IMPORT}`],
  [/set fields\.\w+ to the right one/g, `choose the right one ${IN_IMPORT}`],
  [/set fields\.\w+(?=\.$)/g, `choose the field ${IN_IMPORT}`],
  [/the crs option/g, '“Coordinate system”'],
  [/the encoding option/g, '“Text encoding”'],
  [/the layer option/g, '“Layer”'],
  [/a larger snapM/g, 'a higher “Join gaps up to”'],
  [/see the issues layer/g, 'see Problems'],
  [/\b(?:job\.)?(?:speeds|turns)\.(?=[a-z])/g, ''],
];

/** Names in quotes are the user's own, and stay as they are. */
export function inPlannersWords(message: string): string {
  return PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), message)
    .replace(/\b(?:job\.)?fleet[.[](\d+)]?\./g, (_, at: string) => `truck type ${Number(at) + 1}, `)
    .replace(/"[^"]*"|\w+/g, (word) => (Object.hasOwn(NAMES, word) ? NAMES[word] : word));
}
