import type { Findings } from '../findings.js';
import { boxAround, interpolate, lineLengthM, projectOnEdge } from '../geometry/geodesy.js';
import { EdgeIndex } from './box-index.js';
import { innerLevel, type Cut, type Draft } from './draft.js';
import { ROUNDING_M } from './gaps.js';
import { Junctions } from './junctions.js';

interface Landing extends Cut {
  distanceM: number;
}

/** Splits a street where another ends on it, or within `snapM` of it, short or past. */
export function splitAtTJunctions(
  draft: Draft,
  looseEnds: Set<number>,
  snapM: number,
  findings: Findings,
): void {
  const junctions = new Junctions(draft);
  const edges = new EdgeIndex(draft.pieces);
  const cuts: Cut[] = [];
  for (const junction of junctions.inUse()) {
    const isLoose = looseEnds.has(junction);
    const landings = landingsNear(draft, edges, junction, snapM)
      .filter((landing) => mayLand(draft, junctions, landing, isLoose))
      .filter((landing) => !isLinked(draft, junctions, landing, snapM));
    if (landings.length === 0) continue;
    const [{ piece, edge, share, distanceM }] = landings;
    // A street that is drawn twice is cut twice, so that its copies can still be merged.
    for (const landing of landings)
      if (landing.distanceM <= distanceM + ROUNDING_M) cuts.push(landing);
    const { coordinates, from } = draft.pieces[piece];
    junctions.components.union(junction, from);
    draft.positions[junction] = interpolate(coordinates[edge], coordinates[edge + 1], share);
    findings.note({
      kind: 't_junction',
      message: `A street was split where another ends ${distanceM.toFixed(2)} m from it.`,
      at: draft.positions[junction],
      sourceId: draft.pieces[piece].street.sourceId,
      lengthM: distanceM,
    });
  }
  draft.cut(cuts);
}

/** The nearest point of each other piece within `snapM`, the nearest first. */
function landingsNear(draft: Draft, edges: EdgeIndex, junction: number, snapM: number): Landing[] {
  const position = draft.positions[junction];
  const landings: Landing[] = [];
  for (const item of edges.boxes.search(boxAround(position, snapM))) {
    const [start, end] = [edges.start(item), edges.end(item)];
    if (start === position || end === position) continue;
    const { share, distanceM } = projectOnEdge(position, start, end);
    const [piece, edge] = [edges.pieceOf[item], edges.edgeOf[item]];
    if (distanceM <= snapM) landings.push({ piece, edge, share, junction, distanceM });
  }
  if (landings.length < 2) return landings;
  const seen = new Set<number>();
  landings.sort((a, b) => a.distanceM - b.distanceM);
  return landings.filter(({ piece }) => !seen.has(piece) && seen.add(piece));
}

function mayLand(draft: Draft, junctions: Junctions, landing: Landing, isLoose: boolean): boolean {
  const { junction, edge, share, distanceM } = landing;
  const target = draft.pieces[landing.piece];
  // Whether two ends meet was settled when the gaps were closed.
  if (edge + share === 0 || edge + share === target.coordinates.length - 1) return false;
  const levels = junctions.levels(junction);
  const sharesLevel = levels.includes(innerLevel(target));
  if (isLoose) return sharesLevel || (junctions.degree(junction) === 1 && levels[0] !== 0);
  if (!sharesLevel || target.street.gradeSeparated !== junctions.isGradeSeparated(junction))
    return false;
  return junctions.hasCauseToJoin(junction, target.from, distanceM);
}

/** Whether the streets already lead there in a few metres, as from a stub to its own street. */
function isLinked(draft: Draft, junctions: Junctions, landing: Landing, snapM: number): boolean {
  const { coordinates, from, to } = draft.pieces[landing.piece];
  const { edge, share } = landing;
  const reachM = 3 * snapM;
  const nearby = junctions.nearby(landing.junction, reachM);
  if (!nearby.has(from) && !nearby.has(to)) return false;
  const point = interpolate(coordinates[edge], coordinates[edge + 1], share);
  const beforeM = lineLengthM([...coordinates.slice(0, edge + 1), point]);
  const afterM = lineLengthM([point, ...coordinates.slice(edge + 1)]);
  const viaFromM = (nearby.get(from) ?? Infinity) + beforeM;
  return Math.min(viaFromM, (nearby.get(to) ?? Infinity) + afterM) <= reachM;
}
