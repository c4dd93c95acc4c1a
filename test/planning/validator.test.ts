import { planFaults } from '../../src/planning/check/validate-plan.js';
import { arcOf } from '../../src/planning/geometry/junctions.js';
import { NO_EVENTS } from '../../src/planning/job/conditions.js';
import { TaskFinder } from '../../src/planning/job/tasks.js';
import { prepareJob } from '../../src/planning/prepare/prepare-job.js';
import { assemblePlan } from '../../src/planning/tours/assemble-plan.js';
import { buildTour } from '../../src/planning/tours/build-tour.js';
import { at, gridParts, job, town } from './town.js';

//  D E F
//  A B C   with C to F one-way
const { points, streets } = gridParts(3, 2);
const network = (restrictions: string[] = []) =>
  town(
    points,
    streets.map((s) => (s === 'C-F' ? 'C>F' : s)),
    restrictions,
  );

/** The faults of a tour through these junctions that serves what it can, after `tamper` has changed it. */
function faults(
  path: string,
  {
    rules = [{ ids: ['AB'] }] as any[],
    options = {},
    restrictions = [] as string[],
    limits = {},
    tamper = (steps: any[]): unknown => steps,
  } = {},
) {
  const [net, requiredSet, jobOptions] = job(network(restrictions), rules, options);
  for (const segment of net.segments) Object.assign(segment, limits[segment.sourceId!]);
  const { job: prepared, tasks } = prepareJob({
    network: net,
    requiredSet,
    options: jobOptions,
    layers: {},
  });
  const finder = new TaskFinder(tasks);
  const moves = [...path.slice(1)].map((to, step) => {
    const segment = net.segments.find(({ sourceId }) =>
      [path[step] + to, to + path[step]].includes(sourceId!),
    )!;
    const arc = arcOf(segment.id, segment.sourceId![0] === to);
    return { arc, serves: tasks[finder.take(arc) ?? -1] ?? null };
  });
  const tour = buildTour(prepared, { truck: prepared.trucks[0], moves }, 1);
  tamper(tour.steps);
  return planFaults(prepared, {
    drivingSide: 'right',
    tours: [tour],
    summary: { unserved: [], cost: 1, lowerBound: 1 } as any,
  });
}

const loaded = { fleet: [{ capacity: 0.15, usePerKm: 1 }], refills: [at(100, 0)] };
const twoStreets = [{ ids: ['AB', 'BE'] }];
const refillAfter = (step: number) => (steps) =>
  (steps[step].stop = { kind: 'refill', durationS: 900 });

it('passes sound tours', () => {
  expect(faults('ABEDA')).toEqual([]);
  expect(faults('ABA')).toEqual([]);
  expect(faults('ABEDA', { restrictions: ['no CBED', 'only ABED'] })).toEqual([]);
  expect(faults('ABEDA', { rules: twoStreets, options: loaded, tamper: refillAfter(0) })).toEqual(
    [],
  );
});

it.each([
  ['ABEFCBA', {}, /against traffic/],
  ['ABEDA', { options: { closures: { ids: ['DE'] } } }, /closure/],
  ['ABEDA', { options: { fleet: [{ avoid: { ids: ['DE'] } }] } }, /must avoid/],
  ['ABEDA', { restrictions: ['no ABE'] }, /forbidden turn/],
  ['ABEDA', { restrictions: ['no ABED'] }, /forbidden turn/],
  ['ABEDA', { restrictions: ['only ABEF'] }, /forbidden turn/],
  ['ABEDA', { options: { turns: { banned: [{ from: 'BE', to: 'DE' }] } } }, /forbidden turn/],
  ['ABEDA', { limits: { DE: { maxHeightM: 3 } } }, /too high/],
  ['ABEFEBA', { limits: { EF: { private: true } } }, /no business/],
  ['ABEDA', { limits: { DE: { localWeightT: 3 } } }, /no business/],
  ['ABCBA', {}, /turns round/],
  ['ABA', { options: { turns: { uTurns: 'dead-ends' } } }, /turns round/],
  ['ABE', {}, /stops short/],
  ['BA', {}, /starts away/],
  ['ABEDA', { tamper: (steps) => steps.splice(1, 1) }, /jumps/],
  ['ABEDA', { tamper: (steps) => (steps[1].coordinates = steps[2].coordinates) }, /shape/],
  ['ABEDA', { rules: [{ ids: ['AB', 'BC'] }] }, /lacks 1/],
  ['ABEDA', { rules: [{ ids: ['AB'], service: 'each-lane' }] }, /lacks 1/],
  ['ABEDA', { tamper: (steps) => (steps[1].action = 'service') }, /not required/],
  ['ABA', { tamper: (steps) => (steps[1].action = 'service') }, /too often/],
  [
    'ABEDA',
    {
      rules: [{ ids: ['AB'], service: 'left' }],
      tamper: (steps) => Object.assign(steps[0], { action: 'service', side: 'left' }),
    },
    /wrong side/,
  ],
  ['ABEDA', { rules: twoStreets, options: loaded }, /runs empty/],
  ['ABEDA', { options: loaded, tamper: refillAfter(1) }, /no site/],
  ['ABEDA', { options: { fleet: [{ shiftS: 60 }] } }, /over its shift/],
  ['ABEDA', { rules: [{ ids: ['AB'] }, { ids: ['BE'], priority: 1 }] }, /more urgent/],
])('finds the fault of %s with %j', (path, setup, fault) => {
  expect(faults(path, setup)).toEqual([expect.stringMatching(fault)]);
});

it('stops a plan from being returned', () => {
  const [net, requiredSet, options] = job(network(), [{ ids: ['AB'] }]);
  const prepared = prepareJob({ network: net, requiredSet, options, layers: {} });
  const outcome = {
    routes: [{ truck: prepared.job.trucks[0], moves: [{ arc: 0, serves: prepared.tasks[0] }] }],
    cost: 18,
    verdict: { costOf: 'total' as const, lowerBound: 18, method: 'flow' },
    reasons: new Map(),
  };
  const history = { fingerprint: '', aim: '', ...NO_EVENTS };
  expect(() => assemblePlan(prepared, outcome, history)).toThrow(/failed its check.*stops short/);
});
