import { importStreets } from '../../src/streets/import-streets.js';
import { readLayer } from '../../src/streets/read-layer.js';
import { dataFile, describeWithData } from '../support/shared-data.js';
import { expectSoundNetwork } from './support.js';

const open = (name) => importStreets(dataFile(`streets/${name}`));

describeWithData('real city files, with no options', () => {
  // Features and kilometres are GDAL's.
  test.each([
    ['cambridge.geojson', 2643, 251.6, 'Direction', '1', '-1'],
    ['waterloo.geojson', 3475, 546.0, 'FLOW_DIRECTION', 'FromTo', 'ToFrom'],
    ['raleigh.gpkg', 8854, 1381.4, 'ONE_WAY', 'FT', 'TF'],
    ['senart.csv', 8086, 685.8, 'direction', '1', '-1'],
    ['georgetown.zip', 3609, 1289.4, null, null, null],
    ['glasgow.zip', 905, 132.5, null, null, null],
    ['koeln.zip', 15846, 2567.3, null, null, null],
    ['santa-monica.geojson', 7185, 382.5, null, null, null],
  ])('%s', async (name, features, km, field, forward, backward) => {
    const { network, report } = await open(name);
    expectSoundNetwork(network);
    expect([report.features, report.fields.oneway]).toEqual([features, field]);
    expect(Math.abs((report.lengthM + report.skippedLengthM) / 1000 / km - 1)).toBeLessThan(0.002);
    expect(report.reachableShare).toBeGreaterThan(0.95);
    const expected = (value) =>
      ({ [forward]: 'forward', [backward]: 'backward' })[value ?? ''] ?? 'both';
    expect(network.segments.filter((s) => s.direction !== expected(s.attributes[field]))).toEqual(
      [],
    );
  });

  test("Sudbury's unbuilt and removed roads change nothing of the others", async () => {
    const [built, all] = await Promise.all(
      ['sudbury', 'sudbury-with-unbuilt'].map((name) =>
        importStreets(dataFile(`operations/${name}.geojson.gz`)),
      ),
    );
    // Three private roads have no status, and are only in the larger file.
    const roads = ({ network }) =>
      network.segments
        .filter((s) => s.serviceable)
        .map((s) => `${s.sourceId} ${s.name} ${s.direction} ${s.lengthM}`)
        .sort();
    expect(all.report.skipped[0]).toMatchObject({ reason: 'not_built', features: 678 });
    expect(roads(all)).toEqual(roads(built));
  });

  test("San Francisco's one-ways come from their reverse cost", async () => {
    const { report } = await importStreets(dataFile('operations/san-francisco-streets.zip'));
    expect(report.onewayValues).toContainEqual({
      value: 'forward',
      direction: 'forward',
      count: 5869,
    });
  });

  test("Philadelphia's KMZ has its attributes", async () => {
    const { report } = await open('philadelphia-snow-routes.kmz');
    expect(report).toMatchObject({
      features: 2220,
      fields: { id: 'seg_id', name: 'stname', oneway: 'oneway' },
    });
  });

  test.each([
    ['moscow.osm.gz', 75],
    ['washington.osm.pbf', 125],
  ])('the restrictions of %s are paths that can be driven', async (name, atLeast) => {
    const { segments, restrictions } = (await open(name)).network;
    const head = (arc) => segments[arc >> 1][arc & 1 ? 'from' : 'to'];
    expect(restrictions.length).toBeGreaterThanOrEqual(atLeast);
    for (const { arcs } of restrictions)
      expect(arcs.slice(1).map((arc) => head(arc ^ 1))).toEqual(arcs.slice(0, -1).map(head));
  });

  test.each([
    ['georgetown-plow-zones.zip', 4],
    ['middleton-plow-area.gpkg', 2],
    ['cambridge-sweeping-districts.geojson', 14],
  ])('%s holds zones', async (name, count) => {
    const { kind, features } = await readLayer(dataFile(`streets/${name}`));
    expect([kind, features.length]).toEqual(['polygons', count]);
  });
});
