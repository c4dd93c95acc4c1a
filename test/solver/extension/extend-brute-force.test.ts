import { Random } from '../../../src/common/random.js';
import { extend } from '../../../src/solver/extension/extend.js';
import { extendByFpt } from '../../../src/solver/extension/fpt/extend-by-fpt.js';
import { pairsOf, problemOf, weightOf } from '../../../src/solver/extension/problem.js';
import { faultOf, randomInstance, weightByArcCount } from './brute-force.js';

const SEEDS = 2000;

const KINDS = [
  { name: 'an undirected graph', directed: false, multigraph: false, maxVertices: 6 },
  { name: 'an undirected multigraph', directed: false, multigraph: true, maxVertices: 5 },
  { name: 'a digraph', directed: true, multigraph: false, maxVertices: 5 },
  { name: 'a directed multigraph', directed: true, multigraph: true, maxVertices: 5 },
];

/** The weight and, under a budget, the number of arcs of the right answer. */
function rightAnswer(least, maxWeight) {
  if (maxWeight === undefined) return { weight: least.length > 0 ? lightestOf(least) : null };
  const arcs = least.findIndex((weight) => weight <= maxWeight);
  return arcs < 0 ? { weight: null, arcs: 0 } : { weight: least[arcs], arcs };
}

const lightestOf = (least) => least.reduce((a, b) => (a < b ? a : b), Infinity);

/** On an undirected multigraph the program is only a fallback, which no option forces. */
async function solveBy(method, instance) {
  if (method === 'auto' || instance.directed) return extend(instance, { method });
  const problem = problemOf(instance);
  const added = extendByFpt(problem, { maxWeight: instance.maxWeight, deadlineMs: Infinity });
  const extension = pairsOf(problem.candidates, added ?? []);
  return { feasible: added !== null, extension, weight: added && weightOf(problem, added) };
}

describe.each(KINDS)('extend on $name', (kind) => {
  it.each(['unweighted', 'weighted'])('agrees with brute force when %s', async (weights) => {
    const methods = kind.multigraph ? ['auto', 'fpt'] : ['auto'];
    const mistakes = [];
    let extended = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const instance = randomInstance(seed, { ...kind, weighted: weights === 'weighted' });
      const least = weightByArcCount(instance);
      const random = new Random(seed);
      // A budget at or just under the weight of some extension is the hardest to get right.
      const someWeight = random.pick([lightestOf(least), random.pick(least.flat()), 1e6]);
      const budget = Number.isFinite(someWeight) ? Math.max(0, someWeight - random.below(2)) : 50;
      for (const method of methods) {
        for (const maxWeight of [undefined, budget]) {
          const result = await solveBy(method, { ...instance, maxWeight });
          const { weight, arcs = result.extension.length } = rightAnswer(least, maxWeight);
          const fault = faultOf(instance, result);
          if (fault || result.weight !== weight || result.extension.length !== arcs)
            mistakes.push({ seed, method, maxWeight, fault, result, weight, arcs });
        }
      }
      if (least.length > 0 && least[0] === undefined) extended++;
    }
    expect(mistakes.slice(0, 3)).toEqual([]);
    expect(extended).toBeGreaterThan(SEEDS / 3);
  });
});
