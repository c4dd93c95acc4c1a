import { Random } from '../../../src/common/random.js';
import { estimateFptS, solvePostmanByFpt } from '../../../src/solver/extension/fpt-postman.js';
import { instanceProblem } from '../../../src/solver/instance-problem.js';
import { bruteForceCost, faultsOf, randomProblem } from '../postman/brute-force.js';

const CONTROL = { timeLimitS: 60 };

function outcomeOf(problem) {
  try {
    const { walk, cost, lowerBound, method } = solvePostmanByFpt(problem, CONTROL);
    return { cost, lowerBound, method, faults: faultsOf(problem, walk) };
  } catch (error) {
    return error.code ?? error;
  }
}

/** A one-way ring on which every other link is required. */
const dashedRing = (length) => ({
  links: Array.from({ length }, (_, from) => ({
    from,
    to: (from + 1) % length,
    cost: 1,
    forward: from % 2,
  })),
});

describe('solvePostmanByFpt', () => {
  it.each([false, true])('agrees with brute force (turns: %s)', (turns) => {
    let solved = 0;
    for (let seed = 0; seed < 1000; seed++) {
      const random = new Random(seed);
      const problem = randomProblem(random, { nodes: 6, links: 8, passes: 6, turns });
      for (const task of problem.tasks) task.arcs = [random.pick(task.arcs)];
      const cost = bruteForceCost(problem);
      const right = { cost, lowerBound: cost, method: 'fpt', faults: [] };
      expect([seed, outcomeOf(problem)]).toEqual([seed, cost < Infinity ? right : 'no_tour']);
      if (cost < Infinity) solved++;
    }
    expect(solved).toBeGreaterThan(500);
  });

  it('drives straight to the end when nothing is required', () => {
    const { graph } = instanceProblem(dashedRing(6));
    const arcsOf = (ends) => solvePostmanByFpt({ graph, tasks: [], ...ends }, CONTROL).walk.arcs;
    expect([{}, { start: 1 }, { start: 1, end: 3 }].map(arcsOf)).toEqual([[], [], [1, 2]]);
  });

  it('refuses a street that may be served in either direction', () => {
    const links = [{ from: 0, to: 1, cost: 1, reverseCost: 1, either: 1 }];
    const problem = instanceProblem({ links });
    expect(estimateFptS(problem)).toBe(Infinity);
    expect(() => solvePostmanByFpt(problem, CONTROL)).toThrow(/needs a direction for every/);
  });

  it('refuses a large k, and names it', () => {
    const problem = instanceProblem(dashedRing(4000));
    expect(estimateFptS(instanceProblem(dashedRing(8)))).toBeLessThan(0.01);
    expect(estimateFptS(problem)).toBe(Infinity);
    expect(() => solvePostmanByFpt(problem, CONTROL)).toThrow(/k = 2000 or more.*n = 4000/);
  });
});
