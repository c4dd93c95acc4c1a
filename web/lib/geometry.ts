import type { Position } from '../api/types.js';

/** West, south, east, north. */
export type Bounds = [number, number, number, number];

export function boundsOf(lines: Iterable<Position[]>): Bounds {
  const bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (const [lon, lat] of line) {
      bounds[0] = Math.min(bounds[0], lon);
      bounds[1] = Math.min(bounds[1], lat);
      bounds[2] = Math.max(bounds[2], lon);
      bounds[3] = Math.max(bounds[3], lat);
    }
  }
  return bounds;
}

/** In degrees of latitude, on a flat map: enough to compare distances within a city. */
export function flatDistance([lon1, lat1]: Position, [lon2, lat2]: Position): number {
  return Math.hypot((lon2 - lon1) * Math.cos((lat1 * Math.PI) / 180), lat2 - lat1);
}

function between([lon1, lat1]: Position, [lon2, lat2]: Position, share: number): Position {
  return [lon1 + (lon2 - lon1) * share, lat1 + (lat2 - lat1) * share];
}

/** The first `share` (0 to 1) of a line's length. */
export function lineStart(line: Position[], share: number): Position[] {
  const lengths = line.slice(1).map((position, at) => flatDistance(line[at], position));
  let left = share * lengths.reduce((sum, length) => sum + length, 0);
  for (const [at, length] of lengths.entries()) {
    if (left < length)
      return [...line.slice(0, at + 1), between(line[at], line[at + 1], left / length)];
    left -= length;
  }
  return line;
}

export function pointAlong(line: Position[], share: number): Position {
  return lineStart(line, share).at(-1)!;
}

/** In the unit of `flatDistance`. */
export function distanceToLine(point: Position, line: Position[]): number {
  const lonScale = Math.cos((point[1] * Math.PI) / 180);
  let least = Infinity;
  for (let at = 1; at < line.length; at++) {
    const [start, end] = [line[at - 1], line[at]];
    const [dx, dy] = [(end[0] - start[0]) * lonScale, end[1] - start[1]];
    const along =
      ((point[0] - start[0]) * lonScale * dx + (point[1] - start[1]) * dy) /
      (dx * dx + dy * dy || 1);
    least = Math.min(
      least,
      flatDistance(point, between(start, end, Math.max(0, Math.min(1, along)))),
    );
  }
  return least;
}

/** To about a centimetre, which keeps stored rules readable. */
export function roundPosition([lon, lat]: Position): Position {
  return [Number(lon.toFixed(7)), Number(lat.toFixed(7))];
}
