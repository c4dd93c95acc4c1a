import { UnionFind } from '../../solver/graph/union-find.js';
import type { Findings } from '../findings.js';
import { boxAround, distanceM } from '../geometry/geodesy.js';
import { BoxIndex } from './box-index.js';
import type { Draft } from './draft.js';
import { Junctions } from './junctions.js';

/** A smaller gap is rounding, and not worth a report. */
export const ROUNDING_M = 0.02;

interface Gap {
  first: number;
  second: number;
  widthM: number;
}

/**
 * Merges junctions within `snapM` of each other, the nearest first.
 * Returns the junctions that are made of loose ends alone, and may still belong on a passing street.
 */
export function closeGaps(draft: Draft, snapM: number, findings: Findings): Set<number> {
  const { positions } = draft;
  const junctions = new Junctions(draft);
  const merged = new UnionFind(positions.length);
  /** The root of a merged set → its best connected member, which the others move to. */
  const anchors = Int32Array.from(positions.keys());
  const anchorOf = (junction: number): number => anchors[merged.find(junction)];

  for (const { first, second, widthM } of findGaps(draft, junctions, snapM)) {
    let [kept, moved] = [anchorOf(first), anchorOf(second)];
    if (junctions.degree(moved) > junctions.degree(kept)) [kept, moved] = [moved, kept];
    // Measured between anchors, so that a row of ends cannot chain into one far-flung junction.
    if (kept === moved || distanceM(positions[kept], positions[moved]) > snapM) continue;
    if (!mayMerge(junctions, kept, moved, widthM)) continue;
    merged.union(kept, moved);
    anchors[merged.find(kept)] = kept;
    junctions.components.union(kept, moved);
    if (widthM <= ROUNDING_M) continue;
    findings.note({
      kind: 'gap_closed',
      message: `A gap of ${widthM.toFixed(2)} m was closed.`,
      at: positions[kept],
      sourceId: junctions.sourceId(moved),
      lengthM: widthM,
    });
  }
  draft.moveEnds(anchorOf);
  return new Set(junctions.inUse().filter((j) => anchorOf(j) === j && junctions.degree(j) === 1));
}

function findGaps(draft: Draft, junctions: Junctions, snapM: number): Gap[] {
  const { positions } = draft;
  const inUse = junctions.inUse();
  const index = new BoxIndex(inUse.length, (item) => {
    const [lon, lat] = positions[inUse[item]];
    return [lon, lat, lon, lat];
  });
  const gaps: Gap[] = [];
  for (const first of inUse) {
    let linked: Map<number, number> | undefined;
    for (const item of index.search(boxAround(positions[first], snapM))) {
      const second = inUse[item];
      if (second <= first) continue;
      const widthM = distanceM(positions[first], positions[second]);
      linked ??= junctions.nearby(first, 3 * snapM);
      if (widthM <= snapM && !linked.has(second)) gaps.push({ first, second, widthM });
    }
  }
  return gaps.sort((a, b) => a.widthM - b.widthM);
}

/** `moved` has no more streets than `kept`. */
function mayMerge(junctions: Junctions, kept: number, moved: number, widthM: number): boolean {
  const movedLevels = junctions.levels(moved);
  const sharesLevel = junctions.levels(kept).some((level) => movedLevels.includes(level));
  if (junctions.degree(moved) === 1)
    return sharesLevel || movedLevels[0] !== 0 || junctions.degree(kept) === 1;
  if (widthM > ROUNDING_M && junctions.isGradeSeparated(kept) !== junctions.isGradeSeparated(moved))
    return false;
  return sharesLevel && junctions.hasCauseToJoin(kept, moved, widthM);
}
