import { itemsOf } from '../../solver/graph/adjacency.js';
import type { Findings } from '../findings.js';
import type { ImportOptions } from '../import-options.js';
import type { Draft } from './draft.js';
import type { Noding } from './shared-vertices.js';

/** Fewer junctions than this say little about a file's habits. */
const LEAST_EVIDENCE = 50;

/**
 * Reports the cuts at shared vertices, and takes back those that look like bridges. A GIS that
 * cleans topology puts a vertex wherever lines cross; so in a file whose lines otherwise end at
 * their junctions, two that both run on through a vertex do not meet there.
 */
export function reviewVertexCuts(
  { draft, cutsAt }: Noding,
  mode: NonNullable<ImportOptions['crossings']>,
  findings: Findings,
): void {
  const endsByJunction = draft.endsByJunction();
  const endsAt = (junction: number): number[] => [...itemsOf(endsByJunction, junction)];
  const { start } = endsByJunction;
  const noded = draft.positions.filter((_, j) => start[j + 1] - start[j] > 2 && !cutsAt.has(j));
  const isNoded = noded.length >= Math.max(LEAST_EVIDENCE, 4 * cutsAt.size);

  const twins = new Map<number, { twin: number; ends: number[] }>();
  if (mode === 'separate' || (mode === 'auto' && isNoded)) {
    for (const [junction, cuts] of cutsAt) {
      const ends = passingEnds(draft, endsAt(junction), cuts);
      if (!ends) continue;
      const twin = draft.addJunction(draft.positions[junction]);
      for (const end of ends) draft.reattach(end, twin);
      twins.set(junction, { twin, ends });
    }
  }

  const components = draft.components();
  for (const [junction, cuts] of cutsAt) {
    const ends = endsAt(junction);
    if (ends.length < 3) continue;
    const place = {
      at: draft.positions[junction],
      sourceId: draft.pieces[ends[0] >> 1].street.sourceId,
    };
    const parted = twins.get(junction);
    const hasMotorway = ends.some((end) => isGradeSeparated(draft, end));
    // A street that would be cut off must meet the other after all.
    if (
      parted &&
      (mode === 'separate' || hasMotorway || !components.union(junction, parted.twin))
    ) {
      const message = 'Streets cross at a vertex where neither is split, and were kept apart.';
      findings.note({ kind: 'crossing_separate', message, ...place });
      continue;
    }
    for (const end of parted?.ends ?? []) draft.reattach(end, junction);
    const isCrossing = ends.length === 2 * cuts;
    findings.note({
      kind: isCrossing ? 'crossing_joined' : 't_junction',
      message: `A street was split where another ${isCrossing ? 'crosses it' : 'ends'} at one of its vertices.`,
      ...place,
    });
  }
}

function isGradeSeparated(draft: Draft, end: number): boolean {
  return draft.pieces[end >> 1].street.gradeSeparated;
}

/** The two ends of a line that passes another: both run on, or it is a motorway and the other not. */
function passingEnds(draft: Draft, ends: number[], cuts: number): number[] | null {
  if (ends.length !== 4) return null;
  const featureAt = (end: number): object => draft.pieces[end >> 1].street.attributes;
  const through = ends.find(
    (end) => end & 1 && ends.includes(end + 1) && featureAt(end) === featureAt(end + 1),
  );
  if (through === undefined) return null;
  const pair = [through, through + 1];
  const isMotorwayOverStreet = ends.every(
    (end) => isGradeSeparated(draft, end) === pair.includes(end),
  );
  return cuts === 2 || isMotorwayOverStreet ? pair : null;
}
