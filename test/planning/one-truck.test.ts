import { checkJob, planTours } from '../../src/planning/index.js';
import { at, grid, gridParts, job, path, plan, reasons, refusal, served, town } from './town.js';

const oneStreet = town({ A: [0, 0], B: [100, 0] }, ['A-B']);
const square = { A: [0, 0], B: [100, 0], C: [100, 100], D: [0, 100] } as any;

describe('small cases where other tools fail', () => {
  it('drives a two-way street that is served once twice, not four times', async () => {
    const result = await plan(oneStreet);
    expect(path(result)).toBe('ABA');
    // 18 s serving, 120 s turning round and 9 s back.
    expect(result.summary).toMatchObject({
      distanceM: 200,
      serviceM: 100,
      deadheadM: 100,
      cost: 147,
      lowerBound: 147,
      optimal: true,
      uTurns: 1,
    });
  });

  it('serves both streets of a crescent, each with its own geometry', async () => {
    const result = await plan(
      town({ A: [0, 0], B: [100, 0] }, ['A-B', ['A-B', { via: [[50, 40]] }]]),
    );
    expect(result.tours[0].steps.map((step) => step.coordinates.length).sort()).toEqual([2, 3]);
    expect(result.summary.deadheadM).toBe(0);
  });

  it('serves a cul-de-sac bulb as a loop', async () => {
    const result = await plan(
      town({ A: [0, 0], B: [100, 0] }, [
        'A-B',
        [
          'B-B',
          {
            via: [
              [120, 20],
              [140, 0],
              [120, -20],
            ],
          },
        ],
      ]),
    );
    expect(path(result)).toBe('ABBA');
    expect(result.summary).toMatchObject({ uTurns: 0, unserved: [] });
  });

  it('names one-way spurs and islands, and serves the rest', async () => {
    const points = { ...square, E: [200, 0], F: [0, 200], G: [500, 0], H: [600, 0] };
    const result = await plan(town(points, ['A-B', 'B-C', 'C-D', 'D-A', 'B>E', 'F>D', 'G-H']));
    expect(reasons(result)).toEqual({ BE: 'no_way_out', FD: 'no_way_in', GH: 'disconnected' });
    expect(result.summary).toMatchObject({ distanceM: 400, optimal: true });
  });

  it('returns from a one-way street that leaves the zone along real streets', async () => {
    const result = await plan(town(square, ['A>B', 'B>C', 'C>D', 'D>A']), [{ ids: ['AB'] }]);
    expect(path(result)).toBe('ABCDA');
    expect(served(result)).toEqual(['AB']);
  });

  it('serves the left curb on Monday and the right curb on Tuesday', async () => {
    const pass = async (service, drivingSide) => {
      const { tours } = await plan(oneStreet, [{ service }], { drivingSide });
      return tours[0].steps
        .filter((step) => step.action === 'service')
        .map(({ side, reversed }) => [side, reversed]);
    };
    expect(await pass('left', 'right')).toEqual([['left', true]]);
    expect(await pass('right', 'right')).toEqual([['right', false]]);
    expect(await pass('left', 'left')).toEqual([['left', false]]);
    expect(await pass('right', 'left')).toEqual([['right', true]]);
  });

  it('refuses an empty required set', async () => {
    await expect(plan(oneStreet, [])).rejects.toEqual(refusal('empty_required_set'));
  });
});

describe('service', () => {
  it('serves both curbs of a one-way street in two passes', async () => {
    const result = await plan(town(square, ['A>B', 'B>C', 'C>D', 'D>A']), [
      { ids: ['AB'], service: 'both-sides' },
    ]);
    expect(path(result)).toBe('ABCDABCDA');
    expect(result.tours[0].steps.flatMap((step) => step.side ?? []).sort()).toEqual([
      'left',
      'right',
    ]);
  });

  it('serves each lane in its direction, as often as asked', async () => {
    const wide = town({ A: [0, 0], B: [100, 0] }, [['A-B', { lanesForward: 2 }]]);
    const { summary } = await plan(wide, [{ service: 'each-lane', passes: 2 }]);
    expect(summary).toMatchObject({ serviceM: 600, deadheadM: 200 });
  });
});

describe('objective', () => {
  const twoWays = town(square, [
    'A>B',
    ['B>A', { speedKph: 5, via: [[50, -60]] }],
    'B>C',
    'C>D',
    'D>A',
  ]);

  it('takes the quick way or the short way', async () => {
    expect(path(await plan(twoWays, [{ ids: ['AB'] }]))).toBe('ABCDA');
    const shortest = await plan(twoWays, [{ ids: ['AB'] }], { objective: 'distance' });
    expect(path(shortest)).toBe('ABA');
    expect(shortest.summary.cost).toBe(shortest.summary.distanceM);
  });

  it('takes no short cut through a private road', async () => {
    const yard = town(square, [
      'A>B',
      ['B>A', { private: true, via: [[50, -60]] }],
      'B>C',
      'C>D',
      'D>A',
    ]);
    expect(path(await plan(yard, [{ ids: ['AB'] }]))).toBe('ABCDA');
  });

  it('uses the given speeds, and never serves faster than it drives', async () => {
    const durationS = async (speeds) =>
      (await plan(oneStreet, [{}], { speeds, turns: { uTurnS: 0 } })).summary.durationS;
    expect(await durationS({ serviceKph: 10, deadheadKph: 36 })).toBe(46);
    expect(await durationS({ serviceKph: 60, deadheadKph: 36 })).toBe(20);
  });

  it('reports progress in the unit of the objective', async () => {
    const reports: any[] = [];
    const { summary } = await planTours(...job(grid(4, 4)), {
      threads: 1,
      onProgress: (report) => reports.push(report),
    });
    expect(reports.at(-1).cost).toBe(summary.cost);
    expect(reports.every((report) => report.lowerBound <= summary.lowerBound)).toBe(true);
  });

  it('repeats a result from a seed and an iteration limit', async () => {
    const run = () => plan(grid(5, 5), [{}], { seed: 7, maxIterations: 20 });
    expect(await run()).toEqual(await run());
  });

  it('runs the fixed-parameter program on request', async () => {
    const rules = [{ ids: ['AB', 'HI'], service: 'right' }];
    const options = { objective: 'distance' };
    const { summary } = await plan(grid(3, 3), rules, { ...options, method: 'fpt' });
    expect(summary).toMatchObject({
      method: expect.stringContaining('fpt'),
      cost: 800,
      optimal: true,
    });
    await expect(plan(grid(3, 3), rules, { method: 'fpt', fleet: [{ count: 2 }] })).rejects.toEqual(
      refusal('method_unsuitable'),
    );
  });
});

describe('closures', () => {
  it('drives round a closure, and says what it keeps from being served', async () => {
    const { points, streets } = gridParts(3, 2);
    const network = town({ ...points, X: [300, 0], Y: [400, 0] }, [...streets, 'C-X', 'X-Y']);
    const result = await plan(network, [{}], { closures: [{ ids: ['AB'] }, { at: [at(250, 3)] }] });
    expect(reasons(result)).toEqual({ AB: 'closed', CX: 'closed', XY: 'cut_off' });
    expect(path(result)).not.toMatch(/AB|BA/);
  });

  it('turns round at a closure', async () => {
    const road = town({ A: [0, 0], B: [100, 0], C: [200, 0] }, ['A-B', 'B-C']);
    expect(
      path(await plan(road, [{}], { closures: { ids: ['BC'] }, turns: { uTurns: 'dead-ends' } })),
    ).toBe('ABA');
  });

  it('reports a closure that matches nothing, and refuses one that matches all', async () => {
    const { summary } = await plan(oneStreet, [{}], { closures: { ids: ['ZZ'] } });
    expect(summary.warnings[0]).toMatchObject({
      code: 'id_matches_nothing',
      message: expect.stringContaining('closure'),
    });
    await expect(plan(oneStreet, [{}], { closures: {} })).rejects.toEqual(
      refusal('empty_selector'),
    );
    await expect(plan(oneStreet, [{}], { closures: { ids: ['AB'] } })).rejects.toEqual(
      refusal('nothing_to_serve'),
    );
  });
});

describe('depot and end', () => {
  const chain = town(square, ['A>B', 'B>C', 'C>D']);

  it('ends at another place, or anywhere', async () => {
    expect(path(await plan(oneStreet, [{}], { end: 'anywhere' }))).toBe('AB');
    expect(path(await plan(chain, [{ ids: ['AB'] }], { end: at(100, 100) }))).toBe('ABC');
    expect(served(await plan(chain, [{}], { end: 'anywhere' }))).toEqual(['AB', 'BC', 'CD']);
  });

  it('serves the longer of two one-way branches', async () => {
    const fork = town({ ...square, E: [400, 0] }, ['A>B', 'B>C', 'B>E']);
    expect(reasons(await plan(fork, [{}], { end: 'anywhere' }))).toEqual({ BC: 'one_way' });
  });

  it('counts the passes that a one-way lead-in cannot have', async () => {
    const { summary } = await plan(chain, [{ ids: ['AB'], passes: 3 }], { end: 'anywhere' });
    expect(summary.unserved).toMatchObject([{ sourceId: 'AB', passes: 2 }]);
  });

  it('starts by default in the middle of the largest part', async () => {
    const { points, streets } = gridParts(3, 3);
    const network = town({ X: [-300, 0], Y: [-200, 0], ...points }, ['X-Y', ...streets]);
    expect(path(await plan(network, [{}], { depot: undefined }))).toMatch(/^E.*E$/);
  });

  it('passes over a scrap of road beside the depot', async () => {
    const network = town({ ...square, X: [-20, 0], Y: [-40, 0] }, [
      'A-B',
      'B-C',
      'C-D',
      'D-A',
      'X-Y',
    ]);
    expect(path(await plan(network, [{}], { depot: at(-22, 0) }))).toMatch(/^A/);
  });

  it('names what is wrong with a place', () => {
    const check = (network, options) => () => checkJob(...job(network, [{ ids: ['AB'] }], options));
    expect(check(oneStreet, { depot: [0, 30] })).toThrow(
      refusal('far_from_streets', /swapped.*\[30, 0\]/),
    );
    expect(check(oneStreet, { depot: [31, 1] })).toThrow(
      refusal('far_from_streets', /position on the network/),
    );
    expect(check(chain, {})).toThrow(refusal('depot_reaches_nothing', /way back/));
    const apart = town({ ...square, X: [900, 0], Y: [999, 0] }, ['A-B', 'X-Y']);
    expect(check(apart, { depot: at(900, 0) })).toThrow(refusal('depot_reaches_nothing'));
    expect(check(apart, { end: at(900, 0) })).toThrow(refusal('end_unreachable'));
    expect(check(oneStreet, { depot: at(0, 600) })()).toMatchObject([{ code: 'place_moved' }]);
  });
});
