import type { Digraph } from '../graph/adjacency.js';
import { UnionFind } from '../graph/union-find.js';

export const ISOLATED = -1;

/** What keeps a graph from being Eulerian. */
export interface Structure {
  /** Vertex → arcs in less arcs out or, in an undirected graph, 1 for an odd degree. */
  imbalance: Int32Array;
  /** Vertex → its weak component, or `ISOLATED`. */
  componentOf: Int32Array;
  /** Isolated vertices are not counted. */
  componentCount: number;
}

export function structureOf({ nodeCount, tail, head }: Digraph, directed: boolean): Structure {
  const imbalance = new Int32Array(nodeCount);
  const hasArc = new Uint8Array(nodeCount);
  const sets = new UnionFind(nodeCount);
  for (let arc = 0; arc < tail.length; arc++) {
    imbalance[tail[arc]]--;
    imbalance[head[arc]]++;
    hasArc[tail[arc]] = hasArc[head[arc]] = 1;
    sets.union(tail[arc], head[arc]);
  }
  const componentOf = new Int32Array(nodeCount).fill(ISOLATED);
  let componentCount = 0;
  for (let vertex = 0; vertex < nodeCount; vertex++) {
    if (!directed) imbalance[vertex] &= 1;
    if (!hasArc[vertex]) continue;
    const root = sets.find(vertex);
    if (componentOf[root] === ISOLATED) componentOf[root] = componentCount++;
    componentOf[vertex] = componentOf[root];
  }
  return { imbalance, componentOf, componentCount };
}

/** A way through a component along its own arcs. An extension must lead to `entry` and on from `exit`. */
export interface Passage {
  entry: number;
  exit: number;
}

/**
 * The component-respecting bijection: for each component, pairs that use every unit of imbalance once.
 * Equal pairs are next to each other. A balanced component has none.
 */
export function pairImbalances(structure: Structure, directed: boolean): Passage[][] {
  const { imbalance, componentOf, componentCount } = structure;
  const entries = Array.from({ length: componentCount }, (): number[] => []);
  const exits = Array.from({ length: componentCount }, (): number[] => []);
  imbalance.forEach((excess, vertex) => {
    const component = componentOf[vertex];
    for (let left = Math.abs(excess); left > 0; left--) {
      const isEntry = directed ? excess < 0 : entries[component].length === exits[component].length;
      (isEntry ? entries : exits)[component].push(vertex);
    }
  });
  return entries.map((vertices, component) =>
    vertices.map((entry, at) => ({ entry, exit: exits[component][at] })),
  );
}

/** Observation 3: an arc for each imbalanced pair and, where there are several components, each balanced one. */
export function fewestArcs(structure: Structure, directed: boolean): number {
  const leastEach = structure.componentCount > 1 ? 1 : 0;
  const passages = pairImbalances(structure, directed);
  return passages.reduce((sum, { length }) => sum + Math.max(leastEach, length), 0);
}
