import { fixture, layer, load } from './support.js';

test('nested columns become JSON text, and long integers keep their digits', async () => {
  const { features } = await layer(fixture('block.zstd.parquet'));
  expect(features[0].properties).toEqual({
    seg_id: '007',
    name: 'Mühlenstraße',
    oneway: 'FT',
    names: '{"primary":"Mühlenstraße"}',
    serial: '9007199254740993',
    version: 3,
    surveyed: '2024-05-06',
    speed_limits: '[{"max_speed":{"value":30,"unit":"km/h"},"between":[0,0.5],"when":null}]',
  });
});

test('lists of x and y are read in the declared system', async () => {
  const { report } = await load(fixture('utm.parquet'));
  expect([report.crs, report.bbox[0], report.bbox[1]]).toEqual(['EPSG:32632', 9, 0]);
});

test('a file without geometry is an id list', async () => {
  const list = await layer(fixture('ids.parquet'));
  expect(list).toMatchObject({ format: 'Parquet', kind: 'table', idField: 'seg_id' });
  expect(list.features.map(({ properties }) => properties.seg_id)).toEqual(['007', '008', '009']);
});
