import { Random } from '../../../src/common/random.js';
import type { FleetProblem, FleetResult } from '../../../src/solver/fleet/fleet-problem.js';
import { Model } from '../../../src/solver/fleet/model/model.js';
import { DraftPlan, draftData } from '../../../src/solver/fleet/search/draft-plan.js';
import { LocalSearch } from '../../../src/solver/fleet/search/local-search.js';
import { swapLaterWork } from '../../../src/solver/fleet/search/moves/swap-later-work.js';
import { routeOf } from '../../../src/solver/fleet/search/objectives.js';
import { solveFleet } from '../../../src/solver/fleet/solve-fleet.js';
import { RoadGraph, type Turn } from '../../../src/solver/graph/road-graph.js';
import { DEADHEAD } from '../../../src/solver/problem.js';
import type { SearchControl } from '../../../src/solver/search-control.js';
import { faultsOf } from './faults.js';
import { gridTown } from './random-fleet.js';

/** Two-way streets `[from, to, cost]`. Street `i` is arcs `2i` and `2i + 1`. */
function streets(list: number[][], turns: Turn[] = []) {
  return new RoadGraph({
    nodeCount: 1 + Math.max(...list.flatMap(([from, to]) => [from, to])),
    tail: list.flatMap(([from, to]) => [from, to]),
    head: list.flatMap(([from, to]) => [to, from]),
    cost: list.flatMap(([, , cost]) => [cost, cost]),
    opposite: list.flatMap((_, street) => [2 * street + 1, 2 * street]),
    turns,
  });
}
const once = (street: number, more = {}) => ({
  arcs: [2 * street, 2 * street + 1],
  passes: 1,
  ...more,
});
const tasksOf = ({ routes }: FleetResult) =>
  routes.map(({ walk }) => walk.tasks.filter((task) => task !== DEADHEAD));

async function solved(problem: FleetProblem, control: Partial<SearchControl> = {}) {
  const result = await solveFleet(problem, {
    timeLimitS: 100,
    seed: 1,
    maxIterations: 600,
    threads: 1,
    ...control,
  });
  expect(faultsOf(problem, result)).toEqual([]);
  return result;
}

describe('small cases', () => {
  const oneTruck = [{ count: 1, start: 0 }];

  it('lets the search be late for a window, but not serve it after one that opens later', () => {
    const graph = streets([
      [0, 1, 5],
      [1, 0, 5],
    ]);
    const tasks = [once(0, { windows: [[0, 20]] }), once(1, { windows: [[20, 40]] })];
    const kinds = [{ ...oneTruck[0], leaves: 18 }];
    const model = new Model({ graph, tasks, kinds, objective: 'total' });
    const [early, later] = model.visits.firstOfPass;
    const judged = (...visits: number[]) => {
      const { isLate, isLegalIfLate } = routeOf(model, { kind: 0, visits }).total;
      return { isLate, isLegalIfLate };
    };
    expect(judged(early, later)).toEqual({ isLate: true, isLegalIfLate: true });
    expect(judged(later, early)).toEqual({ isLate: true, isLegalIfLate: false });
  });

  it('lets late routes that cross the town trade the rest of their day', () => {
    // Streets 0 and 1 are in the west, and 3 and 4 in the east.
    const graph = streets([5, 5, 100, 5, 5].map((cost, node) => [node, node + 1, cost]));
    const [morning, noon] = [{ windows: [[200, 220]] }, { windows: [[220, 250]] }];
    const tasks = [once(0, morning), once(4, morning), once(1, noon), once(3, noon)];
    const kinds = [{ count: 2, start: 2 }];
    const model = new Model({ graph, tasks, kinds, objective: 'total', checksMoves: true });
    const [westFirst, eastFirst, westLater, eastLater] = model.visits.firstOfPass;
    const crossing = [
      { kind: 0, visits: [westFirst, eastLater] },
      { kind: 0, visits: [eastFirst, westLater] },
    ];
    const draft = new DraftPlan(model, draftData(model, crossing, [2]));
    draft.prices.lateness = 4;
    draft.reprice();
    expect(draft.isFeasible).toBe(false);

    const search = new LocalSearch(draft, new Random(1));
    const [route, other] = draft.routes;
    for (let tried = 0; tried < 20 && !draft.isFeasible; tried++)
      search.tryOnRoutes(swapLaterWork, route, other, 0);
    expect(draft.isFeasible).toBe(true);
    expect(draft.itineraries().map(({ visits }) => visits)).toEqual([
      [westFirst, westLater],
      [eastFirst, eastLater],
    ]);
  });

  it('gives two equal loops to one truck each', async () => {
    const graph = streets([
      [0, 1, 5],
      [1, 0, 5],
      [0, 2, 5],
      [2, 0, 5],
    ]);
    const result = await solved({
      graph,
      tasks: [0, 1, 2, 3].map((street) => once(street)),
      kinds: [{ count: 2, start: 0 }],
      objective: 'longest',
    });
    expect(
      tasksOf(result)
        .map((tasks) => tasks.toSorted())
        .sort(),
    ).toEqual([
      [0, 1],
      [2, 3],
    ]);
    expect([result.cost, result.lowerBound]).toEqual([10, 10]);
  });

  describe('with a lane on the way to an urgent arterial', () => {
    const graph = streets([
      [0, 1, 10],
      [1, 2, 100],
      [1, 3, 60],
    ]);
    const tasks = [once(0, { priority: 2 }), once(1, { priority: 1 }), once(2, { priority: 2 })];
    const order = async (priorities) =>
      tasksOf(await solved({ graph, tasks, kinds: oneTruck, objective: 'longest', priorities }))[0];

    it('serves the arterial first under strict priorities', async () => {
      expect((await order({ mode: 'strict' }))[0]).toBe(1);
    });

    it('serves only what costs no time before it under weighted ones', async () => {
      expect(await order({ mode: 'weighted' })).toEqual([0, 1, 2]);
    });

    it('follows the weights that it is given', async () => {
      expect(await order({ mode: 'weighted', weights: { 1: 1, 2: 50 } })).toEqual([0, 2, 1]);
    });
  });

  it('refills once, at the nearer shed, with salt for two of three streets', async () => {
    const graph = streets([
      [0, 1, 5],
      [1, 2, 5],
      [2, 0, 5],
      [2, 3, 4],
      [1, 4, 40],
    ]);
    const tasks = [0, 1, 2].map((street) => once(street, { demand: 5 }));
    const refills = [4, 3].map((node) => ({ node, cost: 7 }));
    const result = await solved({
      graph,
      tasks,
      refills,
      kinds: [{ count: 1, start: 0, capacity: 10 }],
      objective: 'total',
    });
    expect(result.routes[0].refills.map(({ site }) => site)).toEqual([1]);
    expect(result.cost).toBe(15 + 2 * 4 + 7);
  });

  it('does not turn round at a shed where that is forbidden', async () => {
    const graph = streets(
      [
        [0, 1, 5],
        [1, 2, 3],
      ],
      [[0, 1, Infinity]],
    );
    const tasks = [once(0, { passes: 2, demand: 1 })];
    const result = await solved({
      graph,
      tasks,
      refills: [{ node: 1, cost: 0 }],
      kinds: [{ count: 1, start: 0, capacity: 1 }],
      objective: 'total',
    });
    expect(result.routes[0].walk.arcs).toEqual([0, 2, 3, 1]);
  });

  it('gives a narrow lane to the small truck', async () => {
    const graph = streets([
      [0, 1, 10],
      [0, 2, 10],
    ]);
    const kinds = [
      { count: 1, start: 0, avoid: [0, 1] },
      { count: 1, start: 0 },
    ];
    expect(
      tasksOf(await solved({ graph, tasks: [once(0), once(1)], kinds, objective: 'longest' })),
    ).toEqual([[1], [0]]);
  });

  it('holds the shift in time while it minimises distance', async () => {
    const graph = streets([
      [0, 1, 10],
      [0, 2, 10],
    ]);
    const durations = streets([
      [0, 1, 40],
      [0, 2, 40],
    ]);
    const result = await solved({
      graph,
      durations,
      tasks: [once(0), once(1)],
      kinds: [{ count: Infinity, start: 0, shift: 100 }],
      objective: 'fewest',
    });
    expect(result.routes.map(({ cost, duration }) => [cost, duration])).toEqual([
      [20, 80],
      [20, 80],
    ]);
    expect(result.vehiclesLowerBound).toBe(2);
  });

  it('names the reason for each task that it leaves out', async () => {
    const graph = streets([
      [0, 1, 10],
      [5, 6, 1],
      [0, 2, 1],
      [0, 3, 1],
      [0, 4, 99],
      [0, 7, 10],
    ]);
    const tasks = [
      once(0, { priority: 1 }),
      once(1),
      once(2),
      once(3, { demand: 9 }),
      once(4),
      once(5, { priority: 2 }),
    ];
    const { unserved } = await solved({
      graph,
      tasks,
      kinds: [{ count: 1, start: 0, capacity: 5, shift: 30, avoid: [4, 5] }],
      objective: 'total',
    });
    expect(unserved.map(({ task, reason }) => `${task} ${reason}`)).toEqual([
      '1 unreachable',
      '2 avoided',
      '3 demand',
      '4 too-far',
      '5 shift',
    ]);
  });

  it('says when the salt ran out', async () => {
    const tasks = [once(0, { passes: 3, demand: 2 })];
    const { unserved } = await solved({
      graph: streets([[0, 1, 1]]),
      tasks,
      kinds: [{ count: 1, start: 0, capacity: 4 }],
      objective: 'total',
    });
    expect(unserved).toEqual([{ task: 0, passes: 1, reason: 'capacity' }]);
  });

  it('sends a truck that is underway home, keeping its heading', async () => {
    const graph = streets(
      [
        [0, 1, 5],
        [1, 2, 3],
      ],
      [[0, 1, Infinity]],
    );
    const result = await solved({
      graph,
      tasks: [],
      kinds: [{ count: 1, start: 1, end: 0, underway: { arrivedBy: 0 } }],
      objective: 'longest',
    });
    expect(result.routes[0].walk.arcs).toEqual([2, 3, 1]);
  });
});

describe('a town too large for a matrix', () => {
  const town = gridTown(17, new Random(1), { uTurnCost: 300 });
  const problem: FleetProblem = {
    ...town,
    kinds: [{ count: 4, start: 144 }],
    objective: 'longest',
    compact: true,
  };
  const driverOfTask = (result: FleetResult) =>
    new Map(tasksOf(result).flatMap((tasks, driver) => tasks.map((task) => [task, driver])));
  let first: FleetResult;
  const progress = [];
  beforeAll(async () => {
    first = await solved(problem, {
      maxIterations: 2000,
      onProgress: (report) => progress.push(report),
    });
  });

  it('gets balanced routes near their bound', () => {
    const mean = first.routes.reduce((sum, { cost }) => sum + cost, 0) / 4;
    expect(first.cost / mean).toBeLessThan(1.03);
    expect(first.cost / first.lowerBound).toBeLessThan(1.3);
  });

  it('gets compact territories', () => {
    const driversAt = Array.from({ length: town.graph.nodeCount }, () => new Set());
    for (const [task, driver] of driverOfTask(first))
      for (const node of [town.graph.tail[2 * task], town.graph.head[2 * task]])
        driversAt[node].add(driver);
    // Four perfect quarters would share 33 of the 289 junctions.
    expect(driversAt.filter(({ size }) => size > 1).length).toBeLessThan(70);
  });

  it('reports progress that only improves, and ends with the result', () => {
    const costs = progress.map(({ cost }) => cost);
    expect(costs).toEqual(costs.toSorted((a, b) => b - a));
    expect(progress.at(-1)).toMatchObject({ cost: first.cost, lowerBound: first.lowerBound });
  });

  it('changes little when a street closes', async () => {
    const closed = 100;
    const tasks = town.tasks.map((task, street) =>
      street === closed ? { ...task, passes: 0 } : task,
    );
    const kinds = [{ ...problem.kinds[0], avoid: town.tasks[closed].arcs }];
    const second = await solved(
      { ...problem, tasks, kinds, warmStart: { routes: first.routes } },
      { seed: 2 },
    );
    const before = driverOfTask(first);
    expect(
      [...driverOfTask(second)].filter(([task, driver]) => before.get(task) !== driver).length,
    ).toBeLessThan(15);
    expect(second.method).toBe('mended');
  });

  it('drops only the least urgent work when the shift is too short', async () => {
    const tasks = town.tasks.map((task, street) => ({
      ...task,
      priority: street % 7 === 0 ? 1 : 2,
    }));
    const { unserved } = await solved({
      ...problem,
      tasks,
      kinds: [{ count: 4, start: 144, shift: 10_000 }],
    });
    expect(
      new Set(unserved.map(({ task, reason }) => `${tasks[task].priority} ${reason}`)),
    ).toEqual(new Set(['2 shift']));
  });

  it('finds how few trucks finish within a shift, with refills', async () => {
    const kinds = [{ count: Infinity, start: 144, shift: 20_000, capacity: 60 }];
    const result = await solved({
      ...problem,
      kinds,
      refills: [
        { node: 144, cost: 200 },
        { node: 0, cost: 200 },
      ],
      objective: 'fewest',
    });
    expect([result.routes.length, result.unserved.length]).toEqual([4, 0]);
    expect(result.vehiclesLowerBound).toBeGreaterThanOrEqual(3);
  });

  it('returns a plan even with no time', async () => {
    const { unserved } = await solved(problem, {
      timeLimitS: 0,
      maxIterations: undefined,
      threads: 2,
    });
    expect(unserved).toEqual([]);
  });
});

describe('two threads', () => {
  // The larger town is split between the threads; each searches the smaller one on its own.
  it.each([6, 19])('repeat a seeded run on a grid of side %i', async (side) => {
    const problem: FleetProblem = {
      ...gridTown(side, new Random(side)),
      kinds: [{ count: Infinity, start: 0, capacity: 25 }],
      objective: 'total',
    };
    const run = () => solved(problem, { threads: 2, maxIterations: 400 });
    expect(await run()).toEqual(await run());
  });
});
