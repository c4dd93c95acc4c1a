import type { Position } from '../network.js';

const RADIANS = Math.PI / 180;
const EQUATOR_M_PER_DEGREE = 6378137 * RADIANS;
const ECCENTRICITY_SQUARED = 0.00669437999014;

/** Metres per degree east and north on the WGS84 ellipsoid. */
export function metresPerDegree(lat: number): [number, number] {
  const cos = Math.cos(lat * RADIANS);
  const flattening = 1 / (1 - ECCENTRICITY_SQUARED * (1 - cos * cos));
  const normal = EQUATOR_M_PER_DEGREE * Math.sqrt(flattening);
  return [normal * cos, normal * flattening * (1 - ECCENTRICITY_SQUARED)];
}

/** East and north in metres. Agrees with the geodesic over the length of a street. */
export function offsetM(from: Position, to: Position): [number, number] {
  const [east, north] = metresPerDegree((from[1] + to[1]) / 2);
  const lonSpan = to[0] - from[0];
  return [(lonSpan - 360 * Math.round(lonSpan / 360)) * east, (to[1] - from[1]) * north];
}

export function distanceM(from: Position, to: Position): number {
  const [east, north] = offsetM(from, to);
  return Math.sqrt(east * east + north * north);
}

export function lineLengthM(line: Position[]): number {
  let lengthM = 0;
  for (let at = 1; at < line.length; at++) lengthM += distanceM(line[at - 1], line[at]);
  return lengthM;
}

export function interpolate(from: Position, to: Position, share: number): Position {
  return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
}

/** The point of an edge that is nearest to `point`, as a share of the way from its start. */
export function projectOnEdge(
  point: Position,
  start: Position,
  end: Position,
): { share: number; distanceM: number } {
  const [east, north] = metresPerDegree(point[1]);
  const x = (point[0] - start[0]) * east;
  const y = (point[1] - start[1]) * north;
  const edgeX = (end[0] - start[0]) * east;
  const edgeY = (end[1] - start[1]) * north;
  const share = Math.min(1, Math.max(0, (x * edgeX + y * edgeY) / (edgeX ** 2 + edgeY ** 2) || 0));
  return { share, distanceM: Math.sqrt((x - share * edgeX) ** 2 + (y - share * edgeY) ** 2) };
}

export type Box = [west: number, south: number, east: number, north: number];

export function boxAround([lon, lat]: Position, radiusM: number): Box {
  const [east, north] = metresPerDegree(lat);
  return [lon - radiusM / east, lat - radiusM / north, lon + radiusM / east, lat + radiusM / north];
}

export function boundingBox(lines: Iterable<Position[]>): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (const position of line) {
      box[0] = Math.min(box[0], position[0]);
      box[1] = Math.min(box[1], position[1]);
      box[2] = Math.max(box[2], position[0]);
      box[3] = Math.max(box[3], position[1]);
    }
  }
  return box;
}

/** The line without vertices that repeat the one before; the same array if it has none. */
export function withoutRepeats(line: Position[]): Position[] {
  const isNew = (position: Position, at: number): boolean =>
    at === 0 || position[0] !== line[at - 1][0] || position[1] !== line[at - 1][1];
  return line.every(isNew) ? line : line.filter(isNew);
}
