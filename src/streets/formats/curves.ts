import type { Position } from '../network.js';

/** As GDAL does for the formats that it reads. A line then falls short of its arc by 0.02%. */
const STEP_RAD = (4 * Math.PI) / 180;
const BEZIER_STEPS = 16;
const FULL_TURN_RAD = 2 * Math.PI;

/*
 * Each function gives the vertices that follow the start of a curve, ending with its very end.
 * Curves are drawn in the file's own coordinates, before reprojection.
 */

/** The circular arc through three points. One that ends at its start is a whole circle. */
export function arcThrough(start: Position, middle: Position, end: Position): Position[] {
  // Measured from the start, as squares of whole coordinates would lose the digits that matter.
  const [mx, my] = [middle[0] - start[0], middle[1] - start[1]];
  const [ex, ey] = [end[0] - start[0], end[1] - start[1]];
  const [m2, e2, cross] = [mx * mx + my * my, ex * ex + ey * ey, mx * ey - my * ex];
  const isCircle = e2 === 0 && m2 > 0;
  const bends = Math.abs(cross) > 1e-6 * Math.sqrt(m2 * e2);
  if (!isCircle && !bends) return [middle, end];
  const centre: Position = isCircle
    ? [start[0] + mx / 2, start[1] + my / 2]
    : [start[0] + (ey * m2 - my * e2) / (2 * cross), start[1] + (mx * e2 - ex * m2) / (2 * cross)];
  return [
    ...arcAround(centre, start, middle, cross < 0),
    ...arcAround(centre, middle, end, cross < 0),
  ];
}

/** The points of two arcs that make up the circle through three points. */
export function wholeCircle(points: Position[]): Position[] {
  if (points.length !== 3) return points;
  const [first, second, third] = points;
  const rest = arcThrough(second, third, first);
  // The last vertex but one lies on the circle, between the third point and the first.
  return [first, second, third, rest[rest.length - 2], first];
}

/** An arc of a circle or, given the angle of its major axis and minor / major, of an ellipse. */
export function arcAround(
  centre: Position,
  start: Position,
  end: Position,
  clockwise: boolean,
  rotationRad = 0,
  axisRatio = 1,
): Position[] {
  const [cos, sin] = [Math.cos(rotationRad), Math.sin(rotationRad)];
  const onCircle = ([x, y]: Position): Position => [
    (x - centre[0]) * cos + (y - centre[1]) * sin,
    ((y - centre[1]) * cos - (x - centre[0]) * sin) / axisRatio,
  ];
  const [from, to] = [onCircle(start), onCircle(end)];
  const radius = Math.hypot(...from);
  const fromRad = Math.atan2(from[1], from[0]);
  const sign = clockwise ? -1 : 1;
  const turnRad = sign * (Math.atan2(to[1], to[0]) - fromRad);
  const sweepRad = (turnRad + FULL_TURN_RAD) % FULL_TURN_RAD || FULL_TURN_RAD;
  return stepsTo(end, Math.ceil(sweepRad / STEP_RAD), (share) => {
    const angleRad = fromRad + sign * share * sweepRad;
    const [u, v] = [radius * Math.cos(angleRad), axisRatio * radius * Math.sin(angleRad)];
    return [centre[0] + u * cos - v * sin, centre[1] + u * sin + v * cos];
  });
}

/** A cubic Bézier curve with the control points `a` and `b`. */
export function bezier(start: Position, a: Position, b: Position, end: Position): Position[] {
  return stepsTo(end, BEZIER_STEPS, (t) => {
    const s = 1 - t;
    const along = (axis: number): number =>
      s ** 3 * start[axis] + 3 * s * t * (s * a[axis] + t * b[axis]) + t ** 3 * end[axis];
    return [along(0), along(1)];
  });
}

function stepsTo(end: Position, steps: number, pointAt: (share: number) => Position): Position[] {
  const between = Array.from({ length: steps - 1 }, (_, at) => pointAt((at + 1) / steps));
  return [...between, end];
}
