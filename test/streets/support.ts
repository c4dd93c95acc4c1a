import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { importStreets } from '../../src/streets/import-streets.js';
import { readLayer } from '../../src/streets/read-layer.js';

const folder = mkdtempSync(join(tmpdir(), 'curbline-streets-'));
afterAll(() => rmSync(folder, { recursive: true }));
let fileCount = 0;

/** Writes text, bytes or JSON under a name that says nothing of the format. */
export function file(content) {
  const path = join(folder, `upload-${++fileCount}`);
  const isRaw = typeof content === 'string' || ArrayBuffer.isView(content);
  writeFileSync(path, isRaw ? content : JSON.stringify(content));
  return path;
}

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
export const load = (content, options = {}) => importStreets(file(content), options);
export const layer = (content, options = {}) => readLayer(file(content), options);
export const codes = ({ warnings }) => warnings.map(({ code }) => code);

export const zip = (files) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries<any>(files).map(([name, body]) => [name, new Uint8Array(Buffer.from(body))]),
      ),
    ),
  );

/** Metres east and north of a point on the equator. */
export const at = (x, y) => [10 + x / 111_319.49, y / 110_574.27];

/** `line('0,0 100,0')` is a street 100 m long. */
export const line = (points, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: {
    type: 'LineString',
    coordinates: points.split(' ').map((point) => at(...point.split(',').map(Number))),
  },
});

export const collection = (features) => ({ type: 'FeatureCollection', features });
export const streets = (features, options = {}) => load(collection(features), options);

/** Blocks of 100 m, with a line for each block. */
export function nodedGrid(side) {
  const features = [];
  for (let a = 0; a < 100 * side; a += 100) {
    for (let b = 0; b < 100 * (side - 1); b += 100)
      features.push(line(`${b},${a} ${b + 100},${a}`), line(`${a},${b} ${a},${b + 100}`));
  }
  return features;
}

export function expectSoundNetwork({ segments, junctionCount }) {
  const positions = new Map();
  const faults = segments.filter(({ id, from, to, coordinates, lengthM }, index) => {
    const ends = [
      [from, coordinates[0].join()],
      [to, coordinates.at(-1).join()],
    ];
    const isMisplaced = ends.some(([junction, position]) => {
      if (!positions.has(junction)) positions.set(junction, position);
      return positions.get(junction) !== position || !(junction >= 0 && junction < junctionCount);
    });
    return isMisplaced || id !== index || coordinates.length < 2 || !Number.isFinite(lengthM);
  });
  expect(faults).toEqual([]);
  expect(positions.size).toBe(junctionCount);
}

const ROWS = [
  ['007', 'Mühlenstraße', 'FT', '7 51, 7.001 51'],
  ['008', "Rue de l'Église", 'TF', '7.001 51.001, 7.001 51'],
  ['009', 'Oak & Elm', 'B', '7.001 51.001, 7 51.001, 7 51'],
];
const geoJson = JSON.parse(fixture('block.geojson').toString());
const placemark = ([
  id,
  name,
  oneway,
  points,
]) => `<Placemark><name>${name.replace('&', '&amp;')}</name>
  <description><![CDATA[<table><tr><td>seg_id</td><td>${id}</td></tr></table>]]></description>
  <ExtendedData><Data name="oneway"><value>${oneway}</value></Data></ExtendedData><MultiGeometry>
  <LineString><coordinates>${points
    .split(', ')
    .map((p) => `${p.replace(' ', ',')},0`)
    .join('\n')}</coordinates></LineString>
  </MultiGeometry></Placemark>`;

/** The streets of fixtures/block.geojson in each text format. */
export const BLOCK = {
  GeoJSON: JSON.stringify(geoJson),
  'GeoJSON lines': geoJson.features.map((feature) => `\x1e${JSON.stringify(feature)}\n`).join(''),
  'Esri JSON': JSON.stringify({
    spatialReference: { wkid: 4326 },
    features: geoJson.features.map(({ properties, geometry }) => ({
      attributes: properties,
      geometry: { paths: [geometry.coordinates.map((position) => [...position, 55, null])] },
    })),
  }),
  CSV: `seg_id,name,oneway,shape\n${ROWS.map((row) => `${row.slice(0, 3)},"LINESTRING (${row[3]})"\n`).join('')}`,
  KML: `<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>${ROWS.map(placemark).join('')}</Folder></kml>`,
};

/** Each sheet is its name and the XML of its rows. Style 1 shows five digits. */
export const workbook = (sheets) =>
  zip({
    'xl/workbook.xml': `<workbook><sheets>${Object.keys(sheets)
      .map((name) => `<sheet name="${name}" r:id="${name}"/>`)
      .join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${Object.keys(sheets)
      .map((name) => `<Relationship Id="${name}" Target="worksheets/${name}.xml"/>`)
      .join('')}</Relationships>`,
    'xl/sharedStrings.xml':
      '<sst><si><r><t>Segment </t></r><r><t>ID</t></r></si><si><t>0042</t></si></sst>',
    'xl/styles.xml':
      '<styleSheet><numFmt numFmtId="164" formatCode="00000"/><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      Object.entries(sheets).map(([name, rows]) => [
        `xl/worksheets/${name}.xml`,
        `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
      ]),
    ),
  });
