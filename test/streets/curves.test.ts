import { esriGeometry } from '../../src/streets/formats/esri-json.js';
import { parseHexWkb } from '../../src/streets/formats/wkb.js';
import { parseWkt } from '../../src/streets/formats/wkt.js';
import { cleanGeometry, pathsOf } from '../../src/streets/geometry/geojson.js';
import { layer, load } from './support.js';

const lengthOf = (geometry) =>
  pathsOf(cleanGeometry(geometry))
    .flatMap((path) =>
      path.slice(1).map(([x, y], at) => Math.hypot(x - path[at][0], y - path[at][1])),
    )
    .reduce((sum, length) => sum + length, 0);
const { PI } = Math;

test.each([
  ['CIRCULARSTRING (0 0, 1 1, 2 0)', 'LineString', PI],
  ['CIRCULARSTRING Z (0 0 5, 1 -1 5, 2 0 5, 3 1 5, 4 0 5)', 'LineString', 2 * PI],
  ['CIRCULARSTRING (1 0, -1 0, 0 -1)', 'LineString', 1.5 * PI],
  ['CIRCULARSTRING (0 0, 2 0, 0 0)', 'LineString', 2 * PI],
  ['CIRCULARSTRING (0 0, 1 0, 3 0)', 'LineString', 3],
  ['CIRCULARSTRING (500000 5600000, 500001 5600001, 500002 5600000)', 'LineString', PI],
  ['COMPOUNDCURVE ((-1 0, 0 0), CIRCULARSTRING (0 0, 1 1, 2 0))', 'LineString', 1 + PI],
  ['MULTICURVE ((5 5, 5 6), CIRCULARSTRING (0 0, 1 1, 2 0))', 'MultiLineString', 1 + PI],
  ['CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 1, 2 0), (2 0, 0 0)))', 'Polygon', 2 + PI],
  ['MULTISURFACE (CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0)))', 'MultiPolygon', 2 * PI],
])('%s', (text, type, length) => {
  const { geometry } = parseWkt(text);
  expect(geometry).toMatchObject({ type });
  expect(lengthOf(geometry)).toBeCloseTo(length, 2);
});

test.each([
  ['{"c": [[2, 0], [1, 1]]}', PI],
  ['{"a": [[1, 1], [1, 0], 1, 1]}', PI / 2],
  ['{"a": [[1, 1], [1, 0], 0, 0]}', 1.5 * PI],
  // Half of an ellipse with the half-axes 2 and 1.
  [`{"a": [[0, 4], [0, 2], 0, 1, ${PI / 2}, 2, 0.5]}`, 4.844],
  ['{"b": [[1, 0], [0, 1], [1, 1]]}', 1.996],
])("Esri's curve %s", (curve, length) => {
  const geometry = esriGeometry({ curvePaths: [[[0, 0], JSON.parse(curve)]] });
  expect(lengthOf(geometry)).toBeCloseTo(length, 2);
});

describe('hex WKB', () => {
  // Doubles, with the low byte first.
  const HUNDRED = '0000000000005940';
  const [ZERO, ONE, TWO] = ['0000000000000000', '000000000000F03F', '0000000000000040'];

  test.each([
    ['big-endian', '000000000200000002' + '0'.repeat(32) + '4000000000000000' + ZERO, 2],
    ['ISO with Z', `0x01EA03000002000000${ZERO}${ZERO}${ONE}${TWO}${ZERO}${ONE}`, 2],
    ['EWKB with Z and M', `\\x01020000C002000000${ZERO.repeat(4)}${TWO}${ZERO.repeat(3)}`, 2],
    [
      'an arc in a multicurve',
      `010B00000001000000010800000003000000${ZERO}${ZERO}${ONE}${ONE}${TWO}${ZERO}`,
      PI,
    ],
  ])('%s', (_, text, length) => {
    expect(lengthOf(parseHexWkb(text).geometry)).toBeCloseTo(length, 2);
  });

  test('its SRID places it, a centroid is passed over, and a cut cell is counted', async () => {
    const centroid = `0101000000${ONE}${ONE}`;
    const line = `0102000020110F000002000000${ZERO}${ZERO}${HUNDRED}${ZERO}`;
    const { report } = await load(`c,geom\n${centroid},${line}\n${centroid},${line.slice(0, -2)}`);
    expect(report).toMatchObject({ crs: 'EPSG:3857', lengthM: 100 });
    expect(report.skipped).toMatchObject([{ reason: 'invalid_geometry', features: 1 }]);
  });

  test('long hex ids are no geometry', async () => {
    expect((await layer(`id\n01${'9f'.repeat(31)}`)).kind).toBe('table');
  });
});
