import { InputError } from '../common/input-error.js';
import type { Layers } from '../planning/rules/layers.js';
import { hasSelectors, PICK_RADIUS_M, selectSegments } from '../planning/rules/select-segments.js';
import { formatPosition, middleOf } from '../streets/geometry/lines.js';
import type { Position, Segment, Warning } from '../streets/network.js';
import { counted, quote } from '../streets/wording.js';
import type { Anchor, AnchoredStreet, Correction } from './correction-schema.js';
import { followStreets, type Followed } from './follow-streets.js';
import type { NetworkEditor } from './network-editor.js';

export interface FoundStreets extends Pick<Followed, 'found'> {
  /** What the correction names but does not get. */
  faults: string[];
  faultAt?: Position;
  anchor?: Anchor;
}

/**
 * The segments that `set` or `remove` applies to. A correction of particular streets, or one that
 * depends on how they are drawn, stays with those that it first found. Others select afresh.
 */
export function findStreets(
  editor: NetworkEditor,
  correction: Correction,
  layers: Layers,
): FoundStreets {
  const { anchor, ids, at, set } = correction;
  if (anchor?.streets) return findAgain(editor, correction, anchor.streets, layers);
  const { segments, faults } = select(editor, correction, layers);
  const found = segments.map((segment) => ({ segment, reversed: false }));
  const isParticular = !!(ids ?? at) || (set?.direction ?? 'both') !== 'both';
  if (!isParticular || found.length === 0) return { found, faults };
  const streets = segments.map(({ sourceId, name, coordinates }) => ({
    sourceId,
    name,
    line: coordinates,
  }));
  return { found, faults, anchor: { streets, ...(faults[0] && { fault: faults.join(' ') }) } };
}

function findAgain(
  editor: NetworkEditor,
  correction: Correction,
  streets: AnchoredStreet[],
  layers: Layers,
): FoundStreets {
  const { anchor } = correction;
  const { found, lost } = followStreets(editor, streets);
  const faults = anchor?.fault ? [anchor.fault] : [];
  if (lost.length > 0) {
    const more = lost.length > 1 ? ` and ${counted(lost.length - 1, 'more segment')}` : '';
    faults.push(`The network no longer has ${nameOf(lost[0])}${more} as it was drawn.`);
  }
  const added = found.length > 0 ? addedSince(editor, correction, found, layers) : [];
  if (added.length > 0)
    faults.push(`It now also matches ${counted(added.length, 'new segment')}, left uncorrected.`);
  const line = lost[0]?.line ?? added[0]?.coordinates;
  return { found, faults, faultAt: line && middleOf(line).position, anchor };
}

/** What the selectors match besides the streets found, such as a street's extension. */
function addedSince(
  editor: NetworkEditor,
  correction: Correction,
  found: Followed['found'],
  layers: Layers,
): Segment[] {
  if (correction.at) return [];
  const known = new Set(found.map(({ segment }) => segment));
  const selected = select(editor, correction, layers).segments;
  // In a renumbered file, an id may name any street.
  const keptIds = new Set(selected.filter((s) => known.has(s)).map(({ sourceId }) => sourceId));
  return selected.filter((s) => !known.has(s) && (!correction.ids || keptIds.has(s.sourceId)));
}

/** `at` picks from the network as corrected so far. The other selectors see the file's streets. */
function select(
  editor: NetworkEditor,
  { at, where, ids, within, along }: Correction,
  layers: Layers,
): { segments: Segment[]; faults: string[] } {
  const faults: string[] = [];
  const selector = { where, ids, within, along };
  let segments = at?.flatMap((position) => {
    const [nearest] = editor.near(position, PICK_RADIUS_M);
    if (nearest) return [editor.segments[nearest.line]];
    faults.push(`There is no street within ${PICK_RADIUS_M} m of ${formatPosition(position)}.`);
    return [];
  });
  if (hasSelectors(selector)) {
    const warnings: Warning[] = [];
    const picked = segments && new Set(segments);
    try {
      segments = selectSegments(editor.original, selector, { layers, warnings, subject: 'It' })
        .flatMap(({ id }) => editor.piecesOf(id))
        .filter((segment) => picked?.has(segment) ?? true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { segments: [], faults: [error.message.replace(/^It's/, 'Its')] };
    }
    for (const { code, message } of warnings)
      if (code !== 'rule_matches_nothing') faults.push(message.replace(/^It's/, 'Its'));
  }
  if (segments!.length === 0 && faults.length === 0) faults.push('It matches no street.');
  return { segments: [...new Set(segments)], faults };
}

function nameOf({ name, sourceId }: AnchoredStreet): string {
  const id = sourceId === null ? '' : ` (id ${quote(sourceId)})`;
  return `${name === null ? 'an unnamed street' : quote(name)}${id}`;
}
