import { Random } from '../../src/common/random.js';
import { MinHeap } from '../../src/solver/graph/min-heap.js';
import { TurnCheck } from '../../src/planning/check/turn-check.js';
import { planTours } from '../../src/planning/index.js';
import { costMeasure } from '../../src/planning/job/measures.js';
import { prepareJob } from '../../src/planning/prepare/prepare-job.js';
import { tasksLeft } from '../../src/planning/job/tasks.js';
import { randomTown, withLimits } from './random-town.js';
import { at, job } from './town.js';

function randomJob(random: Random, network = randomTown(random)) {
  const rules = Array.from({ length: 1 + random.below(4) }, () => ({
    ids: [random.pick(network.segments).sourceId],
    service: random.pick(['once', 'once', 'both-sides', 'left']),
  }));
  return job(network, rules, {
    end: random.pick([undefined, undefined, 'anywhere', at(220, 120)]),
    objective: random.pick(['time', 'time', 'distance']),
    drivingSide: random.pick(['left', 'right']),
    turns: {
      uTurns: random.pick(['junctions', 'dead-ends']),
      uTurnS: random.pick([0, 33.333, 120]),
    },
    maxIterations: undefined,
  });
}

/** The cheapest walk that makes these passes, by a search over (last arcs, passes made) that knows only the validator's rules. */
function leastCost(conditions, passes, barred = new Map()): number {
  const { junctions, turnShapes, trucks } = conditions;
  const check = new TurnCheck(conditions);
  const measure = costMeasure(conditions.settings);
  const states = [{ arcs: [] as number[], made: 0 }];
  const seen = new Set();
  const heap = new MinHeap();
  heap.push(0, 0);
  while (heap.size > 0) {
    const cost = heap.minKey;
    const { arcs, made } = states[heap.pop()];
    if (seen.has(`${arcs}/${made}`)) continue;
    seen.add(`${arcs}/${made}`);
    const last = arcs.at(-1);
    const here = last === undefined ? trucks[0].start : junctions.head(last);
    if (made === 2 ** passes.length - 1 && [here, 'anywhere'].includes(trucks[0].end))
      return cost / 100;
    for (const arc of junctions.exits(here)) {
      if (barred.has(arc >> 1)) continue;
      if (!check.isOpen(arc) || check.brokenRestrictions([...arcs, arc]).size > 0) continue;
      if (last === undefined && arc !== (trucks[0].firstArc ?? arc)) continue;
      if (last !== undefined && check.isIllegalUTurn(arcs, arc)) continue;
      const turned = cost + (last === undefined ? 0 : measure.turn(turnShapes.priced(arcs, arc)));
      const offer = (nowMade: number, driveCost: number) =>
        heap.push(
          states.push({ arcs: [...arcs, arc].slice(-3), made: nowMade }) - 1,
          turned + driveCost,
        );
      offer(made, measure.deadhead(junctions.segment(arc)));
      passes.forEach((pass, bit) => {
        if (pass.arcs.includes(arc) && !(made & (1 << bit)))
          offer(made | (1 << bit), measure.service(pass.segment));
      });
    }
  }
  return Infinity;
}

it('agrees with an exhaustive search on small towns with turn rules', async () => {
  let compared = 0;
  let proved = 0;
  for (let seed = 1; seed <= Number(process.env.SEEDS ?? 150); seed++) {
    const [network, requiredSet, options] = randomJob(new Random(seed));
    let prepared;
    try {
      prepared = prepareJob({ network, requiredSet, options, layers: {} });
    } catch (error: any) {
      expect(error.code).toMatch(/depot_reaches_nothing|end_unreachable/);
      continue;
    }
    const { summary, tours } = await planTours(network, requiredSet, options, { threads: 1 }).catch(
      (cause) => {
        throw new Error(`Seed ${seed} failed: ${cause.stack}`);
      },
    );
    const steps = tours[0].steps.filter((step) => step.action === 'service');
    const made = prepared.tasks.filter((task) => tasksLeft([task], steps).length === 0);
    const optimum = leastCost(prepared.job, made);
    expect({ seed, sound: summary.lowerBound <= optimum && optimum <= summary.cost }).toEqual({
      seed,
      sound: true,
    });
    // Nothing is called unserved that the tour could have served as well.
    for (const task of prepared.tasks.filter((other) => !made.includes(other)))
      expect({ seed, cost: leastCost(prepared.job, [...made, task]) }).toEqual({
        seed,
        cost: Infinity,
      });
    compared++;
    if (summary.optimal) proved++;
  }
  expect(compared).toBeGreaterThan(100);
  expect(proved / compared).toBeGreaterThan(0.9);
});

it('serves all that can be reached through local streets, and keeps off them where it can', async () => {
  let [compared, keptOff] = [0, 0];
  for (let seed = 1; seed <= Number(process.env.SEEDS ?? 150); seed++) {
    const random = new Random(seed);
    const [network, requiredSet, options] = randomJob(
      random,
      withLimits(randomTown(random), random),
    );
    const plan = await planTours(network, requiredSet, options, { threads: 1 }).catch((error) => {
      if (!/depot_reaches_nothing|end_unreachable|nothing_to_serve/.test(error.code))
        throw new Error(`Seed ${seed} failed: ${error.stack}`);
    });
    if (!plan) continue;
    const { job: conditions, tasks } = prepareJob({ network, requiredSet, options, layers: {} });
    const steps = plan.tours[0].steps.filter((step) => step.action === 'service');
    const made = tasks.filter((task) => tasksLeft([task], steps).length === 0);
    for (const task of tasks.filter((other) => !made.includes(other)))
      expect([seed, leastCost(conditions, [...made, task])]).toEqual([seed, Infinity]);

    const publicCost = leastCost(conditions, made, conditions.local);
    compared++;
    if (publicCost === Infinity) continue;
    expect({ seed, ...plan.summary }).toMatchObject({ seed, cost: publicCost, localAccess: [] });
    keptOff++;
  }
  expect(compared).toBeGreaterThan(100);
  expect(keptOff).toBeGreaterThan(20);
});
