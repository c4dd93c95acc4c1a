import { Random } from '../../src/common/random.js';
import { drive, type Spot } from './drive.js';

/** A walk on a small grid, with U-turns, refills, roundabout flags and streets of many points. */
export function randomTour(seed: number, mostSteps = 60) {
  const random = new Random(seed);
  let here: Spot = [0, 0];
  const moves = Array.from({ length: 1 + random.below(mostSteps) }, () => {
    const [x, y] = here;
    const [dx, dy] = random.pick([
      [120, 0],
      [-120, 0],
      [0, 120],
      [0, -120],
    ]);
    here = [x + dx, y + dy];
    const pieces = x + here[0] === 120 && y === 0 ? 120 : 3;
    return {
      to: here,
      via: Array.from({ length: pieces - 1 }, (_, at): Spot => [
        x + (dx * (at + 1)) / pieces,
        y + (dy * (at + 1)) / pieces,
      ]),
      name: dx === 0 ? `Avenue ${x}` : `Street ${y}`,
      exits: random.below(3) > 0 ? [45] : [],
      action: random.pick(['service', 'service', 'deadhead'] as const),
      roundabout: random.below(6) === 0,
      stop: random.below(12) === 0 ? { kind: 'refill' as const, durationS: 300 } : undefined,
    };
  });
  return drive([0, 0], ...moves);
}

export const SEEDS = Array.from({ length: 60 }, (_, seed) => seed);
