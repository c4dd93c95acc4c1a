import { InputError } from '../common/input-error.js';
import type { NearLine } from '../planning/geometry/line-index.js';
import { PICK_RADIUS_M } from '../planning/rules/select-segments.js';
import { lineLengthM } from '../streets/geometry/geodesy.js';
import { formatPosition } from '../streets/geometry/lines.js';
import type { Position, Segment } from '../streets/network.js';
import type { FieldMapping } from '../streets/report.js';
import { changeStreet } from './change-street.js';
import type { Correction } from './correction-schema.js';
import { findCrossing, joinCrossing, separateCrossing } from './crossings.js';
import { liesAlongStreets } from './follow-streets.js';
import { SAME_PLACE_M, type NetworkEditor } from './network-editor.js';

/** A place that was found once is looked for nearer, so as not to take the next street for it. */
const ANCHORED_RADIUS_M = 10;
/** A junction this near is used, rather than splitting the street beside it. */
const LINK_SNAP_M = 5;
const TURN_SNAP_M = 10;

/** It may be the next town's road, so it is driven but not served unless the planner says so. */
const PLAIN_LINK: Segment = {
  id: -1,
  sourceId: null,
  name: null,
  from: -1,
  to: -1,
  coordinates: [],
  lengthM: 0,
  direction: 'both',
  roadClass: null,
  speedKph: null,
  lanesForward: 1,
  lanesBackward: 1,
  roundabout: false,
  serviceable: false,
  attributes: {},
};

interface Search {
  position: Position;
  radiusM: number;
}

/** Applies a correction that names places, and gives those found. If it throws, nothing has changed. */
export function correctPlaces(
  editor: NetworkEditor,
  correction: Correction,
  fields: FieldMapping,
): Position[] {
  const { link, joinAt, separateAt, turnAt, anchor } = correction;
  const search = (position: Position, at = 0): Search => {
    const known = anchor?.places?.[at];
    return { position: known ?? position, radiusM: known ? ANCHORED_RADIUS_M : PICK_RADIUS_M };
  };
  if (link) return addLink(editor, correction, [search(link[0]), search(link.at(-1)!, 1)], fields);
  if (turnAt) {
    const junction = editor.junctionAt(nearestStreet(editor, search(turnAt)), TURN_SNAP_M);
    editor.turningPlaces.add(junction.id);
    return [junction.position];
  }
  const wanted = search(joinAt ?? separateAt!);
  const place = findCrossing(editor, wanted.position, wanted.radiusM);
  if (!place) throw nothingNear('crossing', wanted);
  if (joinAt) joinCrossing(editor, place);
  else if (!separateCrossing(editor, place))
    throw unfit(
      `More than four streets meet at ${formatPosition(place)}, so it is not plain which passes over; remove that street and add it as a link.`,
    );
  return [place];
}

function addLink(
  editor: NetworkEditor,
  { link, set = {} }: Correction,
  ends: Search[],
  fields: FieldMapping,
): Position[] {
  const [first, last] = ends.map((end) => nearestStreet(editor, end));
  const middle = link!.slice(1, -1);
  const [start, stop] = [first, last].map(
    (foot) => editor.endNear(foot, LINK_SNAP_M)?.position ?? foot.position,
  );
  const line = [start, ...middle, stop];
  if (lineLengthM(line) <= (first.line === last.line ? LINK_SNAP_M : SAME_PLACE_M))
    throw unfit('Both ends of the link join the same place; draw it from one street to another.');
  if (liesAlongStreets(editor, line))
    throw unfit('The network already has a street along this link.');
  const street = changeStreet(PLAIN_LINK, set, fields);
  if (!street) throw unfit('The class of the link is no street for a truck.');

  const from = editor.junctionAt(first, LINK_SNAP_M);
  // Looked for again, as the first split may have cut the street that this end joins.
  const to = editor.junctionAt(nearestStreet(editor, ends[1]), LINK_SNAP_M);
  const coordinates = [from.position, ...middle, to.position];
  editor.add({ ...street, from: from.id, to: to.id, coordinates });
  return [from.position, to.position];
}

function nearestStreet(editor: NetworkEditor, search: Search): NearLine {
  const [foot] = editor.near(search.position, search.radiusM);
  if (!foot) throw nothingNear('street', search);
  return foot;
}

const unfit = (message: string): InputError => new InputError('correction_unfit', message);

const nothingNear = (noun: string, { position, radiusM }: Search): InputError =>
  unfit(`There is no ${noun} within ${radiusM} m of ${formatPosition(position)}.`);
