import { groupByKey, type Digraph } from './adjacency.js';

/**
 * Hierholzer's algorithm: a closed walk from `startNode` that takes each arc `uses[arc]` times.
 * Every node must be entered as often as it is left. Arcs that `startNode` cannot reach are left out.
 */
export function eulerWalk(
  { nodeCount, tail, head }: Digraph,
  uses: ArrayLike<number>,
  startNode: number,
): number[] {
  const { start, items } = groupByKey(nodeCount, tail);
  const usesLeft = new Int32Array(uses);
  const nextArc = start.slice(0, nodeCount);
  const open: number[] = [];
  const reversedWalk: number[] = [];
  for (let node = startNode; ;) {
    while (nextArc[node] < start[node + 1] && usesLeft[items[nextArc[node]]] === 0) nextArc[node]++;
    if (nextArc[node] < start[node + 1]) {
      const arc = items[nextArc[node]];
      usesLeft[arc]--;
      open.push(arc);
      node = head[arc];
      continue;
    }
    const arc = open.pop();
    if (arc === undefined) return reversedWalk.reverse();
    reversedWalk.push(arc);
    node = tail[arc];
  }
}
