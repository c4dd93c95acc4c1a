import { distanceM, type Box } from '../../streets/geometry/geodesy.js';
import type { Position } from '../../streets/network.js';

/** In the map's own units, from its top left corner. One unit prints at about a quarter millimetre. */
export type Point = [number, number];

const MARGIN = 34;
/** A route of one short street is still drawn with its surroundings. */
const MOST_UNITS_PER_METRE = 2;
/** Points nearer than this to the one before add nothing that print can show. */
const LEAST_STEP = 1.5;

/** A north-up map of the given size that just holds a box. */
export class MapFrame {
  readonly unitsPerMetre: number;
  private readonly centre: Position;
  private readonly unitsPerLon: number;
  private readonly unitsPerLat: number;

  constructor(
    [west, south, east, north]: Box,
    readonly width: number,
    readonly height: number,
  ) {
    this.centre = [(west + east) / 2, (south + north) / 2];
    const lonM = distanceM(this.centre, [this.centre[0] + 1, this.centre[1]]);
    const latM = distanceM(this.centre, [this.centre[0], this.centre[1] + 1]);
    this.unitsPerMetre = Math.min(
      (width - 2 * MARGIN) / ((east - west) * lonM),
      (height - 2 * MARGIN) / ((north - south) * latM),
      MOST_UNITS_PER_METRE,
    );
    this.unitsPerLon = lonM * this.unitsPerMetre;
    this.unitsPerLat = latM * this.unitsPerMetre;
  }

  /** All that the map shows. */
  get box(): Box {
    const [lon, lat] = this.centre;
    const halfLon = this.width / 2 / this.unitsPerLon;
    const halfLat = this.height / 2 / this.unitsPerLat;
    return [lon - halfLon, lat - halfLat, lon + halfLon, lat + halfLat];
  }

  point([lon, lat]: Position): Point {
    return [
      this.width / 2 + (lon - this.centre[0]) * this.unitsPerLon,
      this.height / 2 - (lat - this.centre[1]) * this.unitsPerLat,
    ];
  }

  line(positions: Position[]): Point[] {
    const points = [this.point(positions[0])];
    for (let at = 1; at < positions.length; at++) {
      const point = this.point(positions[at]);
      const isLast = at === positions.length - 1;
      if (distance(points[points.length - 1], point) >= LEAST_STEP) points.push(point);
      else if (isLast) points[Math.max(1, points.length - 1)] = point;
    }
    return points;
  }
}

export function distance(from: Point, to: Point): number {
  const east = to[0] - from[0];
  const south = to[1] - from[1];
  return Math.sqrt(east * east + south * south);
}

export function lineLength(line: Point[]): number {
  return line.slice(1).reduce((sum, point, at) => sum + distance(line[at], point), 0);
}

/** The point so far along the line, and the line's angle there, clockwise from east in radians. */
export function along(line: Point[], wanted: number): { point: Point; angle: number } {
  let [at, rest] = [1, wanted];
  for (; at < line.length - 1 && rest > distance(line[at - 1], line[at]); at++) {
    rest -= distance(line[at - 1], line[at]);
  }
  const [[x1, y1], [x2, y2]] = [line[at - 1], line[at]];
  const angle = Math.atan2(y2 - y1, x2 - x1);
  return { point: moved([x1, y1], angle, rest), angle };
}

export function moved([x, y]: Point, angle: number, by: number): Point {
  return [x + by * Math.cos(angle), y + by * Math.sin(angle)];
}

/** The line moved to its right, so that the two directions of a street are drawn side by side. */
export function shifted(line: Point[], by: number): Point[] {
  return line.map((point, at) => {
    const [x1, y1] = line[Math.max(at - 1, 0)];
    const [x2, y2] = line[Math.min(at + 1, line.length - 1)];
    return moved(point, Math.atan2(y2 - y1, x2 - x1) + Math.PI / 2, by);
  });
}

/** As SVG writes a number, to a tenth of a unit. */
export const svgNumber = (value: number): number => Math.round(value * 10) / 10;

export const svgPoint = ([x, y]: Point): string => `${svgNumber(x)} ${svgNumber(y)}`;

/** Lines as one SVG path of the given class. */
export function svgPath(className: string, lines: Point[][]): string {
  if (lines.length === 0) return '';
  let data = '';
  for (const line of lines) {
    for (let at = 0; at < line.length; at++) data += (at === 0 ? 'M' : ' ') + svgPoint(line[at]);
  }
  return `<path class="${className}" d="${data}"/>`;
}

/** As `svgPath`, in whole units, each relative to the last: the background is most of a sheet's size. */
export function coarseSvgPath(className: string, lines: Point[][]): string {
  const moves: string[] = [];
  let [penX, penY] = [0, 0];
  for (const line of lines) {
    for (let at = 0; at < line.length; at++) {
      const x = Math.round(line[at][0]);
      const y = Math.round(line[at][1]);
      moves.push(`${at === 0 ? 'm' : ' '}${x - penX} ${y - penY}`);
      penX = x;
      penY = y;
    }
  }
  return moves.length === 0 ? '' : `<path class="${className}" d="${moves.join('')}"/>`;
}
