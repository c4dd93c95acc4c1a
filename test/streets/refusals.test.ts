import { gzipSync } from 'node:zlib';
import { unzip } from './format-samples.js';
import { layer, load, zip } from './support.js';

const bytes = (start) => Buffer.from(start.padEnd(600, '\0'), 'latin1');
const compound = (stream) =>
  Buffer.concat([bytes('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'), Buffer.from(stream, 'utf16le')]);
const { 'block.shp': shp, ...sidecars } = unzip('block.shp.zip');
const DXF = '999\r\nA drawing\r\n  0\r\nSECTION\r\n  2\r\nHEADER\r\n';

test.each([
  ['a DXF drawing', DXF],
  ['"plan.dxf" is a DXF drawing', zip({ 'plan.dxf': DXF, 'readme.txt': 'Hello' })],
  ['a DWG drawing', bytes('AC1032')],
  ['a PDF', '%PDF-1.7\n'],
  ['GeoTIFF', bytes('II*\0')],
  ['GeoTIFF', zip({ 'a.tif': bytes('MM\0*'), 'a.tfw': '1\n0\n0\n-1\n5\n5\n' })],
  ['a PNG image', bytes('\x89PNG\r\n')],
  ['a JPEG image', bytes('\xff\xd8\xff\xe0')],
  ['an SVG image', '<svg/>'],
  ['a 7z archive', bytes("7z\xbc\xaf'\x1c")],
  ['a RAR archive', bytes('Rar!\x1a\x07')],
  ['bzip2', bytes('BZh91AY&SY')],
  ['an xz archive', bytes('\xfd7zXZ')],
  ['a tar archive', gzipSync(bytes(`${'a.shp'.padEnd(257, '\0')}ustar`))],
  ['personal geodatabase', bytes('\0\x01\0\0Standard Jet DB')],
  ['o5m', bytes('\xff\xe0\x04o5m2')],
  ['MBTiles', unzip('rasters.zip')['tiles.mbtiles']],
  ['GeoPackage of raster', unzip('rasters.zip')['raster.gpkg']],
  ['PMTiles', bytes('PMTiles\x03')],
  ['QGIS project', "<!DOCTYPE qgis PUBLIC 'qgis.dtd' 'SYSTEM'><qgis/>"],
  ['QGIS project', zip({ 'a.qgs': '<qgis/>', 'x_styles.db': bytes('SQLite format 3') })],
  ['QGIS project, layer', '<!DOCTYPE qgis-layer-definition><qlr/>'],
  ['ArcGIS project or layer', '{\n  "type" : "CIMLayerDocument"\n}'],
  ['ArcGIS project or layer', zip({ 'GISProject.json': '{}' })],
  ['ArcGIS project or layer', compound('Mx Document')],
  ['(xls)', compound('Workbook')],
  ['ods', zip({ mimetype: 'application/vnd.oasis.opendocument', 'content.xml': '<a/>' })],
  ['a web page', '<!-- Sign in --><html lang="en">'],
  [
    'error report ("Unknown type roads")',
    '<ows:ExceptionReport><ows:Exception><ows:ExceptionText>\n Unknown type roads</ows:ExceptionText>',
  ],
  [
    'error report ("No such layer")',
    '<ServiceExceptionReport><ServiceException code="x"><![CDATA[No such layer]]>',
  ],
  ['error report ("Bad bbox")', { code: 'InvalidParameterValue', description: 'Bad bbox' }],
  ['error report ("Not Found")', { title: 'Not Found', status: 404 }],
  ['list of its layers', '<wfs:WFS_Capabilities xmlns:gml="http://www.opengis.net/gml"/>'],
  ['description of its layers', { currentVersion: 11.1, name: 'Roads', fields: [] }],
  ['a schema', '<xs:schema xmlns:gml="http://www.opengis.net/gml"/>'],
  ['a lone .shp', shp],
  ['(.shx)', sidecars['block.shx']],
  ['a dBase table', sidecars['block.dbf']],
  ['(.prj)', sidecars['block.prj']],
  ['"block.dbf" is a dBase table', zip(sidecars)],
  ['(.map)', unzip('block.tab.zip')['block.map']],
])('%s is named, with a way out (%#)', async (what, content) => {
  const { code, message } = await load(content).catch((error) => error);
  expect(code).toBe('unsupported_format');
  expect(message).toContain(what);
  expect(message).toMatch(/^The file is .+; .+\.$/);
  expect(message).not.toContain('damaged');
});

test.each([
  'PARENT_ID\n1\n2',
  'BM100\nBM101',
  '999\n0\n12',
  '{"code": "A", "description": "Oak"}\n{"code": "B", "description": "Elm"}',
])('the list %j is not taken for another format', async (content) => {
  expect((await layer(content)).kind).toBe('table');
});
