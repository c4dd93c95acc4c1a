import { distanceM } from '../../streets/geometry/geodesy.js';
import { bearingChangeDeg, bearingDeg, nearestPoint } from '../../streets/geometry/lines.js';
import type { Position, StreetNetwork } from '../../streets/network.js';
import { arcsNear, type NearArc } from '../match/arcs-near.js';
import type { StreetGraph } from '../model/street-graph.js';

const ON_STREET_M = 30;
/** Positions closer together than this show no heading. */
const HEADING_BASE_M = 15;
/** Facing the other way counts as much as being this far off. */
const OPPOSED_M = 90;
/** So that noise does not put a truck on the wrong side of a divided road. */
const NOT_OPEN_M = 15;

/** The street arc that a truck is driving, open or not. Undefined away from all streets, or without a heading. */
export function arcAtEndOf(
  trail: Position[],
  network: StreetNetwork,
  graph: StreetGraph,
): number | undefined {
  const position = trail.at(-1)!;
  const before = trail.findLast((each) => distanceM(each, position) >= HEADING_BASE_M);
  if (!before) return undefined;
  const headingDeg = bearingDeg(before, position);
  const misfitM = (near: NearArc): number =>
    near.distanceM +
    (OPPOSED_M * Math.abs(bearingChangeDeg(headingDeg, near.bearingDeg))) / 180 +
    (graph.arcsOf([near.arc]).length > 0 ? 0 : NOT_OPEN_M);
  return arcsNear(network, position, ON_STREET_M).sort((a, b) => misfitM(a) - misfitM(b))[0]?.arc;
}

/** Where a restriction spans several streets, it binds if the trail may have come along them. */
export function graphArcOf(arc: number, trail: Position[], graph: StreetGraph): number | undefined {
  const isOnTrail = (past: number): boolean =>
    trail.some((each) => nearestPoint(graph.junctions.line(past), each).distanceM <= ON_STREET_M);
  const drivenTo = (copy: number): number[] => graph.arcs[copy].driven;
  return graph
    .arcsOf([arc])
    .filter((copy) => drivenTo(copy).slice(0, -1).every(isOnTrail))
    .sort((a, b) => drivenTo(b).length - drivenTo(a).length)[0];
}
