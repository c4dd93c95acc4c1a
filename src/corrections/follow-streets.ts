import { LineIndex, type NearLine } from '../planning/geometry/line-index.js';
import { isParallel } from '../planning/rules/match-along.js';
import { looseKey } from '../planning/rules/match-where.js';
import { lineLengthM } from '../streets/geometry/geodesy.js';
import {
  bearingChangeDeg,
  boxNear,
  pointsAlong,
  type LinePoint,
} from '../streets/geometry/lines.js';
import type { Position, Segment } from '../streets/network.js';
import type { AnchoredStreet } from './correction-schema.js';
import type { NetworkEditor } from './network-editor.js';

/** A line this near is the same street, whatever its id has become. */
const UNMOVED_M = 1;
/** How far a redrawn street may have moved, by what else it still has in common with the old one. */
const MOVED_M = { sameId: 15, sameName: 10, neither: 3 };
/** A street that has kept its id is preferred to another, unless it lies this many times as far. */
const SAME_ID_WEIGHT = 2.5;
/** At a sharp bend that has moved, the nearest edge is not the parallel one. */
const LEAST_PARALLEL_SHARE = 0.75;
const SAMPLE_EVERY_M = 5;

export interface Followed {
  /** `reversed`: it is now drawn the other way round. */
  found: { segment: Segment; reversed: boolean }[];
  /** The streets that are gone, wholly or in part. */
  lost: AnchoredStreet[];
}

interface Foot extends NearLine {
  /** The lower, the surer that it is the same street. */
  rank: number;
  parallel: boolean;
  reversed: boolean;
}

type Stretch = [fromM: number, toM: number];

/** Finds the segments that remembered streets have become. Geometry decides, and ids break ties. */
export function followStreets(editor: NetworkEditor, streets: AnchoredStreet[]): Followed {
  const index = new LineIndex(streets.map(({ line }) => line));
  const lengthsM = streets.map(({ line }) => lineLengthM(line));
  const isInside = ({ line, offsetM }: Foot): boolean =>
    offsetM > 1e-6 && offsetM < lengthsM[line] - 1e-6;
  const nearby = new Set(
    streets.flatMap(({ line }) => editor.around(boxNear(line, MOVED_M.sameId))),
  );
  const candidates = [...nearby].flatMap((segment) => {
    const feet = feetOf(segment, streets, index);
    // A short segment that merely continues a street is near its end, but not beside it.
    if (!feet || !isMostly(feet, isInside)) return [];
    const parallel = feet.filter((foot) => foot.parallel);
    if (parallel.length < LEAST_PARALLEL_SHARE * feet.length) return [];
    const rank = feet.reduce((sum, foot) => sum + foot.rank, 0) / feet.length;
    return [{ segment, feet, rank, reversed: isMostly(parallel, (foot) => foot.reversed) }];
  });

  // The surest segments take their stretches first, which keeps out parallel streets.
  const taken: Stretch[][] = streets.map(() => []);
  const isTaken = ({ line, offsetM }: Foot): boolean =>
    taken[line].some(([fromM, toM]) => offsetM >= fromM && offsetM <= toM);
  const found: Followed['found'] = [];
  for (const { segment, feet, reversed } of candidates.sort((a, b) => a.rank - b.rank)) {
    if (isMostly(feet, isTaken)) continue;
    const reachM = segment.lengthM / feet.length / 2;
    for (const { line, offsetM } of feet) taken[line].push([offsetM - reachM, offsetM + reachM]);
    found.push({ segment, reversed });
  }
  const lost = streets.filter((_, at) => {
    const takenM = taken[at].reduce((sum, [fromM, toM]) => sum + toM - fromM, 0);
    // The samples of a longer segment can step over a very short street.
    if (takenM === 0) return found.length === 0 || lengthsM[at] > SAMPLE_EVERY_M;
    // A street that has moved along itself no longer covers one end of its old line.
    const allowedM = Math.min(MOVED_M.sameId, Math.max(SAMPLE_EVERY_M, lengthsM[at] / 2));
    return lengthsM[at] - takenM > allowedM;
  });
  return { found, lost };
}

/** Whether the network has streets all along the line. */
export function liesAlongStreets(editor: NetworkEditor, line: Position[]): boolean {
  return samplesOf(line).every((sample) =>
    editor
      .near(sample.position, MOVED_M.neither)
      .some((near) => isParallel(sample, near) && !editor.endNear(near, 1e-6)),
  );
}

function samplesOf(line: Position[]): LinePoint[] {
  const lengthM = lineLengthM(line);
  const count = Math.min(2000, Math.max(5, Math.ceil(lengthM / SAMPLE_EVERY_M)));
  return pointsAlong(line, lengthM, count);
}

const isMostly = (feet: Foot[], test: (foot: Foot) => boolean): boolean =>
  2 * feet.filter(test).length > feet.length;

/** Where points all along the segment lie on the streets; null if one lies on none. */
function feetOf(segment: Segment, streets: AnchoredStreet[], index: LineIndex): Foot[] | null {
  const feet: Foot[] = [];
  for (const sample of samplesOf(segment.coordinates)) {
    const [best] = index
      .near(sample.position, MOVED_M.sameId)
      .map((near) => footOf(segment, sample, streets[near.line], near))
      .filter(({ rank }) => rank < Infinity)
      .sort((a, b) => Number(b.parallel) - Number(a.parallel) || a.rank - b.rank);
    if (!best) return null;
    feet.push(best);
  }
  return feet;
}

function footOf(segment: Segment, sample: LinePoint, street: AnchoredStreet, near: NearLine): Foot {
  const angleDeg = Math.abs(bearingChangeDeg(sample.bearingDeg, near.bearingDeg));
  const isSame = (first: string | null, second: string | null): boolean =>
    first !== null && looseKey(first) === looseKey(second);
  const sameId = isSame(street.sourceId, segment.sourceId);
  const sameName = isSame(street.name, segment.name);
  const { distanceM } = near;
  // An id that has gone to a street of another name says nothing.
  const keptId = sameId && (sameName || street.name === null || segment.name === null);
  let rank = Infinity;
  if (keptId) rank = UNMOVED_M + distanceM / SAME_ID_WEIGHT;
  else if (distanceM <= (sameName ? MOVED_M.sameName : MOVED_M.neither))
    rank = UNMOVED_M + distanceM;
  if (distanceM <= UNMOVED_M) rank = distanceM - Number(sameId);
  return { ...near, rank, parallel: isParallel(sample, near), reversed: angleDeg > 90 };
}
