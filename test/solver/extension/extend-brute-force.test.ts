import { Random } from '../../../src/common/random.js';
import { extend } from '../../../src/solver/extension/extend.js';
import { faultOf, randomInstance, weightByArcCount } from './brute-force.js';

const SEEDS = Number(process.env.CURBLINE_TEST_SEEDS ?? 1000);

const KINDS = [
  { name: 'undirected graph', directed: false, multigraph: false, maxVertices: 6 },
  { name: 'undirected multigraph', directed: false, multigraph: true, maxVertices: 6 },
  { name: 'digraph', directed: true, multigraph: false, maxVertices: 5 },
  { name: 'directed multigraph', directed: true, multigraph: true, maxVertices: 5 },
];

async function check(instance, method, expected) {
  const result = await extend(instance, { method });
  const found = { weight: result.weight, arcs: result.extension.length };
  const fault = faultOf(instance, result);
  if (fault || Object.keys(expected).some((key) => expected[key] !== found[key])) {
    expect({ instance: JSON.stringify(instance), fault, ...found }).toEqual({
      method,
      ...expected,
    });
  }
}

describe.each(KINDS)('extend on a $name', (kind) => {
  it.each([false, true])('agrees with brute force (weighted: %s)', async (weighted) => {
    const methods = kind.directed && kind.multigraph ? ['auto', 'fpt'] : ['auto'];
    let extended = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const instance = randomInstance(seed, { ...kind, weighted });
      const least = weightByArcCount(instance);
      const lightest = least.length > 0 ? Math.min(...least.filter(() => true)) : null;
      const random = new Random(seed);
      const budgets = [lightest, (lightest ?? 0) - 1, random.pick(least), 1e6];
      for (const method of methods) {
        await check(instance, method, { weight: lightest });
        for (const maxWeight of new Set(budgets.filter((budget) => (budget ?? -1) >= 0))) {
          const arcs = least.findIndex((weight) => weight <= maxWeight);
          const expected = arcs < 0 ? { weight: null } : { weight: least[arcs], arcs };
          await check({ ...instance, maxWeight }, method, expected);
        }
      }
      if (lightest > 0) extended++;
    }
    expect(extended).toBeGreaterThan(SEEDS / 4);
  });
});
