import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { importStreets } from '../../src/streets/import-streets.js';
import { dataFile, describeIf } from '../support/shared-data.js';
import { osm, way } from './osm-support.js';
import { arrows, withRows } from './rows.js';
import { codes, file, line, streets } from './support.js';

describe('other_tags', () => {
  const row = (other_tags) => ({ osm_id: '7', highway: 'residential', other_tags });

  test.each([
    String.raw`"note"=>"a \"b\", \\","oneway"=>"-1","maxheight"=>"12'6\""`,
    String.raw`{"note":"a \"b\", \\","oneway":"-1","maxheight":"12'6\""}`,
  ])('%s become attributes', async (text) => {
    const { network, report } = await withRows([row(text)]);
    expect(network.segments).toMatchObject([
      { direction: 'backward', maxHeightM: 3.81, attributes: { note: 'a "b", \\', oneway: '-1' } },
    ]);
    expect(codes(report)).not.toContain('oneway_tags_cut');
  });

  test.each([
    ['inside a tag', `"oneway"=>"yes","note"=>"${'x'.repeat(300)}`.slice(0, 254)],
    ['between two tags', `"oneway"=>"yes","note"=>"${'x'.repeat(228)}"`],
  ])('that are cut off %s are read so far, with a warning', async (_, text) => {
    const result = await withRows([row(text)]);
    expect([arrows(result), codes(result.report)[0]]).toEqual(['>', 'oneway_tags_cut']);
  });

  test('are found among many lines that are no highways', async () => {
    const fences = Array(9).fill({ osm_id: '8', barrier: 'fence' });
    expect(arrows(await withRows([row('"oneway"=>"yes"'), ...fences]))).toBe('>');
  });
});

describe('osmnx', () => {
  test.each([
    ["['residential', 'tertiary']", '[False, True]', "['4', '2.5']"],
    [
      ['residential', 'tertiary'],
      [false, true],
      ['4', '2.5'],
    ],
    ['(2:residential,tertiary)', '(2:0,1)', '(2:4,2.5)'],
  ])('a list such as %j gets its safest reading', async (highway, oneway, maxheight) => {
    const name = `["St John's Rd", 'Oak']`;
    const row = { osmid: '[2, 22]', name, highway, oneway, maxheight, access: 'nan' };
    const { network } = await withRows([row, { osmid: 3, highway: 'primary', oneway: false }]);
    expect(network.segments[0]).toMatchObject({
      name: "St John's Rd",
      direction: 'forward',
      maxHeightM: 2.5,
      merged: [{ sourceId: '2' }, { sourceId: '22', attributes: { highway: 'tertiary' } }],
    });
  });

  test('a list that is nested without end is plain text', async () => {
    const name = '['.repeat(50_000) + ']'.repeat(50_000);
    expect((await withRows([{ highway: 'primary', name }])).network.segments[0].name).toBe(name);
  });

  test('an edge that is partly steps is no street', async () => {
    const rows = ["['residential', 'steps']", 'primary'].map((highway) => ({ osmid: 1, highway }));
    expect((await withRows(rows)).report.skipped).toMatchObject([{ reason: 'not_a_street' }]);
  });

  test('directed edges become one street each, and a bridge stays joined', async () => {
    const edges = (from, to, tags) =>
      [false, true].map((reversed) =>
        line(reversed ? `${to} ${from}` : `${from} ${to}`, {
          osmid: 1,
          highway: 'residential',
          oneway: false,
          reversed,
          ...tags,
        }),
      );
    const result = await streets([
      ...edges('0,0', '100,0', { bridge: 'yes' }),
      ...edges('100,0', '200,0', { 'hgv:backward': 'no' }),
    ]);
    expect([arrows(result), result.network.junctionCount]).toEqual(['=>', 3]);
  });
});

describe('beside a highway column', () => {
  test.each([
    ['oneway', ['F', 'B', 'T'], '>=<'],
    ['Oneway', ['yes', 'no', '-1'], '>=<'],
    ['DIR_TRAVEL', ['FT', null, 'TF'], '>=<'],
    ['reverse_cost', [-1, 5, 5], '>=='],
  ])('%s of %j is read', async (field, values, expected) => {
    const result = await withRows(values.map((value) => ({ highway: 'primary', [field]: value })));
    expect([arrows(result), result.report.fields.oneway]).toEqual([expected, field]);
  });

  test('codes that differ between cities are not guessed', async () => {
    const result = await withRows([1, 1, 2].map((oneway) => ({ highway: 'primary', oneway })));
    expect([arrows(result), codes(result.report)[0]]).toEqual(['===', 'oneway_not_understood']);
  });

  test("a city's own fields and classes are read", async () => {
    const row = { HIGHWAY: 'residential', FULLNAME: 'Oak St', SPEED_MPH: 25, STATUS: 'Built' };
    const { network } = await withRows([
      { ...row, CLEARANCE_FT: 10 },
      { ...row, HIGHWAY: 'alley' },
      { ...row, STATUS: 'Proposed' },
    ]);
    expect(network.segments).toMatchObject([
      { name: 'Oak St', speedKph: 40.2, maxHeightM: 3.048 },
      { roadClass: 'alley' },
    ]);
  });

  test('no field is reported that the file lacks, and no one-ways are a warning', async () => {
    for (const { report } of [await withRows([{ highway: 'primary' }]), await osm([way(12)])]) {
      expect(Object.values(report.fields).filter(Boolean)).toEqual(['highway']);
      expect(codes(report)).toEqual(['oneway_missing', 'name_missing']);
    }
  });
});

test("Geofabrik's Shapefile columns are read", async () => {
  const row = { osm_id: '1', fclass: 'residential', oneway: 'B', bridge: 'F', maxspeed: 0 };
  const result = await withRows([
    { ...row, oneway: 'T', bridge: 'T' },
    { ...row, oneway: 'F', fclass: 'unknown' },
    row,
    { ...row, fclass: 'track_grade2' },
  ]);
  expect(arrows(result)).toBe('<>=');
  expect(result.network.segments.map((s) => s.noFrontage)).toEqual([true, undefined, undefined]);
});

describe('Overture', () => {
  const row = (access_restrictions, others = {}) => ({
    id: 'a',
    subtype: 'road',
    class: 'residential',
    names: { primary: 'Oak St' },
    access_restrictions,
    ...others,
  });
  const denied = (when, between?) => ({ access_type: 'denied', when, between });

  test('one-ways hold where they bind motor vehicles', async () => {
    const rows = [
      row([denied({ heading: 'backward', mode: null })]),
      row([denied({ heading: 'forward', mode: ['motor_vehicle'] })]),
      row([denied({ heading: 'backward', mode: ['bicycle'] })]),
      row([denied({ heading: 'backward', during: 'Mo-Fr 07:00-09:00' })]),
      row(null),
      row(null, { subtype: 'rail', class: 'unknown' }),
      row(null, { class: 'footway' }),
    ];
    const result = await withRows(rows);
    expect(arrows(result)).toBe('><=>=');
    const { fields } = result.report;
    expect(fields).toMatchObject({ name: 'names', class: 'class', oneway: 'access_restrictions' });
    expect((await withRows(rows, { fields })).network).toEqual(result.network);
  });

  test('names, speeds, access and limits are read', async () => {
    const over = (dimension, value, unit) =>
      denied({ vehicle: [{ dimension, comparison: 'greater_than', value, unit }] });
    const { network } = await withRows([
      row([over('height', 10, 'ft'), over('weight', 5, 't')], {
        road_flags: [{ values: ['is_bridge'] }],
        speed_limits: [{ max_speed: { value: 25, unit: 'mph' } }],
      }),
      row([denied(null), { access_type: 'allowed', when: { using: ['at_destination'] } }]),
      row([{ access_type: 'allowed', when: { recognized: ['as_private'] } }]),
      row([denied({ mode: ['hgv'] })]),
    ]);
    expect(network.segments).toMatchObject([
      { name: 'Oak St', speedKph: 40.2, maxHeightM: 3.048, maxWeightT: 5, noFrontage: true },
      { localAccess: 'destination', serviceable: true },
      { private: true },
      { localAccess: 'lorry_ban' },
    ]);
  });

  test('a rule for part of a segment holds there alone', async () => {
    const result = await withRows([row([denied({ heading: 'backward' }, [0.25, 1])])]);
    expect(arrows(result)).toBe('=>');
    expect(result.network.segments.map(({ lengthM }) => Math.round(lengthM))).toEqual([25, 75]);
  });

  test('rules and turn restrictions that are not read are reported', async () => {
    const { report } = await withRows([row('[{denied', { prohibited_transitions: [{}] })]);
    expect(codes(report)).toEqual(
      expect.arrayContaining(['oneway_not_understood', 'restrictions_not_read']),
    );
  });
});

const canConvert = existsSync(dataFile('streets')) && !spawnSync('ogr2ogr', ['--version']).error;

describeIf(canConvert, "no city files or no GDAL's ogr2ogr")('through ogr2ogr', () => {
  /** The metres of each way by direction. */
  const lengths = ({ network }) => {
    const byWay = new Map();
    for (const { sourceId, direction, lengthM } of network.segments)
      byWay.set(`${sourceId} ${direction}`, (byWay.get(`${sourceId} ${direction}`) ?? 0) + lengthM);
    return [...byWay].map(([key, lengthM]) => `${key} ${Math.round(lengthM)}`).sort();
  };

  test.each(['krems.osm.gz', 'harrisburg.osm.pbf'])(
    '%s keeps its one-ways',
    async (name) => {
      const bytes = readFileSync(dataFile(`streets/${name}`));
      const source = file(name.endsWith('.gz') ? gunzipSync(bytes) : bytes);
      const direct = await importStreets(source);
      expect(direct.report.oneWaySegments).toBeGreaterThan(100);
      for (const [driver, extension] of [
        ['GeoJSON', 'geojson'],
        ['GPKG', 'gpkg'],
      ]) {
        const path = `${source}.${extension}`;
        execFileSync('ogr2ogr', ['-f', driver, path, source, 'lines'], { stdio: 'ignore' });
        expect(lengths(await importStreets(path))).toEqual(lengths(direct));
      }
    },
    120_000,
  );
});
