import { UnionFind } from '../graph/union-find.js';
import { matchTerminals } from './blossom.js';
import type { WeightedGraph } from './flood.js';
import type { Moats } from './moats.js';
import type { Contact, Trail } from './region.js';

export type { Moats, WeightedGraph };

export interface TJoin {
  /** Each at most once. */
  edges: number[];
  cost: number;
  moats: Moats;
}

/**
 * The cheapest set of edges that has odd degree at just the nodes where `odd` is 1. Null when there is
 * none, which is when some component holds an odd number of those nodes.
 */
export function minimumTJoin(graph: WeightedGraph, odd: Uint8Array): TJoin | null {
  const { nodeCount, tail, head, cost } = graph;
  // Nodes joined by free edges act as one. The free edges mend the parity among them afterwards.
  const clusters = new UnionFind(nodeCount);
  const freeForest: number[] = [];
  for (let edge = 0; edge < tail.length; edge++) {
    if (cost[edge] === 0 && clusters.union(tail[edge], head[edge])) freeForest.push(edge);
  }
  const clusterOf = Int32Array.from(odd, (_, node) => clusters.find(node));
  const oddCluster = new Uint8Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) oddCluster[clusterOf[node]] ^= odd[node];
  const terminals: number[] = [];
  for (let node = 0; node < nodeCount; node++) if (oddCluster[node]) terminals.push(node);

  const toClusters = (ends: ArrayLike<number>): Int32Array =>
    Int32Array.from(ends).map((node) => clusterOf[node]);
  const merged = { nodeCount, tail: toClusters(tail), head: toClusters(head), cost };
  const matching = matchTerminals(merged, terminals);
  if (!matching) return null;

  const edges = edgesOf(matching.pairs);
  const { moats } = matching;
  return {
    edges: edges.concat(mendParity(graph, odd, edges, freeForest)),
    cost: edges.reduce((sum, edge) => sum + cost[edge], 0),
    moats: { ...moats, innermost: clusterOf.map((cluster) => moats.innermost[cluster]) },
  };
}

/** The paths of a cheapest matching share no edge that costs anything: dropping it twice would be cheaper. */
function edgesOf(pairs: Contact[]): number[] {
  const edges: number[] = [];
  const pending: Trail[] = pairs.map(({ trail }) => trail);
  for (const { edge, before, after } of pending) {
    if (edge >= 0) edges.push(edge);
    if (before) pending.push(before);
    if (after) pending.push(after);
  }
  return edges;
}

/** The edges of `forest` that turn `edges` into a T-join, found by plucking leaves. */
function mendParity(
  { nodeCount, tail, head }: WeightedGraph,
  odd: Uint8Array,
  edges: number[],
  forest: number[],
): number[] {
  const wrong = odd.slice();
  for (const edge of edges) {
    wrong[tail[edge]] ^= 1;
    wrong[head[edge]] ^= 1;
  }
  const degree = new Int32Array(nodeCount);
  /** Node → the XOR of its forest edges: for a leaf, its only edge. */
  const edgeAt = new Int32Array(nodeCount);
  for (const edge of forest) {
    for (const node of [tail[edge], head[edge]]) {
      degree[node]++;
      edgeAt[node] ^= edge;
    }
  }
  const chosen: number[] = [];
  for (let node = 0; node < nodeCount; node++) {
    for (let leaf = node; degree[leaf] === 1;) {
      const edge = edgeAt[leaf];
      const next = tail[edge] + head[edge] - leaf;
      if (wrong[leaf]) chosen.push(edge);
      wrong[next] ^= wrong[leaf];
      edgeAt[next] ^= edge;
      degree[leaf]--;
      degree[next]--;
      leaf = next;
    }
  }
  return chosen;
}
