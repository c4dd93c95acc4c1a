import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gunzipSync, gzipSync } from 'node:zlib';
import { jest } from '@jest/globals';
import { unzipSync } from 'fflate';
import { osmPbf } from '../../bench/support/osm-pbf.mjs';
import { Random } from '../../src/common/random.js';
import { LIMITS } from '../../src/streets/limits.js';
import {
  BLOCK_GML_MEMBERS,
  BLOCK_HEX_CSV,
  BLOCK_MIF,
  BLOCK_TOPOJSON,
  gmlMember,
  unzip,
  wfsReply,
} from './format-samples.js';
import {
  BLOCK,
  collection,
  expectSoundNetwork,
  file,
  fixture,
  layer,
  line,
  load,
  nodedGrid,
  streets,
  workbook,
  zip,
} from './support.js';

const NODES = [1, 2, 3].map((id) => ({ type: 'node', id, lon: 7 + id / 1000, lat: 51 }));
const WAYS = [1, 2].map((id) => ({
  type: 'way',
  id,
  nodes: [id, id + 1],
  tags: { highway: 'road' },
}));

describe('limits', () => {
  afterEach(() => jest.restoreAllMocks());

  test.each([
    ['fileBytes', 100, BLOCK.GeoJSON],
    ['unpackedBytes', 100, gzipSync(BLOCK.GeoJSON)],
    ['unpackedBytes', 100, zip({ a: BLOCK.GeoJSON })],
    ['unpackedBytes', 20, osmPbf(NODES, WAYS)],
    ['unpackedBytes', 20, fixture('block.zstd.parquet')],
    ['features', 2, fixture('block.snappy.parquet')],
    ['vertices', 3, BLOCK_TOPOJSON],
    ['vertices', 20, 'wkt\n"CIRCULARSTRING (7 51, 8 52, 9 51)"'],
    ['archiveEntries', 3, fixture('block.shp.zip')],
    ['recordBytes', 100, `{"name": "${'x'.repeat(200)}`],
    ['features', 2, BLOCK.CSV],
    ['vertices', 6, BLOCK.KML],
    ['segments', 11, collection(nodedGrid(3))],
    ['segments', 3, collection([line('0,5 9,5'), line('5,0 5,9')])],
    ['osmNodes', 2, { elements: [...NODES, ...WAYS] }],
  ])('%s of %d', async (limit, value, content) => {
    jest.replaceProperty(LIMITS, limit, value);
    await expect(load(content)).rejects.toThrow(`limit of ${value} `);
  });

  test.each([
    ['JSON', '['.repeat(100_000)],
    ['XML', `<kml>${'<Folder>'.repeat(100_000)}`],
    ['WKT', `wkt\n${'GEOMETRYCOLLECTION('.repeat(1000)}`],
    ['WKB', `wkb\n${'010700000001000000'.repeat(1000)}`],
    ['archives', gzipSync(zip({ a: zip({ b: gzipSync(BLOCK.CSV) }) }))],
  ])('deeply nested %s', async (_, content) => {
    await expect(load(content)).rejects.toMatchObject({ code: 'limit_exceeded' });
  });

  test('a compression bomb is refused long before its end', async () => {
    const blanks = gzipSync(Buffer.alloc(2 ** 24, ' '));
    const bomb = Buffer.concat([gzipSync(BLOCK.GeoJSON.slice(0, -2)), ...Array(600).fill(blanks)]);
    await expect(load(bomb)).rejects.toMatchObject({ code: 'limit_exceeded' });
  });

  test('a heap of lines is refused rather than compared pair by pair', async () => {
    const star = Array.from({ length: 4000 }, (_, at) =>
      line(`0,0 ${1000 + 5 * at},${21_000 - 5 * at}`),
    );
    await expect(streets(star)).rejects.toThrow('on top of each other');
  });
});

test('no file makes the import read another file or address', async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests)));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `http://127.0.0.1:${(server.address() as any).port}/a`;
  const projection = file('+proj=utm +zone=32');
  const projected = collection([
    {
      type: 'LineString',
      coordinates: [
        [5e5, 0],
        [500_100, 0],
      ],
    },
  ]);
  const shapefile = unzipSync(new Uint8Array(fixture('block.shp.zip')));
  try {
    for (const [data, crs] of [
      [file(BLOCK.GeoJSON), projection],
      [address, address],
    ]) {
      const vrt = `<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>${data}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>`;
      const attempts = [
        () => load(vrt),
        () => load(zip({ ...shapefile, 'block.shp': vrt })),
        () => load(zip({ ...shapefile, 'block.prj': crs })),
        () => load(zip({ '../escape.geojson': BLOCK.GeoJSON })),
        () =>
          load(`<!DOCTYPE kml [<!ENTITY x SYSTEM "${data}">]>${BLOCK.KML.replace('Oak', '&x;')}`),
        () => load(`<kml><NetworkLink><Link><href>${data}</href></Link></NetworkLink></kml>`),
        () =>
          load(wfsReply(`<wfs:member xlink:href="${data}"/>`, `xsi:schemaLocation="a ${data}"`)),
        () =>
          load(wfsReply(gmlMember(`<gml:Curve><gml:segments xlink:href="${data}"/></gml:Curve>`))),
        () => load(wfsReply(BLOCK_GML_MEMBERS.replaceAll('urn:ogc:def:crs:EPSG::4326', crs))),
        () =>
          load(
            zip({ 'a.tab': `!table\n!version 100\nOpen Table "${data}" Hide\nCreate View a As\n` }),
          ),
        () => load({ ...projected, crs: { type: 'link', properties: { href: crs } } }),
        () => load(projected, { crs }),
        () => load(projected, { crs: `+init=${crs}:1` }),
      ];
      for (const attempt of attempts)
        await expect(attempt()).rejects.toMatchObject({ name: 'InputError' });
    }
    expect(requests).toBe(0);
  } finally {
    server.close();
  }
});

test("a database's virtual table does not read the Shapefile that it names", async () => {
  const stem = file('');
  for (const [name, bytes] of Object.entries(unzip('block.shp.zip')))
    writeFileSync(name.replace('block', stem), bytes);
  // The fixture has 200 zeros in place of the path.
  const blank = `${'0'.repeat(200)}', UTF-8`;
  const database = gunzipSync(fixture('block.sqlite.gz'));
  database.write(`${stem}', CP1252`.padEnd(blank.length), database.indexOf(blank));
  expect((await load(database)).report.layer).toBe('streets');
  await expect(load(database, { layer: 'linked' })).rejects.toMatchObject({ code: 'empty_file' });
});

describe('truncated and mutated files give a sound network or a plain refusal', () => {
  const ROUNDS = Number(process.env.CURBLINE_FUZZ_ROUNDS ?? 60);
  const TOKENS = ['null', '[]', '{}', '-1', '1e999', '""', '"__proto__"', 'true', '0'];

  function mutate(content, random) {
    const bytes = Buffer.from(content);
    const at = random.below(bytes.length);
    const end = at + random.below(20);
    switch (random.below(5)) {
      case 0:
        return bytes.subarray(0, at);
      case 1:
        return Buffer.concat([bytes.subarray(0, at), bytes.subarray(end)]);
      case 2:
        return Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)]);
      case 3: {
        const swap = (value) => (random.below(15) === 0 ? random.pick(TOKENS) : value);
        return Buffer.from(
          bytes.toString('latin1').replace(/"[^"]*"(?!:)|[\d.]+/g, swap),
          'latin1',
        );
      }
      default:
        bytes[at] = random.below(256);
        return bytes;
    }
  }

  const whole = (content) => (random) => mutate(content, random);
  const oneMember = (archive) => (random) => {
    const members = unzipSync(new Uint8Array(archive));
    const name = random.pick(Object.keys(members));
    return zip({ ...members, [name]: mutate(members[name], random) });
  };
  const members = [
    ['way', 1, 'from'],
    ['node', 2, 'via'],
    ['way', 2, 'to'],
  ].map(([type, ref, role]) => ({ type, ref, role }));
  const relation = {
    type: 'relation',
    id: 1,
    members,
    tags: { type: 'restriction', restriction: 'no_u_turn' },
  };

  test.each([
    ...Object.entries(BLOCK).map(([format, text]) => [format, whole(text)]),
    ['Overpass JSON', whole(JSON.stringify({ elements: [...NODES, ...WAYS, relation] }))],
    [
      'OSM XML',
      whole(
        '<osm><node id="1" lon="7" lat="51"/><node id="2" lon="7.001" lat="51"/><way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="road"/></way></osm>',
      ),
    ],
    ['PBF frames', whole(osmPbf(NODES, WAYS))],
    [
      'PBF blocks',
      (random) => osmPbf(NODES, WAYS, (block) => (random.below(2) ? mutate(block, random) : block)),
    ],
    [
      'GPX',
      whole(
        '<gpx><trk><trkseg><trkpt lon="7" lat="51"/><trkpt lon="7.001" lat="51"/></trkseg></trk></gpx>',
      ),
    ],
    ['gzip', whole(gzipSync(BLOCK.CSV))],
    ['zip', whole(zip({ 'a.kml': BLOCK.KML }))],
    [
      'xlsx',
      oneMember(
        workbook({ A: '<row><c r="A1" t="s"><v>0</v></c></row><row><c s="1"><v>7</v></c></row>' }),
      ),
    ],
    ['Shapefile', oneMember(fixture('block.shp.zip'))],
    ['GML', whole(wfsReply(BLOCK_GML_MEMBERS))],
    ['TopoJSON', whole(BLOCK_TOPOJSON)],
    ['hex WKB', whole(BLOCK_HEX_CSV)],
    ['GeoParquet', whole(fixture('block.snappy.parquet'))],
    ['MapInfo MIF', oneMember(zip(BLOCK_MIF))],
    ['MapInfo TAB', oneMember(fixture('block.tab.zip'))],
  ])('%s', async (_, damage) => {
    let refusals = 0;
    for (let seed = 0; seed < ROUNDS; seed++) {
      const content = damage(new Random(seed));
      try {
        if (seed % 4 === 0) await layer(content);
        else expectSoundNetwork((await load(content)).network);
      } catch (error) {
        if (error.name !== 'InputError')
          throw new Error(`Seed ${seed}: ${error.stack ?? error}`, { cause: error });
        expect(error.message).toMatch(/^[^\n]+\.$/);
        refusals++;
      }
    }
    expect(refusals).toBeGreaterThan(0);
  });
});
