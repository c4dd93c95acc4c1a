import { resolveRules, rulesSchema, planTours, scoreRoute } from '../../src/planning/index.js';
import { importStreets } from '../../src/streets/import-streets.js';
import { readLayer } from '../../src/streets/read-layer.js';
import { dataFile, describeWithData } from '../support/shared-data.js';

const streets = async (file: string) =>
  (await importStreets(dataFile(`streets/${file}`), {})).network;
const layer = (file: string) => readLayer(dataFile(`streets/${file}`));
const FIRST_TOUR = { maxIterations: 0 };

async function planned(network, rules, layers = {}) {
  const set = resolveRules(network, rulesSchema.parse(rules), layers);
  const plan = await planTours(network, set, FIRST_TOUR, { threads: 1 });
  const { steps } = plan.tours[0];
  expect(steps.at(-1)!.coordinates.at(-1)).toEqual(steps[0].coordinates[0]);
  return { set, plan, steps, servedShare: plan.summary.serviceM / set.serviceM };
}

describeWithData('planning on real cities', () => {
  it("sweeps both sides of Cambridge's district A, and recognises that tour from its line", async () => {
    const network = await streets('cambridge.geojson');
    const rules = [
      { within: { layer: 'districts', where: { District: 'a' } }, service: 'both-sides' },
    ];
    const { set, plan, steps, servedShare } = await planned(network, rules, {
      districts: await layer('cambridge-sweeping-districts.geojson'),
    });
    expect(set.lengthM / 1000).toBeCloseTo(26.5, 0);
    expect(servedShare).toBeGreaterThan(0.95);
    // What is left are one-way streets that cross the city line, where the file ends.
    expect(new Set(plan.summary.unserved.map(({ reason }) => reason))).toEqual(
      new Set(['no_way_in', 'no_way_out']),
    );

    const line = {
      type: 'LineString' as const,
      coordinates: steps.flatMap((step) => step.coordinates),
    };
    const score = scoreRoute(network, set, FIRST_TOUR, plan, { routes: [{ line }] });
    expect(score).toMatchObject({ violations: [], saving: { cost: 0, distanceM: 0 } });
  });

  it('plows Cambridge along its 50.2 km of snow routes', async () => {
    const layers = { routes: await layer('cambridge-snow-routes.geojson') };
    const { set, servedShare } = await planned(
      await streets('cambridge.geojson'),
      [{ along: { layer: 'routes' } }],
      layers,
    );
    expect(Math.abs(set.lengthM / 50_200 - 1)).toBeLessThan(0.03);
    expect(set.warnings).toHaveLength(1);
    expect(servedShare).toBeGreaterThan(0.99);
  });

  it('plows Waterloo in the order of PLOW_PRIORITY', async () => {
    const rules = [1, 2, 3].map((priority) => ({ where: { PLOW_PRIORITY: priority }, priority }));
    const { plan, servedShare } = await planned(await streets('waterloo.geojson'), rules);
    const times = plan.summary.priorities.map(({ finishedS }) => finishedS);
    expect(times).toHaveLength(3);
    expect(times[0]).toBeLessThan(times[1]);
    expect(times[1]).toBeLessThan(times[2]);
    expect(servedShare).toBeGreaterThan(0.99);
  });

  it('plows Georgetown zone by zone, and no street twice', async () => {
    const network = await streets('georgetown.zip');
    const layers = { zones: await layer('georgetown-plow-zones.zip') };
    const ids: number[] = [];
    for (const LABEL of [1, 2, 3, 4]) {
      const { set, servedShare } = await planned(
        network,
        [{ within: { layer: 'zones', where: { LABEL } } }],
        layers,
      );
      expect(servedShare).toBeGreaterThan(0.99);
      ids.push(...set.requirements.map(({ segmentId }) => segmentId));
    }
    const all = resolveRules(network, [{ within: { layer: 'zones' } }], layers);
    expect(ids.sort((a, b) => a - b)).toEqual(all.requirements.map(({ segmentId }) => segmentId));
  });

  it('plows Middleton within its plow area, invalid polygon and all', async () => {
    const network = await streets('middleton.overpass.json');
    const { set, servedShare } = await planned(network, [{ within: { layer: 'area' } }], {
      area: await layer('middleton-plow-area.gpkg'),
    });
    expect(set.lengthM / 1000).toBeCloseTo(64, -1);
    expect(servedShare).toBeCloseTo(1, 3);
  });

  it("keeps Moscow's turn restrictions, and recognises that tour from its way ids", async () => {
    const network = await streets('moscow.osm.gz');
    const { set, plan, steps } = await planned(network, [{}]);
    const driven = `,${steps.map((step) => 2 * step.segmentId + +step.reversed)},`;
    const banned = network.restrictions.filter(({ kind }) => kind === 'no');
    expect(banned.length).toBeGreaterThan(10);
    expect(banned.filter(({ arcs }) => driven.includes(`,${arcs},`))).toEqual([]);

    const score = scoreRoute(network, set, FIRST_TOUR, plan, {
      routes: [{ ids: steps.map((step) => step.sourceId!) }],
    });
    expect(score.violations).toEqual([]);
    expect(Math.abs(score.saving.share)).toBeLessThan(0.01);
  });
});
