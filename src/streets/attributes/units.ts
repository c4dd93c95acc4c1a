import type { Findings } from '../findings.js';
import { pathsOf } from '../geometry/geojson.js';
import type { Position } from '../network.js';
import type { RawFeature } from '../reading.js';
import type { AttributeSummary } from '../report.js';
import { quote } from '../wording.js';
import { shareOfValues } from './summary.js';
import { leadingNumber, simplify } from './values.js';

/** Some position in the file, which hints at its units. */
export function placeOf(features: RawFeature[]): Position {
  const placed = features.find(({ geometry }) => pathsOf(geometry)[0]?.length > 0);
  return placed ? pathsOf(placed.geometry)[0][0] : [0, 0];
}

export const inNorthAmerica = ([lon, lat]: Position): boolean => lon < -64 && lat > 17;

/** Limits in mph mostly end in 5 in the US, where few in km/h do; in Britain they do not. */
export function speedUnit(
  speeds: AttributeSummary,
  [lon, lat]: Position,
  findings: Findings,
): 'kph' | 'mph' {
  const labels = simplify(`${speeds.name} ${speeds.values[0]?.value}`);
  if (labels.includes('mph')) return 'mph';
  if (/kph|kmh/.test(labels)) return 'kph';
  const inBritain = lon > -6 && lon < 1.8 && lat > 50 + Math.max(0, lon * 0.7) && lat < 61;
  const endsIn5 = shareOfValues(speeds, (value) => leadingNumber(value) % 10 === 5);
  const townSpeed = leadingNumber(speeds.values[0]?.value ?? null);
  const isMph = inBritain
    ? townSpeed <= 40
    : inNorthAmerica([lon, lat]) &&
      (endsIn5 > 0.25 || (townSpeed > 0 && townSpeed <= 30 && lat < 49));
  const unit = isMph ? 'mph' : 'kph';
  findings.warn(
    'speed_unit_assumed',
    `The field ${quote(speeds.name)} names no unit and was read as ${isMph ? 'mph' : 'km/h'}; set speedUnit if that is wrong.`,
  );
  return unit;
}
