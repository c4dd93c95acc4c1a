import type { Findings } from '../findings.js';
import type { ImportOptions } from '../import-options.js';
import { resolveCrossings } from './crossings.js';
import { TOUCH_M, type Draft } from './draft.js';
import { mergeDuplicates } from './duplicates.js';
import { closeGaps, ROUNDING_M } from './gaps.js';
import { Junctions } from './junctions.js';
import { splitAtTJunctions } from './t-junctions.js';

/** Copies of a line differ by rounding or a redrawn vertex; two carriageways by more than this. */
const DUPLICATE_M = 1;

/** Connects what a file meant to be connected. Returns how bare crossings were treated. */
export function repair(
  draft: Draft,
  snapM: number,
  crossings: NonNullable<ImportOptions['crossings']>,
  findings: Findings,
): 'join' | 'separate' {
  const reachM = Math.max(snapM, ROUNDING_M);
  const duplicateM = Math.min(DUPLICATE_M, Math.max(snapM, TOUCH_M));
  // First, because a dead end that is drawn twice does not look loose.
  mergeDuplicates(draft, duplicateM, findings);
  const looseEnds = closeGaps(draft, reachM, findings);
  const junctions = new Junctions(draft);
  const noded = junctions.inUse().filter((junction) => junctions.degree(junction) > 2).length;
  if (draft.pieces.length > 0) splitAtTJunctions(draft, looseEnds, reachM, findings);
  mergeDuplicates(draft, duplicateM, findings);
  if (draft.pieces.length === 0) return 'separate';
  return resolveCrossings(draft, noded, crossings, reachM, findings);
}
