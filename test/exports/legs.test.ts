import { lineOf } from '../../src/exports/steps.js';
import { legsOf } from '../../src/exports/legs.js';
import type { Step } from '../../src/planning/plan.js';
import { drive, sum } from './drive.js';
import { randomTour, SEEDS } from './random-tour.js';

const cut = (steps: Step[], options: { legs?: boolean; maxPoints?: number }) =>
  legsOf({ tour: 1, vehicle: 'Truck', steps }, { legs: false, ...options }).map((leg) => leg.steps);

describe('legs', () => {
  it('cuts a loop before it closes, so that it is not finished at its start', () => {
    const loop = drive([0, 0], { to: [99, 0] }, { to: [99, 99] }, { to: [0, 99] }, { to: [0, 0] });
    expect(cut(loop, { legs: true }).map(({ length }) => length)).toEqual([3, 1]);
  });

  it('never repeat a segment, pass their own end or run past a refill', () => {
    for (const steps of SEEDS.map((seed) => randomTour(seed))) {
      const legs = cut(steps, { legs: true });
      expect(legs.flat()).toEqual(steps);
      for (const leg of legs) {
        expect(new Set(leg.map(({ segmentId }) => segmentId)).size).toBe(leg.length);
        const line = lineOf(leg).map(String);
        expect(line.indexOf(line.at(-1)!)).toBe(line.length - 1);
        expect(leg.slice(0, -1).filter(({ stop }) => stop)).toEqual([]);
      }
    }
  });
});

describe('the point cap', () => {
  it.each([false, true])('holds and loses no point or metre (legs: %s)', (legs) => {
    for (const steps of SEEDS.map((seed) => randomTour(seed))) {
      const pieces = cut(steps, { legs, maxPoints: 50 });
      const lines = pieces.map(lineOf);
      expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(50);
      const joined = lines.flatMap((line, at) => line.slice(at === 0 ? 0 : 1));
      expect(joined.join()).toBe(lineOf(steps).join());
      expect(sum(pieces.flat().map(({ lengthM }) => lengthM))).toBeCloseTo(120 * steps.length);
    }
  });
});
