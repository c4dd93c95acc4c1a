import type { Findings } from '../findings.js';
import { distanceM, interpolate } from '../geometry/geodesy.js';
import type { ImportOptions } from '../import-options.js';
import { enforceLimit } from '../limits.js';
import type { Position } from '../network.js';
import { EdgeIndex } from './box-index.js';
import { innerLevel, TOUCH_M, type Cut, type Draft, type Piece } from './draft.js';

interface Crossing {
  position: Position;
  places: Omit<Cut, 'junction'>[];
}

/**
 * Decides what lines that cross without a junction mean. In a file that has junctions nearly
 * everywhere, the few bare crossings are bridges; in one that was never noded, they are junctions.
 */
export function resolveCrossings(
  draft: Draft,
  nodedJunctions: number,
  mode: NonNullable<ImportOptions['crossings']>,
  snapM: number,
  findings: Findings,
): 'join' | 'separate' {
  const piecesOf = ({ places }: Crossing): Piece[] =>
    places.map(({ piece }) => draft.pieces[piece]);
  const atOneLevel = findCrossings(draft, snapM).filter((crossing) => {
    const [first, second] = piecesOf(crossing);
    return (
      [first.toLevel, second.fromLevel, second.toLevel].every((l) => l === first.fromLevel) ||
      (mode === 'join' && innerLevel(first) === innerLevel(second))
    );
  });
  const couldMeet = (crossing: Crossing): boolean =>
    piecesOf(crossing).every(({ street }) => !street.gradeSeparated);
  const bare = atOneLevel.filter(couldMeet).length;
  const isUnnoded = bare > nodedJunctions || (bare >= 20 && bare > nodedJunctions / 4);
  const joins = mode === 'auto' ? isUnnoded : mode === 'join';

  const cuts: Cut[] = [];
  for (const crossing of atOneLevel) {
    const { sourceId } = piecesOf(crossing)[0].street;
    const at = crossing.position;
    if (joins && couldMeet(crossing)) {
      const junction = draft.addJunction(at);
      for (const place of crossing.places) cuts.push({ ...place, junction });
      findings.note({
        kind: 'crossing_joined',
        message: 'Crossing streets were joined.',
        at,
        sourceId,
      });
    } else {
      const message = 'Streets cross without a junction, and were kept apart.';
      findings.note({ kind: 'crossing_separate', message, at, sourceId });
    }
  }
  if (cuts.length > 0) draft.cut(cuts);
  return joins ? 'join' : 'separate';
}

function findCrossings(draft: Draft, snapM: number): Crossing[] {
  const edges = new EdgeIndex(draft.pieces);
  const { pieceOf, edgeOf } = edges;
  const crossings: Crossing[] = [];
  for (let item = 0; item < edges.count; item++) {
    const [start, end] = [edges.start(item), edges.end(item)];
    for (const other of edges.boxes.search(edges.boxOf(item))) {
      if (pieceOf[other] <= pieceOf[item]) continue;
      const shares = intersect(start, end, edges.start(other), edges.end(other));
      if (!shares) continue;
      const position = interpolate(start, end, shares[0]);
      const [first, second] = [draft.pieces[pieceOf[item]], draft.pieces[pieceOf[other]]];
      if (isAtJunction(draft, first, second, position, snapM)) continue;
      const places = [item, other].map((edge, at) => ({
        piece: pieceOf[edge],
        edge: edgeOf[edge],
        share: shares[at],
      }));
      enforceLimit('segments', crossings.push({ position, places }));
    }
  }
  return crossings;
}

/** How far along each edge they cross. An edge's end is left to the edge that starts there. */
export function intersect(
  a: Position,
  b: Position,
  c: Position,
  d: Position,
): [number, number] | null {
  if (a === c || a === d || b === c || b === d) return null;
  const [abX, abY, cdX, cdY] = [b[0] - a[0], b[1] - a[1], d[0] - c[0], d[1] - c[1]];
  const cross = abX * cdY - abY * cdX;
  // Lines within about 3° of each other run together rather than cross.
  if (cross * cross <= 0.0025 * (abX * abX + abY * abY) * (cdX * cdX + cdY * cdY)) return null;
  const first = ((c[0] - a[0]) * cdY - (c[1] - a[1]) * cdX) / cross;
  const second = ((c[0] - a[0]) * abY - (c[1] - a[1]) * abX) / cross;
  const isOnEdge = (share: number): boolean => share >= -1e-7 && share < 1 - 1e-7;
  return isOnEdge(first) && isOnEdge(second) ? [Math.max(0, first), Math.max(0, second)] : null;
}

/** At the end of either piece the earlier repairs have decided; beside a shared one it is noise. */
function isAtJunction(
  { positions }: Draft,
  first: Piece,
  second: Piece,
  position: Position,
  snapM: number,
): boolean {
  const ends = [first.from, first.to, second.from, second.to];
  return ends.some((junction, at) => {
    const isShared = at < 2 && (junction === second.from || junction === second.to);
    return distanceM(positions[junction], position) <= (isShared ? snapM + TOUCH_M : TOUCH_M);
  });
}
