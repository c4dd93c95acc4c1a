import { groupByKey, type Digraph } from './adjacency.js';

/** Directs the edges of a graph with even degrees along closed trails. Edge → 1 if it runs from head to tail. */
export function eulerOrientation({ nodeCount, tail, head }: Digraph): Uint8Array {
  // End 2e of edge e is its tail, and end 2e + 1 its head.
  const nodeAt = Int32Array.from(
    { length: 2 * tail.length },
    (_, end) => (end & 1 ? head : tail)[end >> 1],
  );
  const { start, items } = groupByKey(nodeCount, nodeAt);
  const next = start.slice(0, nodeCount);
  const isTaken = new Uint8Array(tail.length);
  const isReversed = new Uint8Array(tail.length);
  for (let first = 0; first < nodeCount; first++) {
    for (let node = first; next[node] < start[node + 1];) {
      const end = items[next[node]++];
      if (isTaken[end >> 1]) continue;
      isTaken[end >> 1] = 1;
      isReversed[end >> 1] = end & 1;
      node = nodeAt[end ^ 1];
    }
  }
  return isReversed;
}
