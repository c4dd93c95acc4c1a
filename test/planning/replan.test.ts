import { planTours, replanRequestSchema, replanTours } from '../../src/planning/index.js';
import type { Plan, Step } from '../../src/planning/plan.js';
import { at, grid, job, path, reasons, refusal, served, town } from './town.js';

async function shift(...args: Parameters<typeof job>) {
  const parts = job(...args);
  const first = await planTours(...parts, { threads: 1 });
  const replan = (request: object, earlier: Plan = first) =>
    replanTours(...parts, JSON.parse(JSON.stringify(earlier)), replanRequestSchema.parse(request), {
      threads: 1,
    });
  return { first, replan };
}

const servedIn = (steps: Step[]) =>
  steps.filter((step) => step.action === 'service').map((step) => step.sourceId);
const road = town({ A: [0, 0], B: [100, 0], C: [200, 0], D: [300, 0] }, ['A-B', 'B-C', 'C-D']);
const outward = [{ service: 'right' }];

it('plans the remainder from where the truck is when a street closes', async () => {
  const { first, replan } = await shift(grid(4, 4));
  const { steps } = first.tours[0];
  const done = servedIn(steps.slice(0, 8));
  const closed = servedIn(steps.slice(8))[3];
  const next = await replan({ trucks: [{ tour: 1, doneSteps: 8 }], closures: { ids: [closed] } });
  expect(next.tours[0].steps[0].coordinates[0]).toEqual(steps[7].coordinates.at(-1));
  expect(path(next)).toMatch(/A$/);
  expect(reasons(next)).toEqual({ [closed!]: 'closed' });
  expect([...done, ...served(next), closed].sort()).toEqual(servedIn(steps).sort());

  const third = await replan({ trucks: [{ tour: 1, doneSteps: 5 }] }, next);
  expect(reasons(third)).toEqual({ [closed!]: 'closed' });
  expect(served(third).sort()).toEqual(servedIn(next.tours[0].steps.slice(5)).sort());
});

it("keeps the truck's heading, and finds its place from a position", async () => {
  const { replan } = await shift(road, outward);
  const next = await replan({
    trucks: [{ tour: 1, position: at(60, 4) }],
    done: { ids: ['BC', 'CD'] },
  });
  expect(path(next)).toBe('BCDCBA');
  expect(next.summary).toMatchObject({
    serviceM: 0,
    unserved: [],
    finishedS: 18 + next.summary.durationS,
  });
});

it('turns round at a closure ahead', async () => {
  const { replan } = await shift(road, outward);
  const next = await replan({
    trucks: [{ tour: 1, position: at(130, 0) }],
    closures: { ids: ['BC'] },
  });
  expect(path(next)).toBe('BA');
  expect(reasons(next)).toEqual({ BC: 'closed', CD: 'cut_off' });
});

it('still plans for a truck that is cut off from its depot', async () => {
  const { replan } = await shift(road, outward);
  const next = await replan({ trucks: [{ tour: 1, doneSteps: 2 }], closures: { ids: ['AB'] } });
  expect(path(next)).toBe('CD');
  expect(next.summary.warnings).toMatchObject([{ code: 'end_unreachable' }]);
});

it('starts from a position off the tour', async () => {
  const { replan } = await shift(grid(4, 4), [{ ids: ['AB'] }]);
  const next = await replan({ trucks: [{ tour: 1, position: at(300, 300) }] });
  expect(path(next)).toMatch(/^P.*BA$/);
  expect(next.summary.warnings).toMatchObject([{ code: 'truck_off_tour' }]);
});

it('has no tours when all is done', async () => {
  const { first, replan } = await shift(road);
  const next = await replan({ trucks: [{ tour: 1, doneSteps: first.tours[0].steps.length }] });
  expect(next).toMatchObject({ tours: [], summary: { cost: 0, gap: 0, unserved: [] } });
});

it("shares out a lost truck's work, and the others keep their numbers", async () => {
  const { first, replan } = await shift(grid(5, 5), [{}], { fleet: [{ count: 3 }] });
  const next = await replan({
    trucks: [1, 2, 3].map((tour) => ({ tour, doneSteps: 4, lost: tour === 2 })),
  });
  expect(next.tours.map(({ tour, vehicle }) => [tour, vehicle])).toEqual([
    [1, 'Truck 1'],
    [3, 'Truck 3'],
  ]);
  expect([...served(next, 0), ...served(next, 1)].sort()).toEqual(
    first.tours.flatMap(({ steps }) => servedIn(steps.slice(4))).sort(),
  );
});

it('goes by the load and the time that are left', async () => {
  const { replan } = await shift(road, outward, {
    fleet: [{ capacity: 30, usePerKm: 100, shiftS: 3600 }],
  });
  const after = (state: object) => replan({ trucks: [{ tour: 1, doneSteps: 1, ...state }] });
  expect((await after({})).summary.tours[0].refills).toBe(0);
  expect((await after({ load: 10 })).summary).toMatchObject({
    unserved: [],
    tours: [{ refills: 1 }],
  });
  const late = await after({ elapsedS: 3599 });
  expect(path(late)).toMatch(/A$/);
  expect(late.summary.unserved).toHaveLength(2);
});

it('has an empty truck fill up where it stands', async () => {
  const { replan } = await shift(road, outward, { fleet: [{ capacity: 30, usePerKm: 100 }] });
  const { summary } = await replan({ trucks: [{ tour: 1, load: 0 }] });
  expect(summary).toMatchObject({
    unserved: [],
    warnings: [{ code: 'refill_first' }],
    finishedS: 900 + summary.durationS,
  });
});

it.each([
  [[{ tour: 4 }], /no tour 4/],
  [[{ tour: 1 }, { tour: 1 }], /twice/],
  [[{ tour: 1, doneSteps: 99 }], /has 6 steps/],
  [[{ tour: 1, lost: true }], /Every truck is lost/],
  [[{ tour: 1, load: 5 }], /capacity/],
])('refuses %j', async (trucks, message) => {
  await expect((await shift(road)).replan({ trucks })).rejects.toEqual(
    refusal('invalid_replan', message),
  );
});

it('refuses a plan from other streets', async () => {
  const other = await shift(grid(3, 3));
  await expect((await shift(road)).replan({}, other.first)).rejects.toEqual(
    refusal('plan_mismatch'),
  );
});
