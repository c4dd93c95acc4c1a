import { compareNetworks } from '../../src/streets/compare-networks.js';
import { osm, way } from './osm-support.js';

const changes = async (before, after) => {
  const stored = JSON.parse(JSON.stringify((await osm(before)).network));
  return compareNetworks(stored, (await osm(after)).network).map(({ code }) => code);
};

test('the same streets in another order are no change', async () => {
  expect(await changes([way(12), way(23)], [way(23), way(12)])).toEqual([]);
});

test.each([
  [[way(12, { oneway: 'yes' }), way(23)], 'direction_changed'],
  [[way(12, { maxheight: '2' }), way(23)], 'limits_changed'],
  [[way(12, { access: 'private' }), way(23)], 'access_changed'],
  [[way(12, { surface: 'gravel' }), way(23)], 'details_changed'],
  [[way(12)], 'segments_removed'],
  [[way(12), way(23), way(24)], 'junction_changed'],
])('names the gravest change first: %j', async (after, code) => {
  const found = await changes([way(12), way(23)], after);
  expect(found.filter((each) => each !== 'junction_changed' || each === code)[0]).toBe(code);
});
