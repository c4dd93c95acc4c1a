import type { Course } from '../../src/exports/guidance.js';
import { lineLengthM } from '../../src/streets/geometry/geodesy.js';
import { pointsAlong, type LinePoint } from '../../src/streets/geometry/lines.js';

const SPACING_M = 5;

/** A course as one line, so that a place on it is a distance from its start. */
export class Track {
  /** Step → where it starts. One more entry holds the length of the course. */
  readonly startsM = [0];
  /** A few metres apart, in order. */
  readonly points: LinePoint[] = [];

  constructor(readonly course: Course) {
    for (const { coordinates } of course.steps) {
      const [startM, lengthM] = [this.lengthM, lineLengthM(coordinates)];
      for (const point of pointsAlong(coordinates, lengthM, Math.ceil(lengthM / SPACING_M)))
        this.points.push({ ...point, offsetM: startM + point.offsetM });
      this.startsM.push(startM + lengthM);
    }
  }

  get lengthM(): number {
    return this.startsM.at(-1)!;
  }

  stepAt(alongM: number): number {
    const started = countUpTo(this.course.steps.length, (step) => this.startsM[step], alongM);
    return Math.max(0, started - 1);
  }

  between(fromM: number, toM: number): LinePoint[] {
    const [first, end] = [fromM - 1e-6, toM].map((limitM) =>
      countUpTo(this.points.length, (at) => this.points[at].offsetM, limitM),
    );
    return this.points.slice(first, end);
  }
}

/** How many of some ascending values are at most `limit`. */
function countUpTo(count: number, valueAt: (at: number) => number, limit: number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
