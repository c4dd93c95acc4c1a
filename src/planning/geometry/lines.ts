import type { Position } from '../../streets/network.js';

// Distances here only compare things that lie close together, so a flat earth around them will do.
// Lengths that are reported come from the segments.
const METRES_PER_DEGREE = 111_195;
const RADIANS = Math.PI / 180;

export type Box = [west: number, south: number, east: number, north: number];

/** A place on a line. */
export interface LinePoint {
  position: Position;
  /** The line's direction there. */
  bearingDeg: number;
  /** From the start of the line. */
  offsetM: number;
}

function offsetM(from: Position, to: Position): [east: number, north: number] {
  const east = (to[0] - from[0]) * Math.cos(((from[1] + to[1]) / 2) * RADIANS);
  return [east * METRES_PER_DEGREE, (to[1] - from[1]) * METRES_PER_DEGREE];
}

export function distanceM(from: Position, to: Position): number {
  const [east, north] = offsetM(from, to);
  return Math.sqrt(east * east + north * north);
}

/** Clockwise from north, from 0 up to 360. */
export function bearingDeg(from: Position, to: Position): number {
  const [east, north] = offsetM(from, to);
  return (Math.atan2(east, north) / RADIANS + 360) % 360;
}

/** From -180 to 180; positive is to the right. */
export function turnAngleDeg(fromBearingDeg: number, toBearingDeg: number): number {
  return ((toBearingDeg - fromBearingDeg + 540) % 360) - 180;
}

export function lineLengthM(line: Position[]): number {
  let lengthM = 0;
  for (let at = 1; at < line.length; at++) lengthM += distanceM(line[at - 1], line[at]);
  return lengthM;
}

function between(from: Position, to: Position, share: number): Position {
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

/** The point `wantedM` along the line, or its end if it is shorter. */
export function pointAlong(line: Position[], wantedM: number): LinePoint {
  let passedM = 0;
  for (let at = 1; ; at++) {
    const pieceM = distanceM(line[at - 1], line[at]);
    if (passedM + pieceM >= wantedM || at === line.length - 1) {
      const share = pieceM > 0 ? Math.min(1, (wantedM - passedM) / pieceM) : 0;
      return {
        position: between(line[at - 1], line[at], share),
        bearingDeg: bearingDeg(line[at - 1], line[at]),
        offsetM: passedM + share * pieceM,
      };
    }
    passedM += pieceM;
  }
}

export function middleOf(line: Position[]): LinePoint {
  return pointAlong(line, lineLengthM(line) / 2);
}

export function nearestPoint(
  line: Position[],
  position: Position,
): LinePoint & { distanceM: number } {
  const best = { at: 1, share: 0, offsetM: 0, squareM2: Infinity };
  const eastScale = Math.cos(position[1] * RADIANS) * METRES_PER_DEGREE;
  let passedM = 0;
  for (let at = 1; at < line.length; at++) {
    const x = (line[at - 1][0] - position[0]) * eastScale;
    const y = (line[at - 1][1] - position[1]) * METRES_PER_DEGREE;
    const dx = (line[at][0] - line[at - 1][0]) * eastScale;
    const dy = (line[at][1] - line[at - 1][1]) * METRES_PER_DEGREE;
    const pieceM = Math.sqrt(dx * dx + dy * dy);
    if (pieceM === 0 && line.length > 2) continue;
    const share = Math.max(0, Math.min(1, -(x * dx + y * dy) / (pieceM * pieceM) || 0));
    const squareM2 = (x + share * dx) ** 2 + (y + share * dy) ** 2;
    if (squareM2 < best.squareM2)
      Object.assign(best, { at, share, squareM2, offsetM: passedM + share * pieceM });
    passedM += pieceM;
  }
  return {
    position: between(line[best.at - 1], line[best.at], best.share),
    bearingDeg: bearingDeg(line[best.at - 1], line[best.at]),
    offsetM: best.offsetM,
    distanceM: Math.sqrt(best.squareM2),
  };
}

export function boxOf(line: Position[]): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [lon, lat] of line) {
    box[0] = Math.min(box[0], lon);
    box[1] = Math.min(box[1], lat);
    box[2] = Math.max(box[2], lon);
    box[3] = Math.max(box[3], lat);
  }
  return box;
}

export function widen([west, south, east, north]: Box, marginM: number): Box {
  const lat = marginM / METRES_PER_DEGREE;
  const lon = lat / Math.max(0.01, Math.cos(south * RADIANS));
  return [west - lon, south - lat, east + lon, north + lat];
}

/** For messages. */
export function formatPosition([lon, lat]: Position): string {
  return `[${+lon.toFixed(6)}, ${+lat.toFixed(6)}]`;
}
