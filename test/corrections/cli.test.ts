import { useCurbline } from '../cli/curbline.js';
import { at, collection, line } from '../streets/support.js';

const curbline = useCurbline();
const square = (south) =>
  JSON.stringify(
    collection([
      south,
      ...['100,0 100,100', '100,100 0,100', '0,100 0,0'].map((p, id) => line(p, { id })),
    ]),
  );

test('inspect anchors corrections, and plan follows them into a redrawn file', () => {
  curbline.write('old.geojson', square(line('0,0 100,0', { id: 7 })));
  curbline.write('new.geojson', square(line('100,0 0,0', { id: 8 })));
  curbline.write('ids.csv', 'id\n7\n');
  const corrections = [{ ids: { layer: 'ids.csv' }, set: { direction: 'forward', name: 'South' } }];
  const flags = ['--import', JSON.stringify({ corrections }), '--save-import', 'import.json'];
  expect(curbline.json(['inspect', 'old.geojson', ...flags]).oneWaySegments).toBe(1);

  const { features } = curbline.json(['plan', 'new.geojson', '--import', '@import.json']);
  const south = features.filter(({ properties }) => properties.name === 'South');
  expect(south).toHaveLength(1);
  expect(south[0].geometry.coordinates[0][0]).toBeCloseTo(at(0, 0)[0], 6);
});
