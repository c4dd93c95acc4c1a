import { InputError } from '../../common/input-error.js';
import { distanceM } from '../../streets/geometry/geodesy.js';
import { formatPosition } from '../../streets/geometry/lines.js';
import type { Position, StreetNetwork, TurnRestriction } from '../../streets/network.js';
import { arcOf, junctionsOf, reverseOf } from '../geometry/junctions.js';
import { streetIndex } from '../geometry/line-index.js';
import { turnShapesOf } from '../geometry/turn-shapes.js';
import type { BannedTurn } from '../options/job-options.js';
import { PICK_RADIUS_M } from '../rules/select-segments.js';
import { segmentsWithId, unknownIdHint } from '../rules/source-ids.js';

const VIA_RADIUS_M = 50;

/** A ban that fits no turn is an error, as the turn that was meant would otherwise be driven. */
export function resolveBannedTurns(
  network: StreetNetwork,
  banned: BannedTurn[],
): TurnRestriction[] {
  const junctions = junctionsOf(network);
  const turnShapes = turnShapesOf(network);
  return banned.flatMap(({ from, to, via }, index) => {
    const refuse = (fault: string): never => {
      throw new InputError('unknown_turn', `Banned turn ${index + 1} ${fault}.`);
    };
    const [entries, exits] = [from, to].map((street) => arcsOfStreet(network, street, refuse));
    // Going straight on between two pieces of one street is no turn.
    const isTurn = (arc: number, next: number): boolean =>
      !entries.includes(next) || next === reverseOf(arc);
    // One street names a U-turn on it, which on a divided road leads into its other carriageway.
    const isUTurn = entries.every((arc) => exits.includes(arc));
    const isBanned = (arc: number, next: number): boolean =>
      (exits.includes(next) && isTurn(arc, next)) ||
      (isUTurn && turnShapes.kind(arc, next) === 'u-turn');
    let turns = entries.flatMap((arc) =>
      [...junctions.exits(junctions.head(arc))]
        .filter((next) => isBanned(arc, next))
        .map((next) => [arc, next]),
    );
    turns.push(
      ...turnShapes.medianUTurns.filter(
        (path) => entries.includes(path[0]) && (isUTurn || exits.includes(path.at(-1)!)),
      ),
    );
    if (turns.length === 0) refuse('names two streets that do not meet');
    if (via) {
      const awayM = turns.map(([arc]) => distanceM(via, junctions.position(junctions.head(arc))));
      const nearestM = Math.min(...awayM);
      if (nearestM > VIA_RADIUS_M)
        refuse(
          `has its "via" ${Math.round(nearestM)} m from where its streets meet; move it to the junction`,
        );
      turns = turns.filter((_, at) => awayM[at] === nearestM);
    }
    return turns.map((arcs): TurnRestriction => ({ kind: 'no', arcs }));
  });
}

function arcsOfStreet(
  network: StreetNetwork,
  street: string | number | Position,
  refuse: (fault: string) => never,
): number[] {
  const bothWays = (segmentId: number): number[] => [
    arcOf(segmentId, false),
    arcOf(segmentId, true),
  ];
  if (Array.isArray(street)) {
    const [nearest] = streetIndex(network).near(street, PICK_RADIUS_M);
    if (!nearest) refuse(`has no street within ${PICK_RADIUS_M} m of ${formatPosition(street)}`);
    return bothWays(nearest.line);
  }
  const segments = segmentsWithId(network, street);
  if (segments.length === 0)
    refuse(
      `names the id ${JSON.stringify(street)}, which no street has; ${unknownIdHint(network, [street])}`,
    );
  return segments.flatMap(({ id }) => bothWays(id));
}
