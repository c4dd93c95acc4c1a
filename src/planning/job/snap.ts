import { InputError } from '../../common/input-error.js';
import { distanceM } from '../../streets/geometry/geodesy.js';
import { formatPosition } from '../../streets/geometry/lines.js';
import type { Position, StreetNetwork, Warning } from '../../streets/network.js';
import { describeStreet } from '../geometry/describe-street.js';
import { arcOf, junctionsOf } from '../geometry/junctions.js';
import { streetIndex, type NearLine } from '../geometry/line-index.js';
import type { Spot } from './job.js';

const MAX_SNAP_M = 1000;
/** A street this much farther than the nearest may still be the one that the yard opens on. */
const SECOND_CHOICE_M = 50;
const MOST_STREETS = 8;
/** A place this near to the end of its street is at that junction. */
const AT_JUNCTION_M = 20;
const NOTABLE_MOVE_M = 250;

export interface Place {
  position: Position;
  /** Names it in messages, as in "The depot". */
  subject: string;
  /** A yard opens on no bridge, tunnel or motorway, though a truck may stand on one. */
  isYard: boolean;
  /** Two-way arcs along which a truck leaves a place that lies on them, as it must on one-way ones. */
  leavesAlong?: (arc: number) => boolean;
}

/**
 * The spot that stands for a place, on the street that the place lies on. Another street is taken only
 * if it is far more useful, as where the nearest is a scrap of road that leads nowhere.
 */
export function snapPlace(
  network: StreetNetwork,
  place: Place,
  usefulness: (spot: Spot) => number,
  warnings: Warning[],
): Spot {
  const streets = streetsNear(network, place);
  if (streets.length === 0) throw offNetworkError(network, place);
  const candidates = streets.flatMap((street) =>
    spotsOn(network, street, place).map((spot) => ({ street, spot })),
  );
  const scores = candidates.map(({ spot }) => usefulness(spot));
  const enough = Math.max(...scores) / 2;
  const { street, spot } = candidates[scores.findIndex((score) => score >= enough)];

  const location = junctionsOf(network).position(spot.junction);
  const movedM = spot.arc === undefined ? distanceM(place.position, location) : street.distanceM;
  const [own, taken] = [streets[0], street].map(({ line }) => network.segments[line]);
  let message: string | undefined;
  if (own !== taken && place.isYard)
    message = `${place.subject} was moved to ${describeStreet(taken)}, as trucks cannot get far from ${describeStreet(own)}.`;
  else if (movedM > NOTABLE_MOVE_M)
    message = `${place.subject} was moved ${Math.round(movedM)} m to the nearest usable junction.`;
  if (message && !warnings.some((warning) => warning.message === message))
    warnings.push({ code: 'place_moved', message, location });
  return spot;
}

/** The junction at which a yard lies, unless it lies between two. */
export function junctionAt(network: StreetNetwork, position: Position): number | undefined {
  const [street] = streetsNear(network, { position, isYard: true });
  if (!street || isMidBlock(network, street)) return undefined;
  return junctionsOf(network).tail[arcsFromEnds(network, street)[0]];
}

/** The likeliest first. */
function streetsNear(
  network: StreetNetwork,
  { position, isYard }: Pick<Place, 'position' | 'isYard'>,
): NearLine[] {
  const all = streetIndex(network).near(position, MAX_SNAP_M);
  const near = all.filter((street) => street.distanceM <= all[0].distanceM + SECOND_CHOICE_M);
  const fronting = near.filter(({ line }) => !isYard || !network.segments[line].noFrontage);
  return (fronting.length > 0 ? fronting : near).slice(0, MOST_STREETS);
}

function isMidBlock({ segments }: StreetNetwork, { line, offsetM }: NearLine): boolean {
  return Math.min(offsetM, segments[line].lengthM - offsetM) > AT_JUNCTION_M;
}

/** The street's two arcs, the one from the nearer end first. */
function arcsFromEnds({ segments }: StreetNetwork, { line, offsetM }: NearLine): number[] {
  const isLastNearer = 2 * offsetM > segments[line].lengthM;
  return [arcOf(line, isLastNearer), arcOf(line, !isLastNearer)];
}

/** The best first. */
function spotsOn(network: StreetNetwork, street: NearLine, { leavesAlong }: Place): Spot[] {
  const junctions = junctionsOf(network);
  const arcs = arcsFromEnds(network, street);
  const ends = arcs.map((arc): Spot => ({ junction: junctions.tail[arc] }));
  const arc = arcs.find((either) => junctions.isOneWay(either) || leavesAlong?.(either));
  const passesPlace = arc !== undefined && isMidBlock(network, street);
  return passesPlace ? [{ junction: junctions.tail[arc], arc }, ...ends] : ends;
}

function offNetworkError(network: StreetNetwork, { position, subject }: Place): InputError {
  const swapped: Position = [position[1], position[0]];
  const wayOut =
    streetIndex(network).near(swapped, 5 * MAX_SNAP_M).length > 0
      ? `its coordinates look swapped, as positions are [lon, lat], so try ${formatPosition(swapped)}`
      : `give a [lon, lat] position on the network, which has a street at ${formatPosition(network.segments[0].coordinates[0])}`;
  return new InputError(
    'far_from_streets',
    `${subject} at ${formatPosition(position)} is more than ${MAX_SNAP_M / 1000} km from any street; ${wayOut}.`,
  );
}
