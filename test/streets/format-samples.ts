import { unzipSync } from 'fflate';
import { fixture } from './support.js';

export const unzip = (name) => unzipSync(new Uint8Array(fixture(name)));
export const BLOCK_FEATURES = JSON.parse(fixture('block.geojson').toString()).features;

export function expectBlock({ network, report }) {
  expect(network.segments.map((s) => [s.sourceId, s.name, s.direction])).toEqual([
    ['007', 'Mühlenstraße', 'forward'],
    ['008', "Rue de l'Église", 'backward'],
    ['009', 'Oak & Elm', 'both'],
  ]);
  // GDAL gives 362.89 m.
  expect(report.lengthM).toBeCloseTo(362.9, 0);
  expect(report.bbox[0]).toBeCloseTo(7, 4);
  expect(report.bbox[1]).toBeCloseTo(51, 4);
  expect(report.reachableShare).toBe(1);
}

export const gmlMember = (geometry, properties = '', type = 'road') =>
  `<wfs:member><a:${type} gml:id="${type}.1">${properties}<a:geom>${geometry}</a:geom></a:${type}></wfs:member>`;

export const gmlLine = (positions, srsName = 'urn:ogc:def:crs:EPSG::4326') =>
  `<gml:LineString srsName="${srsName}"><gml:posList>${positions}</gml:posList></gml:LineString>`;

export const wfsReply = (members, attributes = '') =>
  `<?xml version="1.0"?><wfs:FeatureCollection xmlns:gml="http://www.opengis.net/gml/3.2" ${attributes}>${members}</wfs:FeatureCollection>`;

export const BLOCK_GML_MEMBERS = BLOCK_FEATURES.map(({ properties, geometry }) =>
  gmlMember(
    gmlLine(geometry.coordinates.map(([lon, lat]) => `${lat} ${lon}`).join(' ')),
    Object.entries<string>(properties)
      .map(([name, value]) => `<a:${name}>${value.replace('&', '&amp;')}</a:${name}>`)
      .join(''),
  ),
).join('');

/** Quantized, with the second street as a reversed arc and the third as two arcs. */
export const BLOCK_TOPOJSON = JSON.stringify({
  arcs: JSON.parse('[[[0,0],[1,0]], [[1,0],[0,1]], [[1,1],[-1,0]], [[0,1],[0,-1]]]'),
  transform: { scale: [0.001, 0.001], translate: [7, 51] },
  objects: {
    zones: { type: 'Polygon', arcs: [[0, 1, 2, 3]] },
    streets: {
      type: 'GeometryCollection',
      geometries: [[0], [-2], [2, 3]].map((arcs, at) => ({
        type: 'LineString',
        arcs,
        properties: BLOCK_FEATURES[at].properties,
      })),
    },
  },
  type: 'Topology',
});

export const BLOCK_MIF = {
  'block.mif': `Version 300
Charset "Neutral"
Delimiter ","
CoordSys Earth Projection 1, 104
Columns 3
  seg_id Char(9)
  name Char(40)
  oneway Char(2)
Data

Line 7 51 7.001 51
Line 7.001 51.001 7.001 51
Pline 3
7.001 51.001
7 51.001
7 51
`,
  'block.mid': BLOCK_FEATURES.map(
    ({ properties }) => `"${Object.values(properties).join('","')}"\n`,
  ).join(''),
};

/** As PostGIS prints a geometry column. */
export const BLOCK_HEX_CSV = `seg_id,name,oneway,geom
007,Mühlenstraße,FT,0102000020E6100000020000000000000000001C4000000000008049401B2FDD2406011C400000000000804940
008,Rue de l'Église,TF,0102000020E6100000020000001B2FDD2406011C40E3A59BC4208049401B2FDD2406011C400000000000804940
009,Oak & Elm,B,0102000020E6100000030000001B2FDD2406011C40E3A59BC4208049400000000000001C40E3A59BC4208049400000000000001C400000000000804940
`;
