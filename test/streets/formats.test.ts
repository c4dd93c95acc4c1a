import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import iconv from 'iconv-lite';
import { JsonSplitter } from '../../src/streets/formats/json-splitter.js';
import { parseWkt } from '../../src/streets/formats/wkt.js';
import {
  BLOCK_GML_MEMBERS,
  BLOCK_HEX_CSV,
  BLOCK_MIF,
  BLOCK_TOPOJSON,
  expectBlock,
  wfsReply,
} from './format-samples.js';
import { BLOCK, codes, collection, fixture, line, load, streets, zip } from './support.js';

const shapefile = unzipSync(new Uint8Array(fixture('block.shp.zip')));
const without = (name) =>
  zip(Object.fromEntries(Object.entries(shapefile).filter(([n]) => n !== name)));

describe('formats, told by content', () => {
  test.each([
    ...Object.entries(BLOCK),
    ['Shapefile', fixture('block.shp.zip')],
    ['GeoPackage', fixture('block.gpkg.gz')],
    ['File Geodatabase', fixture('block.gdb.zip')],
    ['FlatGeobuf', fixture('block.fgb')],
    ['GML', wfsReply(BLOCK_GML_MEMBERS)],
    ['TopoJSON', BLOCK_TOPOJSON],
    ['MapInfo TAB', fixture('block.tab.zip')],
    ['MapInfo MIF', zip(BLOCK_MIF)],
    ['SpatiaLite', fixture('block.sqlite.gz')],
    ['GeoParquet', fixture('block.snappy.parquet')],
    ['GeoParquet', fixture('block.gzip.parquet')],
    ['GeoParquet', fixture('block.zstd.parquet')],
    ['CSV', BLOCK_HEX_CSV],
  ])('%s', async (format, content) => {
    const result = await load(content);
    expect(result.report.format).toBe(format);
    expectBlock(result);
  });

  test.each([
    ['gzip', gzipSync(BLOCK.GeoJSON)],
    [
      'a KMZ with another inner name',
      zip({ 'files/icon.png': '\x89PNG\0\0\0\0', 'a.kml': BLOCK.KML }),
    ],
    [
      'a zip in a zip, with notes',
      zip({ 'info.txt': 'Hello', 'in.zip': fixture('block.shp.zip') }),
    ],
    [
      'a zip with broken metadata that uses GML',
      zip({ ...shapefile, 'iso.xml': '<a:Catalogue xmlns:gml="http://www.opengis.net/gml"><b>' }),
    ],
    ['hex WKB beside a list', zip({ 'a.csv': BLOCK_HEX_CSV, 'b.csv': 'id\n1\n'.repeat(999) })],
    ['a .tab that is a table', zip({ 'a.tab': BLOCK_HEX_CSV.replaceAll(',', '\t') })],
    ['a Shapefile with no .shx', without('block.shx')],
    ['a byte-order mark', `\ufeff${BLOCK.GeoJSON}`],
    ['UTF-16', iconv.encode(BLOCK.CSV, 'utf-16le', { addBOM: true })],
    ['Windows-1252', iconv.encode(BLOCK.CSV, 'windows-1252')],
    ['a title and CRLF', `Streets 2024\n\n${BLOCK.CSV}`.replaceAll('\n', '\r\n')],
    ['semicolons and bare WKT', BLOCK.CSV.replace(/,(?! )/g, ';').replaceAll('"', '')],
  ])('%s', async (_, content) => expectBlock(await load(content)));

  test('of several layers, the streets are read and the others named', async () => {
    const { report } = await load(fixture('block.gpkg.gz'));
    expect(report).toMatchObject({ layer: 'streets', layers: ['streets', 'pipes'] });
    expect(codes(report)).toContain('layer_guessed');
    expect((await load(fixture('block.gpkg.gz'), { layer: 'PIPES' })).report.segments).toBe(1);
    await expect(load(fixture('block.gpkg.gz'), { layer: 'x' })).rejects.toThrow(
      '"streets", "pipes"',
    );
  });

  test('features without a usable line are counted by reason', async () => {
    const odd = [
      null,
      { type: 'Point', coordinates: [10, 0] },
      { type: 'LineString', coordinates: [[10], 3] },
    ];
    const others = odd.map((geometry) => ({ type: 'Feature', geometry }));
    const { report } = await streets([line('0,0 100,0'), line('5,5 5,5'), ...others]);
    expect(report.features).toBe(5);
    expect(report.skipped.map(({ reason }) => reason)).toEqual([
      'zero_length',
      'no_geometry',
      'not_a_line',
      'invalid_geometry',
    ]);
  });

  test('a Shapefile is read before its copies in other formats', async () => {
    const copies = {
      ...BLOCK_MIF,
      'block.gml': wfsReply(BLOCK_GML_MEMBERS.replaceAll('a:road', 'a:block')),
    };
    expect((await load(zip({ ...copies, ...shapefile }))).report.format).toBe('Shapefile');
  });

  test('a download that hit the transfer limit is flagged', async () => {
    const { report } = await load({
      ...JSON.parse(BLOCK['Esri JSON']),
      exceededTransferLimit: true,
    });
    expect(codes(report)).toContain('file_incomplete');
  });

  test.each([
    ['', 'is empty'],
    [collection([]), 'no features'],
    [
      collection([{ type: 'Feature', geometry: { type: 'Point', coordinates: [1, 2] } }]),
      'holds points',
    ],
    ['id,name\n1,Oak', 'no geometry'],
    [BLOCK.GeoJSON.slice(0, -30), 'cut short'],
    [BLOCK.KML.slice(0, -9), 'cut short'],
    [fixture('block.shp.zip').subarray(0, 500), 'cut short'],
    [zip({ ...shapefile, 'block.shp': shapefile['block.shp'].subarray(0, 300) }), 'cut short'],
    [zip({ ...shapefile, 'block.dbf': shapefile['block.dbf'].subarray(0, 400) }), 'cut short'],
    [shapefile['block.shp'], 'zip it together'],
    ['<!DOCTYPE html><p>Not found', 'web page'],
  ])('refusal %#', async (content, message) => {
    await expect(load(content)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  });
});

describe('encodings', () => {
  const named = (name) => `name,wkt\n${name},"LINESTRING (7 51, 7.001 51)"\n`;
  const nameIn = async (bytes, options?) => (await load(bytes, options)).network.segments[0].name;

  test('a guess is reported, and the option overrides it', async () => {
    const bytes = iconv.encode(named('Łódzka'), 'windows-1250');
    expect(codes((await load(bytes)).report)).toContain('encoding_guessed');
    expect(await nameIn(bytes, { encoding: 'windows-1250' })).toBe('Łódzka');
    await expect(load(bytes, { encoding: 'polish' })).rejects.toThrow('unknown');
  });

  test('another script is detected', async () => {
    const name = 'Большая Никитская улица и Тверской бульвар возле старого театра';
    expect(await nameIn(iconv.encode(named(name), 'windows-1251'))).toBe(name);
  });

  test('one stray byte does not spoil UTF-8', async () => {
    const [before, after] = named('Église|').split('|');
    const bytes = Buffer.concat([Buffer.from(before), Buffer.of(0xff), Buffer.from(after)]);
    expect(await nameIn(bytes)).toBe('Église\ufffd');
  });

  test("a Shapefile's .cpg is followed, and the option before it", async () => {
    const bytes = zip({ ...shapefile, 'block.cpg': '1251' });
    expect(await nameIn(bytes)).toBe('MьhlenstraЯe');
    expect(await nameIn(bytes, { encoding: 'latin1' })).toBe('Mühlenstraße');
    expect(await nameIn(bytes, { encoding: 'win1252' })).toBe('Mühlenstraße');
  });
});

describe('coordinate systems', () => {
  const wkt = (points) => `wkt\n"LINESTRING (${points})"`;
  const utm = {
    type: 'LineString',
    coordinates: [
      [500000, 0],
      [500100, 0],
    ],
  };

  test.each([
    'EPSG:32632',
    'urn:ogc:def:crs:EPSG::32632',
    'http://www.opengis.net/def/crs/EPSG/0/32632',
  ])('a legacy crs of %s, after the features', async (name) => {
    const crs = { type: 'name', properties: { name } };
    const { report } = await load({ ...collection([{ type: 'Feature', geometry: utm }]), crs });
    expect([report.crs, report.bbox[0], report.bbox[1]]).toEqual(['EPSG:32632', 9, 0]);
  });

  test("Esri's own codes", async () => {
    const features = [
      {
        attributes: {},
        geometry: {
          paths: [
            [
              [0, 0],
              [111.32, 0],
            ],
          ],
        },
      },
    ];
    const { report } = await load({ spatialReference: { wkid: 102100 }, features });
    expect(report.bbox[2]).toBeCloseTo(0.001, 6);
  });

  test('the British grid gets its datum shift even without its code', async () => {
    const crs =
      'PROJCS["BNG",GEOGCS["OS",DATUM["OS",SPHEROID["Airy",6377563.396,299.3249646]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49],UNIT["Meter",1]]';
    const content = wkt('252521 660000, 252621 660000');
    expect((await load(content, { crs })).report.bbox[0]).toBeCloseTo(-4.3549, 4);
    const unknown = await load(content, { crs: crs.replace('400000', '400001') });
    expect(codes(unknown.report)).toContain('datum_unknown');
  });

  test('projected coordinates with no system ask for crs, which then places them', async () => {
    await expect(load(without('block.prj'))).rejects.toMatchObject({ code: 'crs_required' });
    expectBlock(await load(without('block.prj'), { crs: 25832 }));
  });

  test.each([
    ['34.01 -118.4, 34.02 -118.4', undefined, 'swapped'],
    ['0 0, 80 0', undefined, 'hundreds of kilometres'],
    ['7 51, 7.001 51', 'EPSG:25832', 'look like degrees'],
    ['7 51, 7.001 51', 'EPSG:1', 'unknown'],
  ])('%s in %s is refused', async (points, crs, message) => {
    await expect(load(wkt(points), { crs })).rejects.toThrow(message);
  });
});

test('JSON gives the same records wherever its chunks end', () => {
  const features = [{ a: 'x\\"],{', b: [1, { features: [2] }] }, { c: '\\' }, null];
  const text = JSON.stringify({ bbox: [1, 2], features, name: '"features":[' });
  for (let size = 1; size <= text.length; size++) {
    const seen = [];
    const splitter = new JsonSplitter({ item: (v) => seen.push(v), document: (v) => seen.push(v) });
    for (let at = 0; at < text.length; at += size) splitter.write(text.slice(at, at + size));
    splitter.end();
    expect(seen).toEqual([...features, { bbox: [1, 2], features: [], name: '"features":[' }]);
  }
});

test.each([
  [
    'linestring zm(1 2 3 4,5 6 7 8)',
    'LineString',
    [
      [1, 2],
      [5, 6],
    ],
  ],
  [
    'SRID=4326;MULTILINESTRING Z ((1 2 0, 3 4 0))',
    'MultiLineString',
    [
      [
        [1, 2],
        [3, 4],
      ],
    ],
  ],
  [
    'MULTICURVE (COMPOUNDCURVE ((0 0, 1 0), CIRCULARSTRING (1 0, 2 1)))',
    'MultiLineString',
    [
      [
        [0, 0],
        [1, 0],
        [1, 0],
        [2, 1],
      ],
    ],
  ],
  ['LINESTRING EMPTY', 'LineString', []],
  ['LINESTRING (1 2, 3 4', undefined, undefined],
])('WKT %s', (text, type, coordinates) => {
  expect(parseWkt(text).geometry).toEqual({ type, coordinates });
});
