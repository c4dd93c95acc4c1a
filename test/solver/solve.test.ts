import { gridCity } from '../../bench/support/grid-city.mjs';
import { checkSolution } from '../../bench/support/check-solution.mjs';
import { solve } from '../../src/solver/solve.js';

const street = (from, to, cost, more = {}) => ({ from, to, cost, reverseCost: cost, ...more });

test('one two-way street is driven there and back', async () => {
  expect(await solve({ depot: 0, links: [street(0, 1, 5, { either: 1 })] })).toMatchObject({
    cost: 10,
    optimal: true,
    method: 't-join',
  });
});

test('connected one-way work is settled by flow alone', async () => {
  const links = [
    { from: 0, to: 1, cost: 2, forward: 2 },
    { from: 1, to: 0, cost: 3 },
  ];
  expect(await solve({ links })).toMatchObject({ cost: 10, optimal: true, method: 'flow' });
});

test('with nothing required the route is empty', async () => {
  expect(await solve({ depot: 0, links: [street(0, 1, 5)] })).toMatchObject({
    cost: 0,
    optimal: true,
    routes: [{ arcs: [] }],
  });
});

test('without a depot, the route starts where that saves the dearest turn', async () => {
  const solution = await solve({
    links: [street(0, 1, 5, { either: 1 })],
    turns: [
      [0, 1, 100],
      [1, 0, 7],
    ],
  });
  expect(solution).toMatchObject({ cost: 17, optimal: true, routes: [{ arcs: [1, 0] }] });
});

test.each([
  [
    { depot: 0, links: [street(0, 1, 1), street(2, 3, 1, { either: 1 })] },
    'from node 2 to node 3 cannot be reached',
  ],
  [{ links: [{ from: 0, to: 1, cost: 1, backward: 1 }] }, 'Link 0 is one-way'],
  [{ links: [street(0, 1, 1)], turns: [[0, 0, 1]] }, 'arc 0 does not start where arc 0 ends'],
  [{ links: [street(0, 1, 1)], turns: [[0, 2, 1]] }, 'the arcs are 0 to 1'],
  [{ links: [street(0, 1, 1.5)] }, 'links.0.cost'],
  [{ links: [], depots: [0] }, 'depots'],
])('a faulty instance is refused with its cause (%#)', async (instance, cause) => {
  await expect(solve(instance)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(cause),
  });
});

describe('on a generated town', () => {
  const town = gridCity(1200, { requiredShare: 0.4, turns: true });

  test('a seed and an iteration limit reproduce the result', async () => {
    const options = { seed: 7, maxIterations: 400, timeLimitS: 600 };
    const solution = await solve(town, options);
    checkSolution(town, solution);
    expect(await solve(town, options)).toEqual(solution);
  });

  test('on two threads the cost falls and the bound rises until the target gap is met', async () => {
    const reports = [];
    const solution = await solve(town, {
      targetGap: 0.06,
      timeLimitS: 600,
      onProgress: (report) => reports.push(report),
    });
    checkSolution(town, solution);
    expect(solution.cost / solution.lowerBound).toBeLessThanOrEqual(1.06);
    expect(reports[0].gap).toBeGreaterThan(0.06);
    expect(reports.at(-1)).toMatchObject({ cost: solution.cost, lowerBound: solution.lowerBound });
    expect(
      reports
        .slice(1)
        .every(
          ({ cost, lowerBound }, at) =>
            cost <= reports[at].cost && lowerBound >= reports[at].lowerBound,
        ),
    ).toBe(true);
  });

  test('with no time at all there is still a valid tour', async () => {
    const solution = await solve(town, { timeLimitS: 0 });
    checkSolution(town, solution);
    expect(solution.optimal).toBe(false);
  });
});
