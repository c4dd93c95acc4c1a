import { Random } from '../../../src/common/random.js';
import { minCostFlow } from '../../../src/solver/flow/min-cost-flow.js';

function cheapestByTrial(problem, arc = 0, supply = [...problem.supply]) {
  if (arc === problem.tail.length) return supply.every((units) => units === 0) ? 0 : Infinity;
  let best = Infinity;
  for (let units = 0; units <= problem.capacity[arc]; units++) {
    const left = [...supply];
    left[problem.tail[arc]] -= units;
    left[problem.head[arc]] += units;
    best = Math.min(best, units * problem.cost[arc] + cheapestByTrial(problem, arc + 1, left));
  }
  return best;
}

test('the flow is as cheap as the best of all flows, and null when there is none', () => {
  let feasible = 0;
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed);
    const list = (limit) => Array.from({ length: 8 }, () => random.below(limit));
    const problem = {
      nodeCount: 4,
      tail: list(4),
      head: list(4),
      cost: list(6),
      capacity: list(3),
      supply: [0, 0, 0, 0],
    };
    for (let unit = 0; unit < 3; unit++) {
      problem.supply[random.below(4)]++;
      problem.supply[random.below(4)]--;
    }
    const result = minCostFlow(problem);
    expect(result?.cost ?? Infinity).toBe(cheapestByTrial(problem));
    if (result) feasible++;
  }
  expect(feasible).toBeGreaterThan(100);
});
