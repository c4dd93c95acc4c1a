import { Random } from '../../../src/common/random.js';
import type { FleetProblem } from '../../../src/solver/fleet/fleet-problem.js';
import { solveFleet } from '../../../src/solver/fleet/solve-fleet.js';
import { faultsOf } from './faults.js';
import { gridTown, withDurations } from './random-fleet.js';

// A seed and a number of steps fix the result, so these costs change when any part of the search does.
// After a deliberate change, check it with the benchmarks and record them anew with `jest -u`.

const town = (side: number, uTurnCost = 0) => gridTown(side, new Random(side), { uTurnCost });
const ranked = ({ graph, tasks }: ReturnType<typeof town>) => ({
  graph,
  tasks: tasks.map((task, index) => ({ ...task, priority: 1 + (index % 3) })),
});
const shed = [{ node: 5, cost: 300 }];

const PROBLEMS: Record<string, () => FleetProblem> = {
  'small loads': () => ({
    ...town(9),
    kinds: [{ count: Infinity, start: 0, capacity: 11 }],
    objective: 'total',
  }),
  'compact territories, with turns': () => ({
    ...town(12, 400),
    kinds: [{ count: 4, start: 30 }],
    objective: 'longest',
    compact: true,
  }),
  'long routes, for the one-vehicle solver': () => ({
    ...town(17, 400),
    kinds: [{ count: 2, start: 0 }],
    objective: 'longest',
  }),
  'strict priorities': () => ({
    ...ranked(town(9)),
    kinds: [{ count: 3, start: 0 }],
    objective: 'longest',
  }),
  'weighted priorities, in shifts that are too short': () => ({
    ...ranked(town(9)),
    kinds: [{ count: 2, start: 0, shift: 7000 }],
    objective: 'longest',
    priorities: { mode: 'weighted' },
  }),
  'vehicles that differ': () => ({
    ...town(9),
    kinds: [
      { count: 2, start: 0, capacity: 30, avoid: [10, 11, 40, 41] },
      { count: 2, start: 80, end: 'anywhere', shift: 6000 },
    ],
    objective: 'total',
  }),
  'the fewest vehicles, with durations': () =>
    withDurations(
      { ...town(9), kinds: [{ count: 20, start: 40, shift: 300 }], objective: 'fewest' },
      new Random(1),
    ),
  refills: () => ({
    ...ranked(town(10, 400)),
    kinds: [{ count: 3, start: 0, capacity: 25 }],
    refills: shed,
    objective: 'longest',
  }),
};

it.each(Object.keys(PROBLEMS))('plans %s at the recorded cost', async (name) => {
  const problem = { ...PROBLEMS[name](), checksMoves: true };
  const control = { timeLimitS: 600, seed: 1, maxIterations: 3000, threads: 1 as const };
  const result = await solveFleet(problem, control);
  expect(faultsOf(problem, result)).toEqual([]);
  const costs = result.routes.map(({ cost }) => cost).join(' ');
  expect(`${costs}, ${result.unserved.length} unserved`).toMatchSnapshot();
});
