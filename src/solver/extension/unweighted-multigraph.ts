import type { Digraph } from '../graph/adjacency.js';
import type { Pair } from './instance.js';
import { ISOLATED, pairImbalances, structureOf, type Passage } from './structure.js';

/**
 * Proposition 5: the fewest arcs that make a multigraph Eulerian, in linear time. One ring strings together
 * every passage, each balanced component giving one, and so meets the bound of Observation 3.
 */
export function extendUnweightedMultigraph(graph: Digraph, directed: boolean): Pair[] {
  const structure = structureOf(graph, directed);
  const passages = pairImbalances(structure, directed);
  if (structure.componentCount > 1) {
    structure.componentOf.forEach((component, vertex) => {
      if (component === ISOLATED || passages[component].length > 0) return;
      passages[component].push({ entry: vertex, exit: vertex });
    });
  }
  return ringThrough(passages.flat());
}

/** An arc from each passage's exit to the entry of the next, all the way round. */
export function ringThrough(passages: Passage[]): Pair[] {
  return passages.map(({ exit }, at) => [exit, passages[(at + 1) % passages.length].entry]);
}
