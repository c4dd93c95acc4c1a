import type { Plan } from '../../src/planning/plan.js';
import { grid, gridParts, plan, town } from './town.js';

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
