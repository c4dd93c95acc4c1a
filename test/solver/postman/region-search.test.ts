import { Random } from '../../../src/common/random.js';
import { Numbering } from '../../../src/solver/graph/numbering.js';
import { Neighbourhood } from '../../../src/solver/postman/improve/neighbourhood.js';
import { shuffleWalk } from '../../../src/solver/postman/improve/shuffle-walk.js';
import { solvePostman } from '../../../src/solver/postman/solve-postman.js';
import { faultsOf, randomProblem } from './brute-force.js';

test.each([false, true])(
  'a region re-solved gives a valid walk at the predicted cost (turns: %s)',
  async (turns) => {
    let improved = 0;
    for (let seed = 0; seed < 450; seed++) {
      const random = new Random(seed);
      const problem = randomProblem(random, {
        nodes: 60,
        links: 120,
        passes: 30,
        turns,
        maxCost: 50,
        limited: seed >= 300,
      });
      // `solvePostman` turns this into an arc of the graph before any region is cut out.
      delete problem.firstArcs;
      const first = await solvePostman(problem, { timeLimitS: 600, seed, maxIterations: 0 }).catch(
        (error) => {
          if (error.code !== 'no_tour') throw error;
        },
      );
      if (!first) continue;
      const shuffled = shuffleWalk(problem.graph, first.walk, random);
      expect(faultsOf(problem, shuffled)).toEqual([]);
      expect(problem.graph.walkCost(shuffled.arcs)).toBeLessThanOrEqual(first.cost);

      const region = new Numbering(problem.graph.nodeCount);
      for (let node = 0; node < problem.graph.nodeCount; node++)
        if (random.next() < 0.7) region.numberOf(node);
      const neighbourhood = new Neighbourhood(problem, shuffled, region);
      const local = await solvePostman(neighbourhood.problem, {
        timeLimitS: 600,
        seed,
        maxIterations: 1000,
      });
      const walk = neighbourhood.expand(local.walk);
      expect(faultsOf(problem, walk)).toEqual([]);
      expect(problem.graph.walkCost(walk.arcs)).toBe(local.cost);
      expect(local.cost).toBeLessThanOrEqual(first.cost);
      if (local.cost < first.cost) improved++;
    }
    expect(improved).toBeGreaterThan(20);
  },
);
