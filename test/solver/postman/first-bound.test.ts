import { Random } from '../../../src/common/random.js';
import { instanceProblem } from '../../../src/solver/instance-problem.js';
import { firstTour } from '../../../src/solver/postman/construct/first-tour.js';
import { parityBound } from '../../../src/solver/postman/construct/parity-bound.js';
import { Relaxation } from '../../../src/solver/postman/exact/relaxation.js';
import {
  boundByStatePrices,
  mendStatePrices,
} from '../../../src/solver/postman/exact/rough/state-prices.js';
import { buildMoveGraph } from '../../../src/solver/postman/model/build-move-graph.js';
import { bruteForceCost, randomProblem } from './brute-force.js';

const CASE_COUNT = Number(process.env.CURBLINE_TEST_CASES ?? 200);

test('the first bound counts the way back from one-way streets', () => {
  // Three one-way streets lead to node 1, so the two-way street is driven back three times, though no junction is odd.
  const oneWay = { from: 0, to: 1, cost: 10, forward: 1 };
  const links = [oneWay, oneWay, oneWay, { from: 0, to: 1, cost: 7, reverseCost: 7, either: 1 }];
  const moves = buildMoveGraph(instanceProblem({ links, depot: 0 }), { contract: false });
  expect(parityBound(moves)).toBe(37);
  expect(firstTour(moves).lowerBound).toBe(51);
});

test.each([false, true])('no prices lift the bound above the optimum (turns: %s)', (turns) => {
  const gaps = { first: 0, priced: 0 };
  for (let seed = 0; seed < CASE_COUNT; seed++) {
    const random = new Random(seed);
    const problem = randomProblem(random, { nodes: 7, links: 14, passes: 6, turns, limited: true });
    delete problem.firstArcs;
    const optimum = bruteForceCost(problem);
    if (optimum === Infinity) continue;
    const first = firstTour(buildMoveGraph(problem, { contract: false })).lowerBound;
    const moves = buildMoveGraph(problem, { contract: true });
    const anyPrices = Float64Array.from(moves.junctionOf, () => random.below(10));
    const steps = boundByStatePrices(new Relaxation(moves, Infinity, random));
    let priced = steps.next();
    while (!priced.done) priced = steps.next();

    const bounds = [first, priced.value, parityBound(moves, mendStatePrices(moves, anyPrices))];
    expect({ seed, unsound: bounds.filter((bound) => !(bound <= optimum)) }).toEqual({
      seed,
      unsound: [],
    });
    gaps.first += optimum - first;
    gaps.priced += optimum - Math.max(first, priced.value);
  }
  if (turns) expect(gaps.priced).toBeLessThan(0.8 * gaps.first);
});
