import { Random } from '../../src/common/random.js';
import { exportOptionsSchema } from '../../src/exports/export-options.js';
import { exportPlan } from '../../src/exports/export-plan.js';
import { planTours, scoreRequestSchema, scoreRoute } from '../../src/planning/index.js';
import { simulateTrace } from '../../src/streets/traces/simulate-trace.js';
import { at, grid, gridParts, job, line, path, reasons, refusal, town } from './town.js';

async function scorer(...args: Parameters<typeof job>) {
  const parts = job(...args);
  const planned = await planTours(...parts, { threads: 1 });
  return {
    planned,
    score: (...routes: object[]) =>
      scoreRoute(...parts, planned, scoreRequestSchema.parse({ routes })),
  };
}

const gpxOf = (positions: number[][]) =>
  `<?xml version="1.0"?><gpx><trk><trkseg>${positions.map(([lon, lat]) => `<trkpt lat="${lat}" lon="${lon}"/>`).join('')}</trkseg></trk></gpx>`;

describe('the planned tour, given back', () => {
  const { points, streets } = gridParts(4, 3);
  const bulb = [
    'X-X',
    {
      via: [
        [420, 20],
        [440, 0],
        [420, -20],
      ],
    },
  ] as any;
  const network = town({ ...points, X: [400, 0], Y: [100, -8] }, [
    ...streets,
    'D-X',
    bulb,
    'B-Y',
    ['E-F', { via: [[50, 125]], sourceId: 'EF2' }],
  ]);

  it.each(['ids', 'segmentIds', 'line', 'gpx'])(
    'as %s saves nothing and breaks nothing',
    async (form) => {
      const { planned, score } = await scorer(network, [{}, { ids: ['XX'], passes: 2 }]);
      const { steps } = planned.tours[0];
      const coordinates = steps.flatMap((step) => step.coordinates);
      const forms = {
        ids: steps.map((step) => step.sourceId),
        segmentIds: steps.map((step) => step.segmentId),
        line: { type: 'LineString', coordinates },
        gpx: gpxOf(coordinates),
      };
      const result = score({ [form]: forms[form] });
      expect(result.tours[0].steps.map((step) => step.segmentId)).toEqual(forms.segmentIds);
      expect(result).toMatchObject({
        violations: [],
        saving: { distanceM: 0 },
        summary: { unserved: [] },
      });
    },
  );

  it('is recognised in a noisy recording', async () => {
    const { planned, score } = await scorer(grid(5, 5), [{ service: 'both-sides' }]);
    const random = new Random(3);
    const noise = () => (10 * (random.next() - 0.5)) / 111_195;
    const fixes = planned.tours[0].steps.flatMap(({ coordinates: [from, to] }) =>
      Array.from({ length: 16 }, (_, at) =>
        [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * at) / 16 + noise()),
      ),
    );
    expect(path(score({ gpx: gpxOf(fixes) }))).toBe(path(planned));
  });

  it('is recognised in a recording that cuts its corners', async () => {
    const { planned, score } = await scorer(grid(5, 5), [{ service: 'both-sides' }]);
    const fixes = [...simulateTrace(planned.tours[0].steps, { random: new Random(3), everyS: 9 })];
    const { summary } = score({
      gpx: gpxOf([at(0, 0), ...fixes.map(({ position }) => position), at(0, 0)]),
    });
    expect(summary).toMatchObject({ unserved: [], distanceM: planned.summary.distanceM });
  });
});

describe("a fleet's routes", () => {
  const fleet = () => scorer(grid(5, 5), [{}], { fleet: [{ count: 4 }] });
  const exported = (planned, options: object) =>
    [...exportPlan(planned, exportOptionsSchema.parse(options), 'Plan').chunks].join('');

  it('save nothing against their own plan, from one file or several', async () => {
    const { planned, score } = await fleet();
    const steps = JSON.parse(exported(planned, {}));
    new Random(1).shuffle(steps.features);
    for (const routes of [
      [{ line: steps }],
      [{ gpx: exported(planned, { format: 'gpx' }) }],
      [{ line: JSON.parse(exported(planned, { detail: 'tour' })) }],
      planned.tours.map(({ steps }) => ({ ids: steps.map((step) => step.sourceId) })).reverse(),
    ]) {
      const result = score(...routes);
      expect(result.tours).toHaveLength(4);
      expect(result).toMatchObject({ violations: [], saving: { cost: 0, distanceM: 0 } });
    }
  });

  it('share the streets that several drive, so that the longest is short', async () => {
    const { score } = await scorer(grid(3, 3), [{ ids: ['AB', 'BC'] }], { fleet: [{ count: 2 }] });
    const route = { ids: ['AB', 'BC', 'CF', 'EF', 'DE', 'AD'] };
    expect(score(route, route).summary.tours).toMatchObject([{ serviceM: 100 }, { serviceM: 100 }]);
  });

  it('serve where their own marks say, and nowhere else', async () => {
    const { score } = await scorer(grid(3, 3), [{ ids: ['AB', 'BC', 'AD'] }]);
    const step = (route: string, seq: number, action: string, ...points: any[]) => ({
      type: 'Feature',
      properties: { ROUTE: route, SEQ: seq, action },
      geometry: line(...points),
    });
    const features = [
      step('North', 10, 'deadhead', [0, 100], [0, 0]),
      step('East', 1, 'deadhead', [0, 0], [100, 0]),
      step('North', 9, 'deadhead', [0, 0], [0, 100]),
      step('East', 2, 'service', [100, 0], [200, 0], [0, 0]),
    ];
    const result = score({ line: { type: 'FeatureCollection', features } });
    expect([path(result, 0), path(result, 1)]).toEqual(['ADA', 'ABCBA']);
    expect(result.tours[1].steps.map(({ action }) => action[0]).join('')).toBe('dsds');
    expect(reasons(result)).toEqual({ AD: 'missed' });
  });
});

describe("today's route", () => {
  const block = [{ ids: ['AB', 'BE', 'DE', 'AD'] }];
  const distance = { objective: 'distance' };

  it('shows the saving', async () => {
    const { score } = await scorer(grid(3, 3), block, distance);
    const result = score({ ids: ['AB', 'BC', 'CF', 'EF', 'BE', 'BE', 'DE', 'AD'] });
    expect(path(result)).toBe('ABCFEBEDA');
    expect(result.saving).toMatchObject({ cost: 400, distanceM: 400, share: 0.5 });
    expect(result.summary).toMatchObject({ serviceM: 400, gap: 1, optimal: false, uTurns: 1 });
  });

  it('shows what it misses and what it breaks', async () => {
    const { points, streets } = gridParts(3, 3);
    const network = town(
      points,
      streets.map((street) => (street === 'C-F' ? 'F>C' : street)),
      ['no FED'],
    );
    const { score } = await scorer(network, block, { closures: { ids: ['BC'] } });
    for (const route of [
      { ids: ['AB', 'BC', 'FC', 'EF', 'DE', 'AD'] },
      { line: line([0, 0], [200, 0], [200, 100], [0, 100], [0, 0]) },
    ]) {
      const result = score(route);
      expect(result.violations.map(({ step, code }) => [step, code])).toEqual([
        [1, 'closed'],
        [2, 'wrong_way'],
        [4, 'restricted_turn'],
      ]);
      expect(reasons(result)).toEqual({ BE: 'missed' });
      expect(result.summary.warnings).toMatchObject([{ code: 'route_incomplete' }]);
    }
  });

  it('is counted with its gaps and its way home driven', async () => {
    const result = (await scorer(grid(3, 3), [{ ids: ['AB', 'CF'] }], distance)).score({
      ids: ['AB', 'CF', 'ZZ'],
    });
    expect(path(result)).toMatch(/^ABCF..A$/);
    expect(result.violations).toMatchObject([{ code: 'gap', step: 1 }]);
    expect(result.summary.warnings.map(({ code }) => code)).toEqual([
      'id_matches_nothing',
      'route_extended',
    ]);
  });

  it('may name a street of several segments once', async () => {
    const { points, streets } = gridParts(3, 3);
    const ways = {
      'A-B': 'south',
      'B-C': 'south',
      'C-F': 'east',
      'F-I': 'east',
      'D-E': 'middle',
      'E-F': 'middle',
      'A-D': 'west',
      'D-G': 'west',
    };
    const { score } = await scorer(
      town(
        points,
        streets.map((street) => [street, { sourceId: ways[street] ?? null }]),
      ),
    );
    const { tours, violations } = score({ ids: ['south', 'east', 'middle', 'west'] });
    expect(tours[0].steps.map((step) => step.sourceId).slice(0, 6)).toEqual([
      'south',
      'south',
      'east',
      'middle',
      'middle',
      'west',
    ]);
    expect(violations).toEqual([]);
  });

  it('takes two trips into a crossing street as one to each side', async () => {
    const points = { A: [0, 0], B: [100, 0], N: [100, 50], S: [100, -50] } as any;
    const { score } = await scorer(
      town(points, ['A-B', ['N-B', { sourceId: 'X' }], ['B-S', { sourceId: 'X' }]]),
    );
    expect(score({ ids: ['AB', 'X', 'X', 'X', 'X', 'AB'] }).summary.unserved).toEqual([]);
  });

  it('may take more trucks than the plan, and refills where it passes a site', async () => {
    const { score } = await scorer(grid(3, 3), block, {
      fleet: [{ capacity: 2, usePerKm: 10 }],
      refills: [at(100, 100)],
    });
    const detour = { ids: ['AB', 'BE', 'EH', 'EH', 'DE', 'AD'] };
    expect(score(detour)).toMatchObject({ violations: [], summary: { tours: [{ refills: 1 }] } });
    const loop = { ids: ['AB', 'BE', 'DE', 'AD'] };
    expect(score(loop, loop)).toMatchObject({
      violations: [],
      summary: { tours: [{ refills: 1 }, { refills: 0, serviceM: 0 }] },
    });
  });

  it('is refused with the cause', async () => {
    const { score } = await scorer(grid(2, 2));
    expect(() => score({ ids: ['ZZ'] })).toThrow(refusal('route_off_network', /"ZZ"/));
    expect(() => score({ line: line([900, 900], [990, 900]) })).toThrow(
      refusal('route_off_network'),
    );
    expect(() => score({ gpx: '<gpx><trk>' })).toThrow(refusal('invalid_gpx'));
    expect(() => score({ gpx: '<gpx/>' })).toThrow(refusal('wrong_geometry'));
    expect(() => score({ ids: ['AB'], vehicle: 'Bertha' })).toThrow(
      refusal('unknown_vehicle', /"Truck 1"/),
    );
  });
});

describe('routes without marks, by the clock', () => {
  const startAt = '2027-01-05T08:00:00Z';
  const served = (tour: { steps: { action: string; sourceId: string | null }[] }) =>
    tour.steps.map(({ action, sourceId }) => (action === 'service' ? sourceId : '-')).join(' ');

  it('serve a street on the drive that falls within its hours', async () => {
    const rules = [
      { ids: ['AB', 'BC'], times: [{ from: '09:00', to: '10:00' }] },
      { ids: ['CD'], times: [{ from: '08:00', to: '08:30' }] },
    ];
    const { score } = await scorer(grid(4, 1), rules, { startAt });
    const { tours, violations } = score({ ids: ['AB', 'BC', 'CD', 'CD', 'BC', 'AB'] });
    expect(violations).toEqual([]);
    expect(served(tours[0])).toBe('- - CD - BC AB');
  });

  it('leave a street to the truck that is out during its hours', async () => {
    const rules = [
      { ids: ['AB', 'BC'], withinS: 1800 },
      { ids: ['CD'], times: [{ from: '10:00', to: '11:00' }] },
    ];
    const fleet = [{ name: 'Late', startS: 7200 }, { name: 'Early' }];
    const { score } = await scorer(grid(4, 1), rules, { startAt, fleet });
    const ids = ['AB', 'BC', 'CD', 'CD', 'BC', 'AB'];
    const { tours, violations } = score({ ids, vehicle: 'Late' }, { ids, vehicle: 'Early' });
    expect(violations).toEqual([]);
    expect(tours.map(served)).toEqual(['- - CD - - -', 'AB BC - - - -']);
  });
});
