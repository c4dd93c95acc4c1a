import { at, load } from './support.js';

//       4   6
//       |   |
//   1 - 2 - 3 - 7
//       |
//       5
const PLACES = {
  1: [0, 0],
  2: [100, 0],
  3: [200, 0],
  4: [100, 100],
  5: [100, -100],
  6: [200, 100],
  7: [300, 0],
};
export const NODES = Object.entries(PLACES).map(([id, [x, y]]) => {
  const [lon, lat] = at(x, y);
  return { type: 'node', id: Number(id), lon, lat };
});
/** Way 123 runs through the nodes 1, 2 and 3. */
export const way = (id, tags = {}) => ({
  type: 'way',
  id,
  nodes: [...String(id)].map(Number),
  tags: { highway: 'residential', ...tags },
});
export const osm = (elements, options?) => load({ elements: [...NODES, ...elements] }, options);
