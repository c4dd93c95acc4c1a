import type { Random } from '../../src/common/random.js';
import type { StreetNetwork } from '../../src/streets/network.js';
import { gridParts, town, type Street } from './town.js';

const CARRIAGEWAYS = { 'A-B': 'A>B', 'B-C': 'B>C', 'D-E': 'E>D', 'E-F': 'F>E' };

/**
 * A skewed 3 × 3 grid with gaps, one-ways, speed limits and restrictions. In some, the first two rows lie
 * as near as the carriageways of one road.
 */
export function randomTown(random: Random) {
  const { points, streets } = gridParts(3, 3);
  for (const point of Object.values(points))
    point.forEach((_, axis) => (point[axis] += 40 * random.next()));
  const isDivided = random.below(3) === 0;
  if (isDivided)
    for (const [a, b] of ['AD', 'BE', 'CF']) points[b] = [points[a][0], points[a][1] + 15];
  const kept = streets.filter((street, index) => index < 2 || random.next() < 0.85);
  const drawn = kept.map((street): Street => [
    (isDivided && CARRIAGEWAYS[street]) ||
      random.pick([street, street, street, street.replace('-', '>'), `${street[2]}>${street[0]}`]),
    { speedKph: random.pick([null, 13, 30]) },
  ]);
  const neighbours = (name: string) =>
    kept.filter((s) => s.includes(name)).map((s) => (s[0] === name ? s[2] : s[0]));
  const restrictions = Array.from({ length: random.below(5) }, () => {
    let path = random.pick(kept)[0];
    for (let arcs = 2 + random.below(3); arcs > 0; arcs--)
      path += random.pick(neighbours(path.at(-1)!));
    return `${random.pick(['no', 'no', 'only'])} ${path}`;
  });
  const network = town(points, drawn, restrictions);
  if (random.below(4) === 0) network.turningPlaces = [random.below(network.junctionCount)];
  return network;
}

/** Makes about a third of the streets local ones, and gives a few a limit. */
export function withLimits(network: StreetNetwork, random: Random): StreetNetwork {
  const limits = [{ private: true }, { localAccess: 'destination' }, { localWeightT: 7.5 }];
  for (const segment of network.segments) {
    if (random.next() < 0.3) Object.assign(segment, random.pick(limits));
    if (random.next() < 0.05) segment.maxHeightM = 3;
  }
  return network;
}
