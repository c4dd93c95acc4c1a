import { Random } from '../../../src/common/random.js';
import { extend } from '../../../src/solver/extension/extend.js';
import { faultOf } from './brute-force.js';

const range = (length, itemAt) => Array.from({ length }, (_, at) => itemAt(at));
/** Arcs from text such as "01 12". */
const arcsOf = (text) => text.split(' ').map((pair) => [...pair].map(Number));

/** Only the named arcs can be added. */
function weightsOf(vertices, weightByArc) {
  const weights = range(vertices, () => range(vertices, () => null));
  for (const [[from, to], weight] of Object.entries(weightByArc)) weights[from][to] = weight;
  return weights;
}

/** `count` cycles of two vertices, with random weights. */
function twoCycles(count) {
  const random = new Random(count);
  const vertices = 2 * count;
  const weights = range(vertices, () => range(vertices, () => 1 + random.below(100)));
  const arcs = range(vertices, (vertex) => [vertex, vertex ^ 1]);
  return { directed: true, multigraph: true, vertices, arcs, weights };
}

describe('extend', () => {
  it('adds nothing to a graph that is Eulerian, or has no arcs', async () => {
    for (const instance of [
      { vertices: 0, arcs: [] },
      { vertices: 3, arcs: [], weights: weightsOf(3, { '01': 4 }) },
      { vertices: 3, arcs: arcsOf('01 10'), weights: weightsOf(3, {}), maxWeight: 0 },
    ]) {
      expect(await extend(instance)).toMatchObject({ feasible: true, extension: [], weight: 0 });
    }
  });

  it('leads from the end of one path to the start of the next', async () => {
    const { extension } = await extend({ vertices: 4, arcs: arcsOf('01 23') });
    expect(extension).toEqual(arcsOf('12 30'));
  });

  it('counts every arc of a path through isolated vertices against a budget', async () => {
    const weights = weightsOf(5, { 10: 9, 12: 3, 20: 3, 13: 1, 34: 1, 40: 1 });
    const within = async (maxWeight) =>
      (await extend({ vertices: 5, arcs: [[0, 1]], weights, maxWeight })).extension;
    expect(await within(9)).toEqual(arcsOf('10'));
    expect(await within(8)).toEqual(arcsOf('12 20'));
    expect(await within(5)).toEqual(arcsOf('13 34 40'));
    expect(await within(2)).toEqual([]);
  });

  it('searches on past values of k that bring no gain', async () => {
    // A ring through the hub's component and three loops takes 4 arcs. Three spokes take 6, and 5 gain nothing.
    const weights = weightsOf(7, { '04': 1, 40: 1, 15: 1, 51: 1, 26: 1, 62: 1 });
    for (const [from, to] of arcsOf('34 45 56 63')) weights[from][to] = 10;
    const instance = { vertices: 7, arcs: arcsOf('01 12 23 30 44 55 66'), weights };
    expect(await extend(instance)).toMatchObject({ weight: 6, method: 'fpt' });
    expect((await extend({ ...instance, maxWeight: 40 })).extension).toHaveLength(4);
  });

  it('says that a simple graph has no extension', async () => {
    const star = { directed: false, multigraph: false, vertices: 4, arcs: arcsOf('01 02 03') };
    expect(await extend(star)).toMatchObject({ feasible: false, extension: [], weight: null });
  });

  it('joins two triangles by a square, or by a triangle if a vertex is spare', async () => {
    const triangles = { directed: false, multigraph: false, arcs: arcsOf('01 12 20 34 45 53') };
    expect((await extend({ ...triangles, vertices: 6 })).weight).toBe(4);
    expect((await extend({ ...triangles, vertices: 7 })).weight).toBe(3);
  });

  it.each([false, true])(
    'builds no complement of a large graph (directed: %s)',
    async (directed) => {
      const vertices = 20_000;
      const simple = { directed, multigraph: false, vertices };
      const dashes = range(vertices / 2, (at) => [2 * at, 2 * at + 1]);
      expect((await extend({ ...simple, arcs: dashes })).weight).toBe(vertices / 2);
      // The two imbalanced vertices are joined both ways already, so a third must help.
      const ring = range(vertices - 1, (at) => [at + 1, at + 2 < vertices ? at + 2 : 1]);
      const spur = directed ? arcsOf('10 01 02 21') : arcsOf('01');
      const { weight } = await extend({ ...simple, arcs: [...ring, ...spur] });
      expect(weight).toBe(2);
    },
  );

  it('solves k = 14 at n = 28 by the dynamic program', async () => {
    const instance = twoCycles(14);
    const result = await extend(instance, { method: 'fpt' });
    expect([result.method, faultOf(instance, result)]).toEqual(['fpt', null]);
  });

  it('hands a directed multigraph that is too large for the program to the route solver', async () => {
    const instance = twoCycles(25);
    const result = await extend(instance, { timeLimitS: 2000 });
    expect([result.method, faultOf(instance, result)]).toEqual(['route-solver', null]);
  });

  describe('refuses', () => {
    const arc = { vertices: 2, arcs: [[0, 1]] };
    const simple = { ...arc, directed: false, multigraph: false };

    it.each([
      [{ ...arc, arcs: [[0, 2]] }, /arcs\.0: there is no vertex 2/],
      [{ ...simple, arcs: arcsOf('01 10') }, /arcs\.1: \[1, 0\] is there twice/],
      [{ ...arc, weights: [[1, 1]] }, /expected 2 rows/],
      [{ ...arc, weights: [[1, 1], [1]] }, /weights\.1: expected 2 weights/],
      [{ ...arc, weights: weightsOf(2, { 10: -1 }) }, /weights\.1\.0/],
      [{ ...arc, weights: weightsOf(2, { 10: 0.5 }) }, /weights\.1\.0/],
      [{ ...simple, weights: weightsOf(2, { 10: 3 }) }, /same weight both ways/],
      [{ ...arc, budget: 3 }, /budget/],
    ])('the malformed %j', async (instance, message) => {
      await expect(extend(instance)).rejects.toThrow(message);
    });

    it('to force the program on anything but a directed multigraph', async () => {
      await expect(extend(simple, { method: 'fpt' })).rejects.toMatchObject({
        code: 'unsupported_method',
      });
    });

    it('a program that would need too much memory or time', async () => {
      await expect(extend(twoCycles(40), { method: 'fpt' })).rejects.toThrow(
        /k = 40 or more arcs to add and n = 80 vertices.*memory/,
      );
      await expect(extend(twoCycles(17), { method: 'fpt', timeLimitS: 1 })).rejects.toThrow(
        /about \d+ s, so raise the time limit/,
      );
    });

    it('to pass off an unproven answer when time runs out', async () => {
      const instance = { ...twoCycles(30), multigraph: false };
      await expect(extend(instance, { timeLimitS: 1e-6 })).rejects.toMatchObject({
        name: 'InputError',
        code: 'instance_too_large',
      });
    });
  });
});
