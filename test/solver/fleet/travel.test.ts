import { Random } from '../../../src/common/random.js';
import type { FleetProblem } from '../../../src/solver/fleet/fleet-problem.js';
import { PairCache, UNKNOWN } from '../../../src/solver/fleet/travel/pair-cache.js';
import { Places } from '../../../src/solver/fleet/travel/places.js';
import { Travel } from '../../../src/solver/fleet/travel/travel.js';
import { randomFleetProblem, withDurations } from './random-fleet.js';

function travelFor(problem: FleetProblem, places: Places, memoryShare: number) {
  return new Travel(places, {
    serviceOnly: [],
    avoid: problem.kinds[0].avoid ?? [],
    timed: true,
    hubs: new Set([0]),
    memoryShare,
  });
}

it('gives the same costs by bounded searches and a tiny cache as by a matrix', () => {
  const faults = [];
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const problem = withDurations(randomFleetProblem(random), random);
    const places = new Places(problem);
    const [matrix, searched] = [1, 4e-7].map((memoryShare) =>
      travelFor(problem, places, memoryShare),
    );
    expect([matrix.hasMatrix, searched.hasMatrix]).toEqual([true, false]);
    for (let query = 0; query < 200; query++) {
      const [from, to] = [random.below(places.anywhere), random.below(places.anywhere)];
      const limit = random.pick([random.below(20), Infinity]);
      const cost = matrix.from.get(from, to, Infinity);
      const answers = [
        matrix.into.get(to, from, limit),
        searched.from.get(from, to, limit),
        searched.into.get(to, from, limit),
      ];
      if (answers.some((answer) => (cost <= limit ? answer !== cost : answer <= limit)))
        faults.push(`${seed}: cost`);
      if (searched.from.atLeast(from, to) > cost) faults.push(`${seed}: bound`);
      if (searched.duration(from, to) !== matrix.treeFrom(from).duration[to])
        faults.push(`${seed}: duration`);
    }
  }
  expect(faults).toEqual([]);
});

it('caches pairs until it is full, and then forgets rather than errs', () => {
  const cache = new PairCache(10, 500);
  const valueOf = (from: number, to: number) => 1000 * from + to;
  const answers = new Set();
  for (let pair = 0; pair < 2000; pair++) {
    cache.set(pair % 10, pair, valueOf(pair % 10, pair));
    expect(cache.get(pair % 10, pair)).toBe(valueOf(pair % 10, pair));
    const older = Math.max(0, pair - 30);
    const answer = cache.get(older % 10, older);
    answers.add(answer === valueOf(older % 10, older) ? 'right' : answer);
  }
  expect(answers).toEqual(new Set(['right', UNKNOWN]));
});
