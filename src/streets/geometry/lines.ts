import type { Position } from '../network.js';
import {
  boundingBox,
  boxAround,
  distanceM,
  interpolate,
  lineLengthM,
  offsetM,
  projectOnEdge,
  type Box,
} from './geodesy.js';

/** A street's direction is taken this far from the junction, past any kink in the drawing. */
const SIGHT_M = 15;

/** A place on a line. */
export interface LinePoint {
  position: Position;
  /** The line's direction there. */
  bearingDeg: number;
  /** From the start of the line. */
  offsetM: number;
}

/** Clockwise from north, from 0 up to 360. */
export function bearingDeg(from: Position, to: Position): number {
  const [east, north] = offsetM(from, to);
  return ((Math.atan2(east, north) * 180) / Math.PI + 360) % 360;
}

/** From -180 to 180; positive is to the right. */
export function bearingChangeDeg(fromDeg: number, toDeg: number): number {
  return ((toDeg - fromDeg + 900) % 360) - 180;
}

/** The direction in which a line leaves its first point. A small ring is soon back there, so less of it counts. */
export function startBearingDeg(line: Position[], lengthM: number): number {
  const isRing = distanceM(line[0], line.at(-1)!) === 0;
  const sightM = Math.min(SIGHT_M, isRing ? lengthM / 4 : lengthM);
  return bearingDeg(line[0], pointAlong(line, sightM).position);
}

/** The point `wantedM` along the line, or its end if it is shorter. */
export function pointAlong(line: Position[], wantedM: number): LinePoint {
  let passedM = 0;
  for (let at = 1; ; at++) {
    const edgeM = distanceM(line[at - 1], line[at]);
    if (passedM + edgeM >= wantedM || at === line.length - 1) {
      const share = edgeM > 0 ? Math.min(1, (wantedM - passedM) / edgeM) : 0;
      return pointOnEdge(line, at, share, passedM + share * edgeM);
    }
    passedM += edgeM;
  }
}

/** The middles of `count` equal parts of a line. */
export function pointsAlong(line: Position[], lengthM: number, count: number): LinePoint[] {
  return Array.from({ length: count }, (_, at) => pointAlong(line, (lengthM * (at + 0.5)) / count));
}

export function middleOf(line: Position[]): LinePoint {
  return pointAlong(line, lineLengthM(line) / 2);
}

export function nearestPoint(
  line: Position[],
  position: Position,
): LinePoint & { distanceM: number } {
  let nearest = { share: 0, distanceM: Infinity };
  let edgeEnd = 1;
  for (let at = 1; at < line.length; at++) {
    const foot = projectOnEdge(position, line[at - 1], line[at]);
    if (foot.distanceM < nearest.distanceM) [nearest, edgeEnd] = [foot, at];
  }
  const passedM =
    lineLengthM(line.slice(0, edgeEnd)) +
    nearest.share * distanceM(line[edgeEnd - 1], line[edgeEnd]);
  return Object.assign(pointOnEdge(line, edgeEnd, nearest.share, passedM), {
    distanceM: nearest.distanceM,
  });
}

function pointOnEdge(line: Position[], edgeEnd: number, share: number, passedM: number): LinePoint {
  const [from, to] = [line[edgeEnd - 1], line[edgeEnd]];
  return {
    position: interpolate(from, to, share),
    bearingDeg: bearingDeg(from, to),
    offsetM: passedM,
  };
}

/** Holds all that lies within `marginM` of the line. */
export function boxNear(line: Position[], marginM: number): Box {
  const [west, south, east, north] = boundingBox([line]);
  const [low, high] = [boxAround([west, south], marginM), boxAround([east, north], marginM)];
  return [low[0], low[1], high[2], high[3]];
}

/** For messages. */
export function formatPosition([lon, lat]: Position): string {
  return `[${+lon.toFixed(6)}, ${+lat.toFixed(6)}]`;
}
