import { replanTours, scoreRoute } from '../../src/planning/index.js';
import type { Segment } from '../../src/streets/network.js';
import { at, job, path, plan, reasons, refusal, served, town, type Street } from './town.js';

//      E ──── F
//      │      │
//  A ─ B ···· C ─ D     with the limit on the dotted street
const points = {
  A: [0, 0],
  B: [200, 0],
  C: [400, 0],
  D: [600, 0],
  E: [200, 300],
  F: [400, 300],
} as any;
const bypass = (limit: Partial<Segment>) =>
  town(points, ['A-B', ['B-C', limit], 'C-D', 'B-E', 'E-F', 'F-C']);
const ends = [{ ids: ['AB', 'CD'] }];

describe('physical limits', () => {
  it.each([
    [{ maxHeightM: 3.2 }, { heightM: 3.2 }],
    [{ maxWidthM: 2.5 }, { widthM: 2.5 }],
    [{ maxWeightT: 12 }, { weightT: 12 }],
  ])('%j keep out the usual truck, but not one of %j', async (limit, size) => {
    expect(path(await plan(bypass(limit), ends))).toBe('ABEFCDCFEBA');
    expect(path(await plan(bypass(limit), ends, { fleet: [size] }))).toBe('ABCDCBA');
  });

  it('hold for a required street too, and for what lies behind it', async () => {
    const network = town(points, ['A-B', ['B-C', { maxHeightM: 2.1 }], 'C-D']);
    expect(reasons(await plan(network))).toEqual({ BC: 'too_large', CD: 'too_large' });
    await expect(plan(network, [{ ids: ['BC'] }])).rejects.toEqual(
      refusal('nothing_to_serve', /too tight/),
    );
  });

  it('leave a narrow lane to the small truck', async () => {
    const fleet = [{ name: 'Large' }, { name: 'Small', widthM: 1.8 }];
    const result = await plan(bypass({ maxWidthM: 2 }), [{}], { fleet });
    const users = result.tours.filter(({ steps }) => steps.some((step) => step.sourceId === 'BC'));
    expect(users.map(({ vehicle }) => vehicle)).toEqual(['Small']);
    expect(result.summary.unserved).toEqual([]);
  });
});

describe.each([
  ['private', { private: true }],
  ['destination', { localAccess: 'destination' }],
  ['lorry_ban', { localAccess: 'lorry_ban' }],
  ['timed', { localAccess: 'timed' }],
  ['weight_limit', { localWeightT: 7.5 }],
] as [string, Partial<Segment>][])('a street for local access (%s)', (reason, limit) => {
  const jobs = [{ objective: 'time' }, { objective: 'distance' }, { fleet: [{ shiftS: 9000 }] }];

  it.each(jobs)('is no short cut under %j', async (options) => {
    const result = await plan(bypass(limit), ends, options);
    expect(path(result)).toBe('ABEFCDCFEBA');
    expect(result.summary.localAccess).toEqual([]);
  });

  it.each(jobs)('is driven once if it is required once, under %j', async (options) => {
    const { summary } = await plan(bypass(limit), [{ ids: ['AB', 'BC', 'CD'] }], options);
    expect(summary.distanceM).toBeCloseTo(1800, 0);
    expect(summary.localAccess).toMatchObject([
      { sourceId: 'BC', reason, passes: 1, deadheads: 0 },
    ]);
  });

  it('leads to work that has no other way in', async () => {
    const result = await plan(town(points, ['A-B', ['B-C', limit], 'C-D']), ends);
    expect(path(result)).toBe('ABCDCBA');
    expect(result.summary.localAccess).toMatchObject([{ reason, passes: 0, deadheads: 2 }]);
  });
});

describe('local access', () => {
  const local = (street: string): Street => [street, { localAccess: 'destination' }];

  it('does not bind a truck that is within the weight limit', async () => {
    const result = await plan(bypass({ localWeightT: 7.5 }), ends, { fleet: [{ weightT: 7.5 }] });
    expect(path(result)).toBe('ABCDCBA');
  });

  it('gives no way through along a required street of several blocks', async () => {
    const network = town({ ...points, M: [300, 0] }, [
      ...['A-B', 'C-D', 'B-E', 'E-F', 'F-C'],
      ...['B>M', 'M>C'].map(local),
    ]);
    const rules = [{ ids: ['AB', 'CD'], passes: 8 }, { ids: ['BM'] }];
    const result = await plan(network, rules, { turns: { uTurns: 'dead-ends' } });
    expect(path(result).match(/BMC/g)).toHaveLength(1);
  });

  it('takes the shorter of two ways in, both there and back', async () => {
    const network = town({ ...points, X: [250, 150] }, [
      ...['A-B', 'B-E', 'E-F', 'F-C', 'C-D'],
      ...['B-X', 'X-C'].map(local),
      ['X-X', { via: [[250, 250], [300, 250]] }], // prettier-ignore
    ]);
    const result = await plan(network, [{ ids: ['XX', 'CD'] }], { objective: 'distance' });
    expect(path(result)).toContain('BXXB');
    expect(result.summary.localAccess).toMatchObject([{ sourceId: 'BX' }]);
  });

  it('is no place to turn, though it leads to work', async () => {
    // The loop at X would turn a truck round without a U-turn.
    const network = town({ ...points, X: [200, -60] }, [
      ...['A-B', 'B-C', 'C-D'],
      local('B-X'),
      ['X-X', { localAccess: 'destination', via: [[150, -120], [250, -120]] }], // prettier-ignore
    ]);
    const result = await plan(network, [{ ids: ['AB'], passes: 6 }, { ids: ['XX'] }]);
    expect(path(result).match(/BX/g)).toHaveLength(1);
  });

  it('lets trucks out of a yard on a private road, and into a shed on another', async () => {
    const network = town(points, [
      ['A-B', { private: true }],
      ...['B-E', 'E-F', 'F-C', 'B-C'],
      ['C-D', { private: true }],
    ]);
    const result = await plan(network, [{ ids: ['BE', 'EF', 'FC'] }], {
      fleet: [{ capacity: 0.5, usePerKm: 1 }],
      refills: [at(600, 0)],
    });
    expect(path(result)).toMatch(/^AB.*CDC.*BA$/);
    expect(result.summary).toMatchObject({ unserved: [], tours: [{ refills: 1 }] });
  });

  it('lets a truck leave when it is re-planned on its way in', async () => {
    const parts = job(town(points, ['A-B', local('B-C'), 'C-D']), ends);
    const first = await plan(parts[0], ends);
    const request = { trucks: [{ tour: 1, doneSteps: 2 }], done: { ids: ['CD'] } };
    const rest = await replanTours(...parts, first, request, { threads: 1 });
    expect([path(rest), served(rest)]).toEqual(['CDCBA', []]);
  });

  it("names the short cuts and the low bridges of today's route", async () => {
    for (const [limit, code] of [
      [{ private: true }, 'local_access'],
      [{ maxHeightM: 3 }, 'too_large'],
    ] as const) {
      const parts = job(bypass(limit), ends);
      const routes = [{ ids: ['AB', 'BC', 'CD', 'CD', 'FC', 'EF', 'BE', 'AB'] }];
      const { violations } = scoreRoute(...parts, await plan(parts[0], ends), { routes });
      expect(violations).toMatchObject([{ code, step: 1 }]);
    }
  });
});
