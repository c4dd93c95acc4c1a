import { planFaults } from '../../src/planning/check/validate-plan.js';
import {
  comparePlans,
  planTours,
  replanTours,
  unservedStreets,
  withFleetSize,
  type Layers,
} from '../../src/planning/index.js';
import type { Plan } from '../../src/planning/plan.js';
import { prepareJob } from '../../src/planning/prepare/prepare-job.js';
import { box, grid, gridParts, job, line, plan, reasons, refusal, town } from './town.js';

/** Ids ignore case, so it has no more junctions than there are letters. */
const CITY = grid(5, 5);
const THREE = { fleet: [{ count: 3 }], turns: { uTurnS: 20 } };

const streetsOf = ({ tours }: Plan, vehicle: string) =>
  tours
    .filter((tour) => tour.vehicle === vehicle)
    .flatMap(({ steps }) => steps.filter((step) => step.action === 'service'))
    .map((step) => step.sourceId!)
    .sort();
const numbers = ({ tours }: Plan) => tours.map(({ tour, vehicle }) => [tour, vehicle]);
const stepsOf = ({ tours }: Plan, vehicle: string) =>
  tours.find((tour) => tour.vehicle === vehicle)!.steps;

describe('a plan that is based on another', () => {
  let base: Plan;
  const basedOn = (options: object, earlier = base, rules: unknown[] = [{}]) =>
    planTours(...job(CITY, rules, { ...THREE, ...options }), { threads: 1, basedOn: earlier });
  beforeAll(async () => {
    base = await plan(CITY, [{}], THREE);
  });

  it('is the same, with the same bound, if nothing has changed', async () => {
    const { tours, summary } = await basedOn({});
    expect(tours).toEqual(base.tours);
    expect(summary).toMatchObject({ lowerBound: base.summary.lowerBound, changes: { movedM: 0 } });
  });

  it('leaves each truck its streets and its number after any closure', async () => {
    for (const id of ['AB', 'HI', 'MN', 'XY']) {
      const next = await basedOn({ closures: { ids: [id] } });
      expect(numbers(next)).toEqual(numbers(base));
      for (const { vehicle } of base.tours)
        expect(streetsOf(next, vehicle)).toEqual(streetsOf(base, vehicle).filter((s) => s !== id));
      expect(next.summary.changes).toMatchObject({
        movedM: 0,
        droppedM: expect.closeTo(100, 0),
        extraFinishedS: expect.closeTo(next.summary.finishedS - base.summary.finishedS, 2),
      });
    }
  });

  it.each([{}, { work: 'plow' }])('puts a new truck to work, with %j', async (work) => {
    const three = await plan(CITY, [{}], { ...THREE, ...work });
    const { summary } = await basedOn({ ...work, fleet: [{ count: 4 }] }, three);
    expect(summary.tours).toHaveLength(4);
    expect(summary.finishedS).toBeLessThan(0.95 * three.summary.finishedS);
    expect(summary.changes!.movedShare).toBeLessThan(0.45);
  });

  it('keeps the numbers when a truck in the middle goes, and the routes when trucks are renamed', async () => {
    const two = await basedOn({ fleet: [{ name: 'Truck 1' }, { name: 'Truck 3' }] });
    expect(numbers(two)).toEqual([numbers(base)[0], numbers(base)[2]]);
    expect(two.summary.unserved).toEqual([]);
    const renamed = await basedOn({ fleet: [{ name: 'Plow', count: 3 }] });
    expect(streetsOf(renamed, 'Plow 2')).toEqual(streetsOf(base, 'Truck 2'));
  });

  it.each([
    { fleetGoal: 'total' },
    { fleetGoal: 'fewest-trucks', fleet: [{ shiftS: 20_000 }] },
    { objective: 'distance' },
    { fleet: [{}] },
  ])('serves everything under %j', async (options) => {
    const { summary } = await basedOn(options);
    expect(summary.unserved).toEqual([]);
    if ('fleetGoal' in options) expect(summary.durationS).toBeLessThan(base.summary.durationS);
  });

  it('moves only the streets that are assigned, until it is told to rebalance', async () => {
    const ids = streetsOf(base, 'Truck 1').slice(0, 8);
    const assign = [{ vehicle: 'Truck 2', ids }];
    const edited = await basedOn({ assign });
    expect(streetsOf(edited, 'Truck 2')).toEqual([...streetsOf(base, 'Truck 2'), ...ids].sort());
    const [before, after] = [base, edited].map((each) => ({ name: '', plan: each }));
    const { features, summary } = comparePlans(CITY, before, after);
    expect(summary.changes).toEqual(edited.summary.changes);
    expect(features.map(({ properties }) => properties!.sourceId).sort()).toEqual(ids);
    expect(features[0].properties).toMatchObject({
      change: 'moved',
      from: 'Truck 1',
      to: 'Truck 2',
    });

    const even = await basedOn({ assign, rebalance: true }, edited);
    expect(even.summary.finishedS).toBeLessThan(0.9 * edited.summary.finishedS);
    expect(streetsOf(even, 'Truck 2')).toEqual(expect.arrayContaining(ids));
  });

  describe('with trucks that are full', () => {
    const { streets } = gridParts(5, 5);
    const urgent = streets.slice(0, 18).map((street) => street.replace('-', ''));
    const rules = [
      { priority: 2, passes: 3 },
      { ids: urgent, priority: 1 },
    ];
    const full = { fleet: [{ count: 3, shiftS: 420 }], priorities: 'strict' };

    it.each([
      ['its trucks are given streets', { assign: [{ vehicle: 'Truck 1', ids: urgent.slice(9) }] }],
      ['a truck is taken away', { fleet: [{ count: 2, shiftS: 420 }] }],
    ])('drops only the least urgent work when %s', async (_, edit) => {
      for (const seed of [1, 2, 3]) {
        const before = await plan(CITY, rules, { ...THREE, ...full, seed });
        const after = await basedOn({ ...full, ...edit, seed, maxIterations: 0 }, before, rules);
        for (const { summary } of [before, after])
          expect(summary.priorities.map(({ complete }) => complete)).toEqual([true, false]);
      }
    });
  });

  it('keeps the ways of a plan that had no time to be tidied', async () => {
    const options = { work: 'plow', turns: undefined, maxIterations: 0 };
    const rules = [{ service: 'both-sides' }];
    const hasty = await plan(CITY, rules, { ...THREE, ...options });
    const same = await basedOn({ ...options, seed: 2 }, hasty, rules);
    expect(same.summary.changes).toMatchObject({ extraFinishedS: 0, extraDurationS: 0 });
    const even = await basedOn({ ...options, rebalance: true, maxIterations: 20 }, hasty, rules);
    expect(even.summary.finishedS).toBeLessThanOrEqual(hasty.summary.finishedS);
  });

  it.each(['balanced', 'total'])(
    'keeps a locked tour as it is, for the goal %s',
    async (fleetGoal) => {
      const next = await basedOn({ lock: ['Truck 2'], fleet: [{ count: 4 }], fleetGoal });
      expect(stepsOf(next, 'Truck 2')).toEqual(stepsOf(base, 'Truck 2'));
      expect(next.summary.unserved).toEqual([]);
    },
  );

  it('keeps routes that wait for their hours, locked or not', async () => {
    const rules = [{}, { ids: ['AB', 'MN', 'XY'], times: [{ from: '08:30', to: '09:00' }] }];
    const clock = { startAt: '2027-01-05T08:00:00Z' };
    const timed = await plan(CITY, rules, { ...THREE, ...clock });
    const next = await basedOn({ ...clock, lock: ['Truck 1'], seed: 2 }, timed, rules);
    expect(stepsOf(next, 'Truck 1')).toEqual(stepsOf(timed, 'Truck 1'));
    expect(next.summary).toMatchObject({ unserved: [], changes: { movedM: 0 } });
    const more = await basedOn({ ...clock, fleet: [{ count: 4 }] }, timed, rules);
    expect(more.summary.unserved).toEqual([]);
  });

  it('lists new work as unserved if every tour is locked', async () => {
    const part = await plan(CITY, [{}, { ids: ['MN'], service: 'none' }], THREE);
    const next = await basedOn({ lock: part.tours.map(({ vehicle }) => vehicle) }, part);
    expect(reasons(next)).toEqual({ MN: 'locked' });
  });

  it('says why a locked tour cannot stay', async () => {
    const [own, other] = ['Truck 2', 'Truck 1'].map((truck) => streetsOf(base, truck).slice(-1));
    const expectBroken = (options: object, message: RegExp, rules?: unknown[]) =>
      expect(basedOn({ lock: ['Truck 2'], ...options }, base, rules)).rejects.toEqual(
        refusal('lock_broken', message),
      );
    await expectBroken({ closures: { ids: own } }, /"Truck 2".*closure/);
    await expectBroken({ assign: [{ vehicle: 'Truck 1', ids: own }] }, /assigned to "Truck 1"/);
    await expectBroken({ assign: [{ vehicle: 'Truck 2', ids: other }] }, /does not serve/);
    await expectBroken({ fleet: [{ count: 3, shiftS: 300 }] }, /over its shift/);
    await expectBroken({}, /cannot stay/, [{}, { ids: own, withinS: 1 }]);
    await expectBroken({}, /no longer required/, [{}, { ids: own, service: 'none' }]);
  });

  it('plans afresh, and says so, for other work', async () => {
    const corner = await plan(CITY, [{ ids: ['AB', 'AF', 'BC'] }], THREE);
    const { summary } = await basedOn({}, corner);
    expect(summary.warnings).toMatchObject([{ code: 'base_unrelated' }]);
    expect(summary.unserved).toEqual([]);
  });

  it('is checked for assignments and locks', () => {
    const [network, requiredSet, options] = job(CITY, [{}], {
      ...THREE,
      assign: [{ vehicle: 'Truck 2', ids: streetsOf(base, 'Truck 1').slice(0, 1) }],
    });
    const prepared = prepareJob({ network, requiredSet, options, layers: {} });
    prepared.job.locked = new Map([['Truck 3', [{ arc: 0, serves: null }]]]);
    expect(planFaults(prepared.job, base)).toEqual([
      expect.stringMatching(/Tour 1 serves .* another truck's/),
      expect.stringMatching(/Truck 3 is locked/),
    ]);
  });
});

it('drops nothing when an echelon team takes two lanes in one pass', async () => {
  const road = town({ A: [0, 0], B: [100, 0] }, [['A-B', { lanesForward: 2, lanesBackward: 2 }]]);
  const [before, after] = await Promise.all(
    [{}, { echelon: 2 }].map(async (kind) => ({
      name: '',
      plan: await plan(road, [{ service: 'each-lane' }], { fleet: [kind] }),
    })),
  );
  expect(after.plan.summary.serviceM).toBeCloseTo(before.plan.summary.serviceM / 2, 0);
  expect(comparePlans(road, before, after).summary.changes).toMatchObject({
    droppedM: 0,
    addedM: 0,
  });
});

describe('assign and lock', () => {
  it.each([
    [{ assign: [{ vehicle: 'Truck 9', ids: ['AB'] }] }, 'unknown_vehicle'],
    [{ lock: ['Truck 1'] }, 'base_needed'],
    [{ rebalance: true }, 'base_needed'],
  ])('refuses %j', async (options, code) => {
    await expect(plan(CITY, [{}], { ...THREE, ...options })).rejects.toEqual(refusal(code));
  });

  it('leaves out a street that its truck may not drive, and frees those of a lost truck', async () => {
    const request = job(grid(3, 3), [{}], {
      fleet: [{ name: 'Big', avoid: { ids: ['HI'] } }, { name: 'Small' }],
      assign: [{ vehicle: 'Big', ids: ['HI', 'AB'] }],
    });
    const first = await planTours(...request, { threads: 1 });
    expect(reasons(first)).toEqual({ HI: 'assigned' });
    const rest = await replanTours(...request, first, { trucks: [{ tour: 1, lost: true }] });
    expect(streetsOf(rest, 'Small')).toHaveLength(12);
  });
});

describe("today's beats", () => {
  const { points, streets } = gridParts(5, 5);
  const beatOf = (street: string) => (points[street[2]][0] <= 100 ? 'West' : 'East');
  const idOf = (street: string) => street.replace('-', '');
  const city = town(
    points,
    streets.map((street) => [street, { attributes: { beat: beatOf(street) } }]),
  );
  const west = streets.filter((street) => beatOf(street) === 'West');
  const feature = (geometry: object | null, properties: object) => ({ geometry, properties });
  const layers = {
    zones: {
      features: [
        feature(box(-10, -10, 110, 600), { beat: 'West' }),
        feature(box(110, -10, 600, 600), { beat: 'East' }),
      ],
    },
    table: {
      idField: 'id',
      features: streets.map((street) => feature(null, { id: idOf(street), beat: beatOf(street) })),
    },
    lines: {
      features: streets.map((street) =>
        feature(line(points[street[0]], points[street[2]]), { beat: beatOf(street) }),
      ),
    },
  } as Layers;
  const run = (options: object) => planTours(...job(city, [{}], options), { threads: 1, layers });

  it.each([undefined, 'zones', 'table', 'lines'])('are kept, from the layer %s', async (layer) => {
    const result = await run({ beats: { column: 'beat', layer }, maxIterations: 20 });
    expect(streetsOf(result, 'West')).toEqual(west.map(idOf).sort());
    expect(result.summary.warnings).toEqual([]);
  });

  it('are rebalanced by moving streets from the long one to the short', async () => {
    const beats = { column: 'beat' };
    const [kept, even] = [await run({ beats }), await run({ beats, rebalance: true })];
    expect(even.summary.finishedS).toBeLessThan(0.85 * kept.summary.finishedS);
    const stayed = streetsOf(even, 'West').filter((id) => streetsOf(kept, 'West').includes(id));
    expect(stayed.length).toBeGreaterThan(0.8 * west.length);
  });

  it('go to the trucks of their names, and need one each', async () => {
    const beats = { column: 'beat' };
    const named = await run({ beats, fleet: [{ name: 'Plow West' }, { name: 'Spare' }] });
    expect(streetsOf(named, 'Plow West')).toEqual(west.map(idOf).sort());
    await expect(run({ beats, fleet: [{ count: 1 }] })).rejects.toEqual(refusal('invalid_beats'));
    await expect(run({ beats: { column: 'route' } })).rejects.toEqual(refusal('unknown_attribute'));
  });
});

describe('a shortfall', () => {
  const rules = [{ priority: 2 }, { ids: ['AB', 'BC'], priority: 1 }, { ids: ['XY'], priority: 3 }];
  const options = { fleet: [{ count: 2, shiftS: 350 }], closures: { ids: ['MN'] } };

  it('is given by class and by cause, with lines that add up to it', async () => {
    const [network, requiredSet] = job(CITY, rules);
    const { summary } = await plan(CITY, rules, options);
    expect(summary.priorities).toMatchObject([
      { priority: 1, requiredM: expect.closeTo(200, 0), complete: true },
      { priority: 2, requiredM: expect.closeTo(3700, 0), complete: false },
      { priority: 3, servedM: 0, complete: false },
    ]);
    const { leftM, causes } = summary.shortfall!;
    expect(leftM + summary.serviceM).toBeCloseTo(4000, 0);
    expect(causes.map(({ reason }) => reason)).toEqual(expect.arrayContaining(['shift', 'closed']));
    const lines = unservedStreets(network, requiredSet, summary);
    expect(lines.summary).toEqual(summary.shortfall);
    expect(100 * lines.features.length).toBeCloseTo(leftM, 0);
  });

  it('has an estimate near the shift that does it all', async () => {
    const whole = await plan(CITY, [{}], THREE);
    const fleet = [{ count: 3, shiftS: 0.7 * whole.summary.finishedS }];
    const { estimate } = (await plan(CITY, [{}], { ...THREE, fleet })).summary.shortfall!;
    expect(Math.abs(estimate!.finishedS / whole.summary.finishedS - 1)).toBeLessThan(0.15);
    expect(estimate!.trucks).toBeGreaterThan(3);
  });
});

it('sizes a mixed fleet in proportion', () => {
  const fleet = [
    { name: 'Tandem', count: 6 },
    { name: 'Pickup', count: 2 },
  ];
  const counts = (trucks: number) =>
    withFleetSize({ fleet }, trucks, { trucks: [trucks] }).fleet!.map(({ count }) => count);
  expect([1, 4, 8, 12].map(counts)).toEqual([[1], [3, 1], [6, 2], [9, 3]]);
});
