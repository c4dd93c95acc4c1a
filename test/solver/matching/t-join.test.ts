import { Random } from '../../../src/common/random.js';
import { minimumTJoin } from '../../../src/solver/matching/t-join.js';

function graphOf(nodeCount, edges) {
  const column = (at) => edges.map((edge) => edge[at]);
  return { nodeCount, tail: column(0), head: column(1), cost: column(2) };
}

function oddNodesOf(graph, edges) {
  const odd = new Uint8Array(graph.nodeCount);
  for (const edge of edges) {
    odd[graph.tail[edge]] ^= 1;
    odd[graph.head[edge]] ^= 1;
  }
  return odd;
}

/** The cheapest edge set for every pattern of odd nodes, built up edge by edge. */
function bruteForceCost({ nodeCount, tail, head, cost }, odd) {
  let best = new Float64Array(2 ** nodeCount).fill(Infinity, 1);
  tail.forEach((from, edge) => {
    const flip = (1 << from) ^ (1 << head[edge]);
    const without = best;
    best = without.map((sum, pattern) => Math.min(sum, without[pattern ^ flip] + cost[edge]));
  });
  return best[odd.reduce((pattern, bit, node) => pattern | (bit << node), 0)];
}

/** By weak duality, a join without any of these faults is a cheapest one. */
function faultOf(graph, odd, { edges, cost, moats: { width, parent, innermost } }) {
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  if (new Set(edges).size < edges.length) return 'an edge is used twice';
  if (oddNodesOf(graph, edges).some((bit, node) => bit !== odd[node])) return 'not a T-join';
  if (sum(edges.map((edge) => graph.cost[edge])) !== cost) return 'the cost is misreported';
  if (sum(width) !== cost) return 'the moats do not add up to the cost';
  if (!width.every((value) => value > 0 && Number.isInteger(2 * value))) return 'a bad width';
  if (parent.some((outer, set) => outer >= set)) return 'a set comes before its parent';

  const parity = new Uint8Array(width.length);
  odd.forEach((bit, node) => innermost[node] >= 0 && (parity[innermost[node]] ^= bit));
  for (let set = width.length - 1; set >= 0; set--) {
    if (!parity[set]) return 'a set is even';
    if (parent[set] >= 0) parity[parent[set]] ^= 1;
  }
  for (let edge = 0; edge < graph.tail.length; edge++) {
    let crossed = 0;
    for (let a = innermost[graph.tail[edge]], b = innermost[graph.head[edge]]; a !== b;) {
      if (a < b) [a, b] = [b, a];
      crossed += width[a];
      a = parent[a];
    }
    if (crossed > graph.cost[edge]) return 'an edge costs less than its moats';
  }
  return null;
}

function gridOf(side, random, maxCost) {
  const edges = [];
  for (let node = 0; node < side * side; node++) {
    for (const step of [1, side, side + 1]) {
      if (node + step < side * side && random.next() < 0.6)
        edges.push([node, node + step, random.below(maxCost + 1)]);
    }
  }
  return graphOf(side * side, edges);
}

describe('minimumTJoin', () => {
  it('passes over the nearest pair when that leaves a dear one', () => {
    const path = graphOf(4, [
      [0, 1, 2],
      [1, 2, 1],
      [2, 3, 2],
    ]);
    const join = minimumTJoin(path, Uint8Array.of(1, 1, 1, 1));
    expect([join.edges.sort(), join.cost]).toEqual([[0, 2], 4]);
  });

  it('agrees with brute force on multigraphs with loops, free edges and many components', () => {
    let solvable = 0;
    for (let seed = 0; seed < 3000; seed++) {
      const random = new Random(seed);
      const nodeCount = 1 + random.below(8);
      const maxCost = random.pick([1, 3, 50]);
      const edges = Array.from({ length: random.below(20) }, () => [
        random.below(nodeCount),
        random.below(nodeCount),
        random.below(maxCost + 1),
      ]);
      const graph = graphOf(nodeCount, edges);
      const odd = Uint8Array.from({ length: nodeCount }, () => random.below(2));
      if (seed % 10 > 0) odd[0] ^= odd.reduce((parity, bit) => parity ^ bit);
      const join = minimumTJoin(graph, odd);
      expect([seed, join?.cost ?? Infinity, join && faultOf(graph, odd, join)]).toEqual([
        seed,
        bruteForceCost(graph, odd),
        null,
      ]);
      if (join) solvable++;
    }
    expect(solvable).toBeGreaterThan(2000);
  });

  it('proves its answer on grids large enough for blossoms to nest and open again', () => {
    for (let seed = 0; seed < 400; seed++) {
      const random = new Random(seed);
      const graph = gridOf(4 + random.below(20), random, random.pick([2, 10, 1000, 1e9]));
      const share = random.pick([0.03, 0.2, 0.5]);
      const odd = oddNodesOf(
        graph,
        [...graph.tail.keys()].filter(() => random.next() < share),
      );
      expect([seed, faultOf(graph, odd, minimumTJoin(graph, odd))]).toEqual([seed, null]);
    }
  });

  it('follows a path far longer than the call stack is deep', () => {
    const length = 50_000;
    const path = graphOf(
      length + 1,
      Array.from({ length }, (_, node) => [node, node + 1, node % 3]),
    );
    const odd = new Uint8Array(length + 1);
    odd[0] = odd[length] = 1;
    expect(minimumTJoin(path, odd).edges).toHaveLength(length);
  });
});
