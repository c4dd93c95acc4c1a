import { extendByBranching } from '../../../src/solver/extension/branch-and-bound.js';
import { extend } from '../../../src/solver/extension/extend.js';
import { extendByFpt } from '../../../src/solver/extension/fpt/extend-by-fpt.js';
import { pairsOf, problemOf, weightOf } from '../../../src/solver/extension/problem.js';
import { extendByRouteSolver } from '../../../src/solver/extension/route-solver.js';
import { faultOf, randomInstance } from './brute-force.js';

const NO_DEADLINE = { deadlineMs: Infinity };

/** The weight and number of arcs of a valid extension. */
function measure(instance, problem, added) {
  if (!added) return null;
  const weight = weightOf(problem, added);
  const extension = pairsOf(problem.candidates, added);
  expect(faultOf(instance, { feasible: true, extension, weight })).toBeNull();
  return { weight, arcs: added.length };
}

describe('the methods agree beyond the reach of brute force', () => {
  it.each([true, false])('on multigraphs (directed: %s)', async (directed) => {
    const kind = { directed, multigraph: true, weighted: true, maxVertices: 10 };
    for (let seed = 0; seed < 200; seed++) {
      const instance = randomInstance(seed, kind);
      const problem = problemOf(instance);
      const by = async (method, limits) =>
        measure(instance, problem, await method(problem, limits));
      const weight = (await by(extendByFpt, NO_DEADLINE))?.weight;
      expect([seed, (await by(extendByRouteSolver, NO_DEADLINE))?.weight]).toEqual([seed, weight]);

      const budget = { ...NO_DEADLINE, maxWeight: (weight ?? 0) + (seed % 4) ** 2 };
      expect([seed, await by(extendByFpt, budget)]).toEqual([
        seed,
        await by(extendByBranching, budget),
      ]);
    }
  });

  it.each([false, true])('on unweighted simple graphs (directed: %s)', async (directed) => {
    const kind = { directed, multigraph: false, weighted: false, maxVertices: 10 };
    for (let seed = 0; seed < 300; seed++) {
      const instance = randomInstance(seed, kind);
      const result = await extend(instance);
      const problem = problemOf(instance);
      const limits = { ...NO_DEADLINE, maxWeight: (result.weight ?? Infinity) - 1 };
      const lighter = extendByBranching(problem, limits);
      expect([seed, faultOf(instance, result), lighter]).toEqual([seed, null, null]);
    }
  });
});
