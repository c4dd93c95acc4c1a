import { InputError } from '../common/input-error.js';
import type { Layers } from '../planning/rules/layers.js';
import { middleOf } from '../streets/geometry/lines.js';
import type { Position, Segment, StreetNetwork } from '../streets/network.js';
import type { FieldMapping } from '../streets/report.js';
import { changeStreet } from './change-street.js';
import { correctPlaces } from './correct-places.js';
import type { Anchor, Correction, StreetChange } from './correction-schema.js';
import { findStreets } from './find-streets.js';
import { NetworkEditor } from './network-editor.js';

/** What became of one correction on one network. */
export interface CorrectionResult {
  status: 'applied' | 'partial' | 'unfit';
  /** What does not fit. */
  message: string | null;
  location: Position | null;
}

export interface AppliedCorrection extends CorrectionResult {
  /** With its anchor, once it has one. */
  correction: Correction;
  /** The streets that it changed or removed, as they were, or else the places that it found. */
  streets: Segment[];
  places: Position[];
}

export interface CorrectedNetwork {
  network: StreetNetwork;
  applied: AppliedCorrection[];
  /** Where a compulsory turn can no longer be driven. */
  droppedTurns: Position[];
}

const OPPOSITE = { both: 'both', forward: 'backward', backward: 'forward' } as const;

/** Applies corrections in order, to a copy. One that does not fit is reported, and stops nothing. */
export function applyCorrections(
  network: StreetNetwork,
  corrections: Correction[],
  fields: FieldMapping,
  layers: Layers,
): CorrectedNetwork {
  const editor = new NetworkEditor(network);
  const applied = corrections.map((correction) => {
    const { link, joinAt, separateAt, turnAt } = correction;
    const position = link ? middleOf(link).position : (joinAt ?? separateAt ?? turnAt);
    return position
      ? applyToPlaces(editor, correction, fields, position)
      : applyToStreets(editor, correction, fields, layers);
  });
  const finished = editor.finish();
  if (finished.network.segments.length > 0) return { ...finished, applied };
  throw new InputError(
    'no_streets',
    'The corrections remove every street; narrow their selectors.',
  );
}

function applyToPlaces(
  editor: NetworkEditor,
  correction: Correction,
  fields: FieldMapping,
  location: Position,
): AppliedCorrection {
  const result = { correction, location, streets: [], places: [] };
  try {
    const places = correctPlaces(editor, correction, fields);
    const anchored = withAnchor(correction, { places });
    return { ...result, status: 'applied', message: null, correction: anchored, places };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...result, status: 'unfit', message: error.message };
  }
}

function applyToStreets(
  editor: NetworkEditor,
  correction: Correction,
  fields: FieldMapping,
  layers: Layers,
): AppliedCorrection {
  const { found, faults, faultAt, anchor } = findStreets(editor, correction, layers);
  const { set } = correction;
  for (const { segment, reversed } of found) {
    const changed = set && changeStreet(segment, reversed ? mirrored(set) : set, fields);
    if (changed) editor.segments[segment.id] = changed;
    else editor.remove(segment.id);
  }
  const streets = found.map(({ segment }) => segment);
  const shown = streets.length > 0 ? middleOf(streets[0].coordinates).position : correction.at?.[0];
  return {
    status: found.length === 0 ? 'unfit' : faults.length > 0 ? 'partial' : 'applied',
    message: faults.join(' ') || (found.length === 0 ? 'It matches no street.' : null),
    location: faultAt ?? shown ?? null,
    correction: withAnchor(correction, anchor),
    streets,
    places: [],
  };
}

const mirrored = (change: StreetChange): StreetChange =>
  change.direction ? { ...change, direction: OPPOSITE[change.direction] } : change;

/** The first anchor stays, so that small moves of a street cannot add up to another street. */
const withAnchor = (correction: Correction, anchor?: Anchor): Correction =>
  correction.anchor || !anchor ? correction : { ...correction, anchor };
