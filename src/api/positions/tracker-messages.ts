import { InputError } from '../../common/input-error.js';
import { isRecord } from '../../streets/geometry/geojson.js';
import type { Fix } from '../../streets/traces/fix.js';
import { parseTime, UTC } from '../../streets/traces/parse-time.js';
import { isStateName, parseWorking } from '../../streets/traces/work-state.js';
import { isPlausibleTime, type TraccarMessage } from '../schemas/positions.js';

type Parameters = Record<string, unknown>;

// A tracker repeats a message until it is accepted, and holds back all later ones. So a message in
// which the tracker itself has no position, or its clock is not set, is no error: it gives null.

const textOf = (value: unknown): string =>
  ['string', 'number', 'boolean'].includes(typeof value) ? String(value).trim() : '';

const recordOf = (value: unknown): Parameters => (isRecord(value) ? value : {});

/** The OsmAnd protocol as Traccar describes it: flat parameters, or the JSON of Traccar Client 9. */
export function osmAndFix(message: Parameters): Fix | null {
  if (isRecord(message.location)) {
    const { timestamp, coords, extras } = message.location;
    const { longitude, latitude } = recordOf(coords);
    return fixOf(timestamp, longitude, latitude, recordOf(extras));
  }
  if (/^(false|0)$/i.test(textOf(message.valid))) return null;
  const [lat, lon] = textOf(message.location).split(',');
  return fixOf(message.timestamp, message.lon ?? lon, message.lat ?? lat, message);
}

export function traccarFix({ position }: TraccarMessage): Fix | null {
  if (!position || position.valid === false || position.outdated) return null;
  return fixOf(position.fixTime, position.longitude, position.latitude, position.attributes ?? {});
}

function fixOf(
  time: unknown,
  lonValue: unknown,
  latValue: unknown,
  attributes: Parameters,
): Fix | null {
  const texts = [lonValue, latValue].map(textOf);
  const [lon, lat] = texts.map(Number);
  if (lon === 0 && lat === 0) return null;
  if (texts.includes('') || !(Math.abs(lon) <= 180 && Math.abs(lat) <= 90))
    throw new InputError('invalid_input', 'A position needs lat and lon, in degrees.');
  const timeMs = time === undefined ? Date.now() : parseTime(textOf(time), UTC);
  if (Number.isNaN(timeMs))
    throw new InputError(
      'invalid_input',
      'The time must be in ISO 8601, or in seconds or milliseconds since 1970.',
    );
  if (!isPlausibleTime(timeMs)) return null;
  const states = Object.keys(attributes)
    .filter(isStateName)
    .flatMap((name) => parseWorking(textOf(attributes[name])) ?? []);
  return {
    timeMs,
    position: [lon, lat],
    working: states.length > 0 ? states.includes(true) : undefined,
  };
}
