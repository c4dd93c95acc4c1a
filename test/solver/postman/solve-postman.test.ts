import { InputError } from '../../../src/common/input-error.js';
import { Random } from '../../../src/common/random.js';
import { solvePostman } from '../../../src/solver/postman/solve-postman.js';
import { bruteForceCost, faultsOf, randomProblem } from './brute-force.js';

const UNTIL_PROVEN = { timeLimitS: 600, seed: 1, maxIterations: 5000 };

describe.each([
  ['without turns', { nodes: 8, links: 14, passes: 8, turns: false }],
  ['with turns', { nodes: 7, links: 12, passes: 8, turns: true }],
  ['with turns and large costs', { nodes: 7, links: 12, passes: 7, turns: true, maxCost: 100_000 }],
  ['with service-only arcs', { nodes: 7, links: 16, passes: 6, turns: false, limited: true }],
  ['with those and turns', { nodes: 6, links: 16, passes: 6, turns: true, limited: true }],
])('against brute force, %s', (_, shape) => {
  test('finds and proves the optimum, or says that there is no tour', async () => {
    let solved = 0;
    const count = Number(process.env.CURBLINE_TEST_CASES ?? 500);
    for (let seed = 0; seed < count; seed++) {
      const problem = randomProblem(new Random(seed), shape);
      const optimum = bruteForceCost(problem);
      if (optimum === Infinity) {
        await expect(solvePostman(problem, UNTIL_PROVEN)).rejects.toThrow(InputError);
        continue;
      }
      const { walk, cost, lowerBound } = await solvePostman(problem, UNTIL_PROVEN);
      expect({ seed, cost, lowerBound, faults: faultsOf(problem, walk) }).toEqual({
        seed,
        cost: optimum,
        lowerBound: optimum,
        faults: [],
      });
      solved++;
    }
    expect(solved).toBeGreaterThan(count / 2);
  });
});
