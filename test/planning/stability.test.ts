import { prepareJob } from '../../src/planning/prepare/prepare-job.js';
import type { Plan } from '../../src/planning/plan.js';
import { planTours } from '../../src/planning/plan-tours.js';
import { fingerprintOf } from '../../src/planning/solve/fingerprint.js';
import { grid, gridParts, job, plan, town } from './town.js';

const stored = (result: Plan): Plan => JSON.parse(JSON.stringify(result));

/** Each street's truck, and the street that is served next. */
const order = ({ tours }: Plan) =>
  tours.flatMap(({ vehicle, steps }) =>
    steps
      .filter((step) => step.action === 'service')
      .map((step, at, all) => `${vehicle} ${step.sourceId} ${all[at + 1]?.sourceId}`),
  );
const keptShare = (before: Plan, after: Plan) =>
  order(before).filter((entry) => order(after).includes(entry)).length / order(before).length;

it('gives a mended tour the bound of a new one, and replaces it when it has become poor', async () => {
  const last = await plan(grid(4, 4), [{}], { turns: { uTurnS: 0, leftS: 0, rightS: 300 } });
  const [next, fresh] = [
    await plan(grid(4, 4), [{}], { turns: { leftS: 300 } }, last),
    await plan(grid(4, 4), [{}], { turns: { leftS: 300 } }),
  ];
  expect(next.summary.lowerBound).toBeGreaterThanOrEqual(fresh.summary.lowerBound);
  expect(next.summary.cost).toBeLessThanOrEqual(1.05 * fresh.summary.cost);
});

describe.each([1, 3])('a nightly plan for %i trucks', (count) => {
  // Enough for a good first plan: a poor one is replaced on purpose.
  // A quick U-turn keeps the new stub a small change beside tours of ten minutes.
  const options = {
    fleet: [{ count }],
    turns: { uTurnS: 20 },
    depot: undefined,
    maxIterations: 1000,
  };
  let last: Plan;
  beforeAll(async () => {
    last = stored(await plan(grid(7, 7), [{}], options));
  });

  it('is the same for the same input, even with another seed', async () => {
    expect(stored(await plan(grid(7, 7), [{}], options, last))).toEqual(last);
    expect(order(await plan(grid(7, 7), [{}], { ...options, seed: 99 }, last))).toEqual(
      order(last),
    );
  });

  it('changes little for a closure', async () => {
    const next = await plan(grid(7, 7), [{}], { ...options, closures: { ids: ['IJ'] } }, last);
    expect(keptShare(last, next)).toBeGreaterThan(0.8);
  });

  it('changes little on a new version that is renumbered, redrawn, split and extended', async () => {
    const { points, streets } = gridParts(7, 7);
    const moved = Object.fromEntries(
      Object.entries({ ...points, x: [150, 0], y: [150, -30] }).map(([name, [east, north]]) => [
        name,
        [east + 1, north],
      ]),
    );
    const redrawn = streets
      .filter((street) => street !== 'B-C')
      .map((street): any => [`${street[2]}-${street[0]}`, { sourceId: street[0] + street[2] }]);
    const next = await plan(
      town(moved as any, [...redrawn.reverse(), 'B-x', 'x-C', 'x-y']),
      [{}],
      options,
      last,
    );
    expect(next.summary.unserved).toEqual([]);
    expect(keptShare(last, next)).toBeGreaterThan(0.8);
  });
});

describe('the fingerprint', () => {
  // Changed after the graph is built, which could otherwise hide that a field is left out.
  const fingerprintWith = (change: object) => {
    const [network, requiredSet, options] = job(grid(3, 3));
    const prepared = prepareJob({ network, requiredSet, options, layers: {} });
    Object.assign(prepared.job.trucks[0], change);
    return fingerprintOf(prepared, options);
  };

  it.each(['start', 'firstArc', 'end', 'shiftS', 'rangeM'])(
    "changes with a truck's %s",
    (field) => {
      expect(fingerprintWith({ [field]: 1 })).not.toBe(fingerprintWith({ [field]: 2 }));
    },
  );

  it.each(['avoid', 'aLaterSet'])("takes a truck's %s by its contents, in any order", (field) => {
    const withSet = (...ids: number[]) => fingerprintWith({ [field]: new Set(ids) });
    expect(withSet(1, 2)).toBe(withSet(2, 1));
    expect(withSet(1, 2)).not.toBe(withSet(1, 3));
  });
});

describe.each([1, 3])('a hurried plan for %i trucks', (count) => {
  const rules = [
    {
      ids: gridParts(7, 7)
        .streets.filter((_, index) => index % 3 === 0)
        .map((street) => street.replace('-', '')),
    },
  ];
  const options = (maxIterations: number) => ({ fleet: [{ count }], maxIterations });
  const run = async (maxIterations: number, previous?: Plan) =>
    stored(await plan(grid(7, 7), rules, options(maxIterations), previous));
  let hurried: Plan;
  let fresh: Plan;
  beforeAll(async () => {
    [hurried, fresh] = [await run(0), await run(1000)];
  });

  it('is improved by more effort, and then stays as it is, even with less', async () => {
    const improved = await run(1000, hurried);
    expect(improved.summary.cost).toBeLessThan(hurried.summary.cost);
    expect(improved.summary.cost).toBeLessThan(1.03 * fresh.summary.cost);
    expect(await run(1000, improved)).toEqual(improved);
    const lowered = await run(10, improved);
    expect(order(lowered)).toEqual(order(improved));
    expect(lowered.carried!.effort).toEqual(improved.carried!.effort);
  });

  it('is improved by more time', async () => {
    const first = await plan(grid(7, 7), rules, { ...options(1000), timeLimitS: 0 });
    expect((await run(1000, first)).summary.cost).toBeLessThan(first.summary.cost);
  });

  it('never replaces a better one', async () => {
    const modest = structuredClone(fresh);
    modest.carried!.effort!.maxIterations = 0;
    expect((await run(1, modest)).summary.cost).toBeLessThanOrEqual(fresh.summary.cost);
  });

  it('is what a stop leaves, with a sound bound, and the next run goes on', async () => {
    const stopFlag = Int32Array.of(0);
    const onProgress = () => void (stopFlag[0] = 1);
    const context = { threads: 1 as const, stopFlag, onProgress };
    const stopped = await planTours(...job(grid(7, 7), rules, options(1000)), context);
    expect(stopped.summary.unserved).toEqual([]);
    expect(stopped.summary.cost).toBeGreaterThan(fresh.summary.cost);
    expect(stopped.summary.lowerBound).toBeLessThanOrEqual(fresh.summary.cost);
    expect((await run(1000, stopped)).summary.cost).toBeLessThan(stopped.summary.cost);
  });
});
