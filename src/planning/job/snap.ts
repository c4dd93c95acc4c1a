import { InputError } from '../../common/input-error.js';
import { distanceM } from '../../streets/geodesy.js';
import type { Position, StreetNetwork, Warning } from '../../streets/network.js';
import { junctionsOf } from '../geometry/junctions.js';
import { streetIndex } from '../geometry/line-index.js';
import { formatPosition } from '../geometry/lines.js';

const MAX_SNAP_M = 1000;
/** A street this much farther than the nearest may still be the one that the yard opens on. */
const SECOND_CHOICE_M = 50;
const MOST_CANDIDATES = 12;
const NOTABLE_MOVE_M = 250;

export interface Place {
  position: Position;
  /** Names it in messages, as in "The depot". */
  subject: string;
}

/**
 * The junction that stands for a place. It is the nearest one, unless a junction next to it is far
 * more useful, as where the nearest lies on a scrap of road that leads nowhere.
 */
export function snapPlace(
  network: StreetNetwork,
  place: Place,
  usefulness: (junction: number) => number,
  warnings: Warning[],
): number {
  const candidates = junctionsNear(network, place);
  const scores = candidates.map(usefulness);
  const enough = Math.max(...scores) / 2;
  const junction = candidates[scores.findIndex((score) => score >= enough)];
  const location = junctionsOf(network).position(junction);
  const movedM = Math.round(distanceM(place.position, location));
  const message = `${place.subject} was moved ${movedM} m to the nearest usable junction.`;
  if (movedM > NOTABLE_MOVE_M && !warnings.some((warning) => warning.message === message))
    warnings.push({ code: 'place_moved', message, location });
  return junction;
}

/** The ends of the nearest streets, nearest first. */
function junctionsNear(network: StreetNetwork, place: Place): number[] {
  const streets = streetIndex(network).near(place.position, MAX_SNAP_M);
  if (streets.length === 0) throw offNetworkError(network, place);
  const ends = streets
    .filter((street) => street.distanceM <= streets[0].distanceM + SECOND_CHOICE_M)
    .flatMap(({ line }) => [network.segments[line].from, network.segments[line].to]);
  const awayM = (junction: number): number =>
    distanceM(place.position, junctionsOf(network).position(junction));
  return [...new Set(ends)].sort((a, b) => awayM(a) - awayM(b)).slice(0, MOST_CANDIDATES);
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
