import type { Random } from '../../src/common/random.js';
import { gridParts, town, type Street } from './town.js';

/** A skewed 3 × 3 grid with gaps, one-ways, speed limits and restrictions. */
export function randomTown(random: Random) {
  const { points, streets } = gridParts(3, 3);
  for (const point of Object.values(points))
    point.forEach((_, axis) => (point[axis] += 40 * random.next()));
  const kept = streets.filter((street, index) => index < 2 || random.next() < 0.85);
  const drawn = kept.map((street): Street => [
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
  return town(points, drawn, restrictions);
}
