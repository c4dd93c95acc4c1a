import { Random } from '../../../src/common/random.js';
import { eulerOrientation } from '../../../src/solver/graph/euler-orientation.js';
import { eulerWalk } from '../../../src/solver/graph/euler-walk.js';
import { ShortestPaths } from '../../../src/solver/graph/shortest-paths.js';
import { strongComponents } from '../../../src/solver/graph/strong-components.js';

const range = (length) => Array.from({ length }, (_, at) => at);

function randomGraph(seed) {
  const random = new Random(seed);
  const nodeCount = 1 + random.below(9);
  const arcs = range(random.below(20));
  const [tail, head, cost] = [nodeCount, nodeCount, 9].map((limit) =>
    arcs.map(() => random.below(limit)),
  );
  const distance = range(nodeCount).map((from) =>
    range(nodeCount).map((to) => (from === to ? 0 : Infinity)),
  );
  for (const arc of arcs)
    distance[tail[arc]][head[arc]] = Math.min(distance[tail[arc]][head[arc]], cost[arc]);
  for (const via of range(nodeCount)) {
    for (const row of distance)
      for (const to of range(nodeCount)) row[to] = Math.min(row[to], row[via] + distance[via][to]);
  }
  return { nodeCount, tail, head, cost, distance };
}

test('one search object finds the distances from each node in turn', () => {
  for (const graph of range(200).map(randomGraph)) {
    const search = new ShortestPaths(graph, graph.cost);
    const found = range(graph.nodeCount).map((node) => [
      ...search.startFrom([node]).finish().distance,
    ]);
    expect(found).toEqual(graph.distance);
  }
});

test('nodes share a strong component exactly when each reaches the other', () => {
  for (const graph of range(200).map(randomGraph)) {
    const { componentOf } = strongComponents(graph);
    const { distance } = graph;
    expect(
      distance.map((row, from) => row.map((_, to) => componentOf[from] === componentOf[to])),
    ).toEqual(
      distance.map((row, from) => row.map((there, to) => there + distance[to][from] < Infinity)),
    );
  }
});

test('a scrambled closed walk of 200,000 steps is oriented and walked again', () => {
  const random = new Random(1);
  const nodeCount = 100_000;
  const stops = range(200_000).map(() => random.below(nodeCount));
  const edges = random.shuffle(stops.map((node, at) => random.shuffle([node, stops.at(at - 1)])));
  const isReversed = eulerOrientation({
    nodeCount,
    tail: edges.map(([from]) => from),
    head: edges.map(([, to]) => to),
  });
  const tail = edges.map((ends, edge) => ends[isReversed[edge]]);
  const head = edges.map((ends, edge) => ends[1 - isReversed[edge]]);

  const walk = eulerWalk(
    { nodeCount, tail, head },
    tail.map(() => 1),
    stops[0],
  );
  expect([walk.length, new Set(walk).size]).toEqual([edges.length, edges.length]);
  expect(walk.every((arc, at) => tail[arc] === head[walk.at(at - 1)])).toBe(true);
});
