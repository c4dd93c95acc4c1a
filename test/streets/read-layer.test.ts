import { BLOCK, codes, layer, workbook } from './support.js';

async function ids(content) {
  const { features, idField, kind } = await layer(content);
  expect(kind).toBe('table');
  return features.map(({ properties }) => properties[idField]);
}

describe('id lists', () => {
  test.each([
    'id\n007\n120\n',
    '007\r\n120',
    'Streets for Monday\n\nSegment ID\n007\n\n120\nTotal\n',
    'sep=;\nname;seg_id\nOak, North;007\nElm; 120 \n',
    'Street\tSEGMENT_ID\nOak\t="007"\nElm\t\'120\n',
    'Abschnitt\n007\n120\n',
    '["007", "120"]',
  ])('%j', async (text) => expect(await ids(text)).toEqual(['007', '120']));

  test.each([
    [['Oak_St_1', 'Elm_St_22']],
    [['{D5D8BAE7-389A}', '{1D94BA03-3B5E}']],
    [['O13V4M8MWQ8AV', 'O16C1VTMQMAAW', 'O1AB2CDEFGH3K']],
  ])('the first of %j is no heading', async (list) =>
    expect(await ids(list.join('\n'))).toEqual(list),
  );

  test('ids on one line', async () => {
    expect(await ids('007, 120, 33\n')).toEqual(['007', '120', '33']);
  });

  test('a workbook keeps the zeros of text and of a number format, past a cover sheet', async () => {
    const rows = ['t="s"><v>0</v>', 't="s"><v>1</v>', 's="1"><v>7</v>', '><v>1.2E+3</v>'];
    const book = workbook({
      Cover: '<row><c t="inlineStr"><is><t>Exported today</t></is></c></row>',
      Ids: rows.map((cell, at) => `<row><c r="B${at + 1}" ${cell}</c></row>`).join(''),
    });
    expect(await ids(book)).toEqual(['0042', '00007', '1200']);
  });

  test('ids that a spreadsheet rounded are flagged', async () => {
    expect(codes(await layer('id\n1.23E+11\n'))).toEqual(['ids_reformatted']);
  });

  test('a row with more cells than the header is refused', async () => {
    await expect(layer('name,id\nOak,1\nElm, North,2\nFir,3\n')).rejects.toThrow('row 2');
  });
});

describe('zones and lines', () => {
  const shell = [
    [0, 0],
    [0, 3],
    [3, 3],
    [3, 0],
    [0, 0],
  ];
  const hole = [
    [1, 1],
    [2, 1],
    [2, 2],
    [1, 1],
  ];
  const kmlRing = (ring) => `<LinearRing><coordinates>${ring.join(' ')}</coordinates></LinearRing>`;
  const wktRing = (ring) => `(${ring.map((position) => position.join(' '))})`;
  const osmWay = (id, ring) => ({
    type: 'way',
    id,
    nodes: ring.map(([x, y]) => 1 + 10 * x + y),
    geometry: ring.map(([lon, lat]) => ({ lon, lat })),
  });
  const members = [
    { type: 'way', ref: 1, role: 'outer' },
    { type: 'way', ref: 2, role: 'inner' },
  ];

  test.each([
    { features: [{ attributes: { name: 'A' }, geometry: { rings: [hole, shell] } }] },
    `name,wkt\nA,"POLYGON (${wktRing(shell)}, ${wktRing(hole)})"`,
    `<kml><Placemark><name>A</name><Polygon><outerBoundaryIs>${kmlRing(shell)}</outerBoundaryIs><innerBoundaryIs>${kmlRing(hole)}</innerBoundaryIs></Polygon></Placemark></kml>`,
    {
      elements: [
        osmWay(1, shell),
        osmWay(2, hole),
        { type: 'relation', id: 1, members, tags: { type: 'boundary', name: 'A' } },
      ],
    },
  ])('a zone with a hole %#', async (content) => {
    expect(await layer(content)).toMatchObject({
      kind: 'polygons',
      features: [
        { properties: { name: 'A' }, geometry: { type: 'Polygon', coordinates: [shell, hole] } },
      ],
    });
  });

  test('lines keep their attributes', async () => {
    expect(await layer(BLOCK.KML)).toMatchObject({ kind: 'lines', idField: 'seg_id' });
  });

  test('a GPX track is a line, and its waypoints are not', async () => {
    const gpx = `<gpx><wpt lon="5" lat="5"/><trk><name>Route 4</name><trkseg>
      <trkpt lon="1" lat="2"><name>x</name></trkpt><trkpt lon="1.001" lat="2"/></trkseg></trk></gpx>`;
    expect((await layer(gpx)).features).toEqual([
      {
        type: 'Feature',
        properties: { name: 'Route 4' },
        geometry: {
          type: 'LineString',
          coordinates: [
            [1, 2],
            [1.001, 2],
          ],
        },
      },
    ]);
  });
});
