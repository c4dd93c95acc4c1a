import { groupByKey, type Digraph } from './adjacency.js';

export interface Components {
  count: number;
  /** Node → its component. */
  componentOf: Int32Array;
}

/** Tarjan's algorithm, without recursion. No arc leads to a component with a higher number. */
export function strongComponents({ nodeCount, tail, head }: Digraph): Components {
  const { start, items } = groupByKey(nodeCount, tail);
  const componentOf = new Int32Array(nodeCount).fill(-1);
  const visitOrder = new Int32Array(nodeCount); // 0 until visited
  const lowestReached = new Int32Array(nodeCount);
  const nextArc = start.slice(0, nodeCount);
  const path: number[] = [];
  const unassigned: number[] = [];
  let visited = 0;
  let count = 0;

  const enter = (node: number): void => {
    visitOrder[node] = lowestReached[node] = ++visited;
    path.push(node);
    unassigned.push(node);
  };

  for (let root = 0; root < nodeCount; root++) {
    if (visitOrder[root] === 0) enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (nextArc[node] < start[node + 1]) {
        const next = head[items[nextArc[node]]];
        if (visitOrder[next] === 0) {
          enter(next); // The same arc is looked at again on the way back.
          continue;
        }
        if (componentOf[next] < 0)
          lowestReached[node] = Math.min(lowestReached[node], lowestReached[next]);
        nextArc[node]++;
        continue;
      }
      path.pop();
      if (lowestReached[node] !== visitOrder[node]) continue;
      while (componentOf[node] < 0) componentOf[unassigned.pop()!] = count;
      count++;
    }
  }
  return { count, componentOf };
}
