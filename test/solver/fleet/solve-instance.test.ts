import { InputError } from '../../../src/common/input-error.js';
import type { GraphInstance } from '../../../src/solver/instance.js';
import { solve } from '../../../src/solver/solve.js';

const street = (from: number, to: number, cost: number, demand = 1) => ({
  from,
  to,
  cost,
  reverseCost: cost,
  either: 1,
  demand,
});
const star = [street(0, 1, 3), street(0, 2, 4), street(0, 3, 5)];
const solved = (instance: GraphInstance) => solve(instance, { maxIterations: 500, threads: 1 });

it('uses as many routes as the capacity needs', async () => {
  const links = [street(0, 1, 10), street(1, 2, 1), street(1, 3, 1)];
  const { cost, optimal, routes } = await solved({ depot: 0, links, fleet: { capacity: 2 } });
  expect([cost, optimal, routes.length]).toEqual([44, true, 2]);
});

it('shortens the longest route', async () => {
  const { cost, routes } = await solved({
    depot: 0,
    links: star,
    fleet: { vehicles: 2, objective: 'longest' },
  });
  expect(cost).toBe(14);
  expect(routes.map(({ arcs }) => arcs.toSorted().join()).sort()).toEqual(['0,1,2,3', '4,5']);
});

it('starts each route where it likes when there is no depot', async () => {
  const links = [street(0, 1, 3), { from: 1, to: 2, cost: 50, reverseCost: 50 }, street(2, 3, 4)];
  const { cost, routes } = await solved({ links, fleet: { vehicles: 2, objective: 'longest' } });
  expect([cost, routes.length]).toEqual([8, 2]);
});

it('has no routes when nothing is required', async () => {
  const solution = await solved({
    depot: 0,
    links: [{ from: 0, to: 1, cost: 1 }],
    fleet: { capacity: 1 },
  });
  expect(solution).toMatchObject({ cost: 0, optimal: true, routes: [] });
});

it.each([
  [{ links: [street(0, 1, 1, 9)], fleet: { capacity: 5 } }, /Link 0 has a demand above/],
  [
    { links: [...star, street(4, 5, 1)], fleet: { vehicles: 2 } },
    /Link 3 .* no closed route from the depot/,
  ],
  [{ links: star, fleet: { capacity: 1, vehicles: 2 } }, /did not fit/],
])('names the cause when an instance cannot be served (%#)', async (instance, message) => {
  const error = await solved({ depot: 0, ...instance }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
