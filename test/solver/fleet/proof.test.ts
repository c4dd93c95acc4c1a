import { FleetRelaxation } from '../../../src/solver/fleet/bound/fleet-relaxation.js';
import { leastRefills } from '../../../src/solver/fleet/bound/least-refills.js';
import { Random } from '../../../src/common/random.js';
import { Bounds } from '../../../src/solver/fleet/bound/bounds.js';
import { Budget } from '../../../src/solver/fleet/budget.js';
import type { FleetProblem } from '../../../src/solver/fleet/fleet-problem.js';
import { Model } from '../../../src/solver/fleet/model/model.js';
import { solveFleet } from '../../../src/solver/fleet/solve-fleet.js';
import { RoadGraph } from '../../../src/solver/graph/road-graph.js';
import { bruteForce } from './brute-force.js';
import { gridTown, randomFleetProblem, withYards } from './random-fleet.js';

const CASES = Number(process.env.FLEET_CASES ?? 400);

/** What the linear program alone proves, with no plan to go by. */
async function provedBound(model: Model): Promise<number> {
  const { prover } = new Bounds(model, model.passes);
  await prover.finish(1, new Budget(Infinity), () => false);
  const vehicles = model.fleet.reduce((sum, count) => sum + count);
  return Math.ceil(prover.news.bound / (model.problem.objective === 'longest' ? vehicles : 1));
}

/** The same with the rough method first, and for `longest` knowing that no route is above `optimum`. */
function roughBound(model: Model, optimum: number): number {
  const { walk, limits, vehicleCount } = new Bounds(model, model.passes).prover.input(1);
  if (vehicleCount) limits.longest = Math.min(limits.longest, optimum);
  const relaxation = new FleetRelaxation(walk, limits, new Random(1), 0);
  Array.from(relaxation.tighten());
  return Math.ceil(relaxation.bound / (vehicleCount ?? 1));
}

describe('the proof for a fleet', () => {
  it('stays at or below the optimum, with priorities, refills, depots, yards and turns', async () => {
    let [compared, reached] = [0, 0];
    for (let seed = 0; seed < CASES; seed++) {
      const random = new Random(seed);
      const plain = randomFleetProblem(random);
      const problem = seed % 2 ? withYards(plain, random) : plain;
      if (problem.objective === 'fewest') problem.objective = 'total';
      const model = new Model(problem);
      const doable = model.passes.reduce((set, pass) => set | (1 << pass), 0);
      const optimum = Math.min(...bruteForce(problem)[doable]);
      if (doable === 0 || optimum === Infinity || model.vehicles.some(({ count }) => count === 0))
        continue;
      const bound = await provedBound(model);
      expect([seed, Math.max(bound, roughBound(model, optimum)) <= optimum]).toEqual([seed, true]);
      compared++;
      reached += Number(bound === optimum);
    }
    expect(compared).toBeGreaterThan(CASES / 3);
    expect(reached).toBeGreaterThan(compared / 3);
  });

  it('is exact for a few passes shared by like vehicles', async () => {
    let compared = 0;
    for (let seed = 0; seed < CASES / 4; seed++) {
      const { graph, tasks, kinds } = randomFleetProblem(new Random(seed));
      const problem: FleetProblem = {
        graph,
        tasks,
        kinds: [{ count: 2 + (seed % 2), start: kinds[0].start, end: kinds[0].end }],
        objective: 'longest',
        priorities: { mode: 'none' },
      };
      const optimum = Math.min(...bruteForce(problem).at(-1));
      if (optimum === Infinity || tasks.length === 0) continue;
      expect([seed, await provedBound(new Model(problem))]).toEqual([seed, optimum]);
      compared++;
    }
    expect(compared).toBeGreaterThan(CASES / 8);
  });

  /** Three streets of 10 at the end of a road of 100. */
  const farStreets = (changes: Partial<FleetProblem>, priorities = [1, 1, 1]): Model => {
    const [tail, head] = [[0, 1, 1, 2, 1, 3, 1, 4], [1, 0, 2, 1, 3, 1, 4, 1]]; // prettier-ignore
    const cost = [100, 100, 10, 10, 10, 10, 10, 10];
    const opposite = tail.map((_, arc) => arc ^ 1);
    return new Model({
      graph: new RoadGraph({ nodeCount: 5, tail, head, cost, opposite, turns: [] }),
      tasks: [2, 4, 6].map((arc, at) => ({
        arcs: [arc, arc + 1],
        passes: 1,
        demand: 1,
        priority: priorities[at],
      })),
      kinds: [{ count: 3, start: 0 }],
      objective: 'total',
      ...changes,
    });
  };

  it('counts a drive out for each load', async () => {
    expect(await provedBound(farStreets({}))).toBe(260);
    expect(await provedBound(farStreets({ kinds: [{ count: 3, start: 0, capacity: 2 }] }))).toBe(
      460,
    );
  });

  it('counts a drive out for each shift', async () => {
    expect(await provedBound(farStreets({ kinds: [{ count: 3, start: 0, shift: 225 }] }))).toBe(
      460,
    );
  });

  it('counts the refills, and the drives to them', async () => {
    const kinds = [{ count: 1, start: 0, capacity: 1 }];
    expect(await provedBound(farStreets({ kinds, refills: [{ node: 0, cost: 7 }] }))).toBe(674);
  });

  it('counts more refills where the routes have no time to use whole loads', () => {
    const vehicles = [{ count: 4, firstLoad: 60, capacity: 60 }];
    const loads = { demand: 360, vehicles, refill: 5, rate: 1, surplus: 0 };
    const refills = [Infinity, 125, 124, 105, 104].map((longest) => leastRefills(loads, longest));
    expect(refills).toEqual([2, 2, 3, 3, 4]);
  });

  it('counts the drives that strict priorities add', async () => {
    const model = farStreets({ kinds: [{ count: 1, start: 0 }] }, [1, 3, 3]);
    const tasks = [...model.problem.tasks, { arcs: [0, 1], passes: 2, priority: 2 }];
    // The road must be served between the streets at its end, so it is driven four times.
    expect(await provedBound(new Model({ ...model.problem, tasks }))).toBeGreaterThan(260);
  });

  it('runs beside the search on a thread of its own, and is reported', async () => {
    const problem: FleetProblem = {
      ...gridTown(7, new Random(1)),
      kinds: [{ count: Infinity, start: 0, capacity: 15 }],
      objective: 'total',
    };
    const bounds = [];
    const onProgress = ({ lowerBound }) => void bounds.push(lowerBound);
    const result = await solveFleet(problem, {
      timeLimitS: 100,
      seed: 1,
      targetGap: 0.04,
      onProgress,
    });
    expect(result.cost / result.lowerBound).toBeLessThanOrEqual(1.04);
    expect(bounds).toEqual(bounds.toSorted((first, second) => first - second));
    expect(bounds.at(-1)).toBe(result.lowerBound);
  });
});
