import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describeIf } from '../support/shared-data.js';
import { BLOCK_GML_MEMBERS, expectBlock, gmlLine, gmlMember, wfsReply } from './format-samples.js';
import { BLOCK, codes, file, layer, load, zip } from './support.js';

const featureOf = async (geometry, properties?) =>
  (await layer(wfsReply(gmlMember(geometry, properties)))).features[0];
const list = (positions) => `<gml:posList>${positions}</gml:posList>`;
const POINT = '<gml:Point><gml:pos>51 7</gml:pos></gml:Point>';

const hasGdal = spawnSync('ogr2ogr', ['--version']).status === 0;
describeIf(hasGdal, 'GDAL is not installed')("ogr2ogr's GML", () => {
  test.each([
    ['GML2', 'EPSG:4326'],
    ['GML3', 'EPSG:31466'],
    ['GML3.2', 'EPSG:4326'],
  ])('%s in %s, with and without its schema', async (format, crs) => {
    const stem = file('');
    const flags = ['-f', 'GML', '-dsco', `FORMAT=${format}`, '-t_srs', crs, '-nln', 'streets'];
    spawnSync('ogr2ogr', [...flags, `${stem}.gml`, file(BLOCK.GeoJSON)]);
    const [gml, xsd] = ['gml', 'xsd'].map((extension) => readFileSync(`${stem}.${extension}`));
    expectBlock(await load(gml));
    expectBlock(await load(zip({ 'a.gml': gml, 'a.xsd': xsd, 'a.gfs': '<GMLFeatureClassList/>' })));
  });
});

test.each([
  ['EPSG:4326', '7 51 7.001 51'],
  ['http://www.opengis.net/gml/srs/epsg.xml#4326', '7 51 7.001 51'],
  ['urn:ogc:def:crs:OGC:1.3:CRS84', '7 51 7.001 51'],
  ['urn:x-ogc:def:crs:EPSG:6.9:4326', '51 7 51 7.001'],
  ['http://www.opengis.net/def/crs/EPSG/0/4258', '51 7 51 7.001'],
  ['urn:ogc:def:crs:EPSG::4979', '51 7 90 51 7.001 90'],
  ['urn:ogc:def:crs:EPSG::25832', '359667 5651729 359767 5651729'],
  ['urn:adv:crs:ETRS89_UTM32', '359667 5651729 359767 5651729'],
  ['urn:ogc:def:crs:EPSG::31466', '5652123 2570239 5652123 2570339'],
])('the order of axes in %s', async (srsName, positions) => {
  const { geometry } = await featureOf(gmlLine(positions, srsName));
  expect(geometry.coordinates).toHaveLength(2);
  expect(geometry.coordinates[0]).toEqual([expect.closeTo(7, 4), expect.closeTo(51, 4)]);
});

test("a geometry with no srsName has that of the collection's box", async () => {
  const box = '<wfs:boundedBy><gml:Envelope srsName="urn:ogc:def:crs:EPSG::4326"/></wfs:boundedBy>';
  expectBlock(await load(wfsReply(box + BLOCK_GML_MEMBERS.replace(/ srsName="[^"]*"/g, ''))));
});

test('features in several systems are refused', async () => {
  const other = gmlMember(gmlLine('0 0 100 0', 'EPSG:3857'));
  await expect(load(wfsReply(BLOCK_GML_MEMBERS + other))).rejects.toThrow('several coordinate');
});

test.each([
  [
    '<LineString><coordinates cs=";" decimal=",">1,5;2 3;4</coordinates></LineString>',
    '[[1.5,2],[3,4]]',
  ],
  [
    '<LineString><coord><X>1</X><Y>2</Y></coord><coord><X>3</X><Y>4</Y></coord></LineString>',
    '[[1,2],[3,4]]',
  ],
  [`<LineString srsDimension="3">${list('1 2 9 3 4 9')}</LineString>`, '[[1,2],[3,4]]'],
  [
    `<OrientableCurve orientation="-"><baseCurve><Curve><segments><LineStringSegment>${list('1 2 3 4')}</LineStringSegment></segments></Curve></baseCurve></OrientableCurve>`,
    '[[3,4],[1,2]]',
  ],
  [
    `<MultiSurface><surfaceMember><Polygon><exterior><LinearRing>${list('0 0 4 0 0 4 0 0')}</LinearRing></exterior><interior><LinearRing>${list('1 1 2 1 1 2 1 1')}</LinearRing></interior></Polygon></surfaceMember></MultiSurface>`,
    '[[[0,0],[4,0],[0,4],[0,0]],[[1,1],[2,1],[1,2],[1,1]]]',
  ],
])('%s', async (geometry, coordinates) => {
  expect((await featureOf(geometry)).geometry.coordinates).toEqual(JSON.parse(coordinates));
});

test.each([
  ['Arc', 290.6],
  ['Circle', 581.2],
])('an %s is followed', async (name, lengthM) => {
  const segment = `<gml:${name}>${list('10 50 10.001 50.001 10.002 50')}</gml:${name}>`;
  const curve = `<gml:Curve><gml:segments>${segment}</gml:segments></gml:Curve>`;
  expect((await load(wfsReply(gmlMember(curve)))).report.lengthM).toBeCloseTo(lengthM, 0);
});

test('attributes keep their codes, links and nested values', async () => {
  const { properties, geometry } = await featureOf(
    gmlLine('51 7 51 7.001'),
    `<a:code>007</a:code><a:route>12.10</a:route><a:lanes>2</a:lanes><a:width uom="m">6.500000</a:width>
     <a:note xsi:nil="true"/><a:ward>A</a:ward><a:ward>B</a:ward><a:label>${POINT}</a:label>
     <a:direction xlink:href="http://example.org/codelist/LinkDirectionValue/inDirection"/>
     <a:name><a:GeographicalName><a:text>Oak</a:text></a:GeographicalName></a:name>`,
  );
  expect(geometry.type).toBe('LineString');
  expect(properties).toEqual({
    code: '007',
    route: '12.10',
    lanes: 2,
    width: 6.5,
    width_uom: 'm',
    note: null,
    ward: '["A","B"]',
    direction: 'inDirection',
    'name.text': 'Oak',
  });
});

test('each type of feature is a layer, and a broken line is counted', async () => {
  const others = gmlMember(POINT, '', 'LeafCollection') + gmlMember(gmlLine('51 7 51'));
  const { report } = await load(wfsReply(BLOCK_GML_MEMBERS + others, 'numberMatched="5"'));
  expect(report).toMatchObject({ layer: 'road', layers: ['road', 'LeafCollection'], segments: 3 });
  expect(report.skipped).toMatchObject([{ reason: 'invalid_geometry', features: 1 }]);
  expect(codes(report)).not.toContain('file_incomplete');
});

test('gml:id is the id of a street that has no other', async () => {
  const { network } = await load(wfsReply(gmlMember(gmlLine('51 7 51 7.001'))));
  expect(network.segments[0].sourceId).toBe('road.1');
});

test('a declared encoding is followed', async () => {
  const text = wfsReply(BLOCK_GML_MEMBERS).replace('?>', ' encoding="ISO-8859-1"?>');
  expectBlock(await load(iconv.encode(text, 'latin1')));
});
