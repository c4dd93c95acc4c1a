import { ISOLATED, pairImbalances, type Passage, type Structure } from '../structure.js';

/** The component of a port that an extension merely passes through. */
export const NO_COMPONENT = -1;

/**
 * One way to enter and leave a black component. The paper copies a whole component for each visit, and
 * isolates one imbalanced pair in the copy or balances it fully. All that matters of a copy is where its
 * one arc in and its one arc out may attach: at that pair, or both at the same vertex.
 */
export interface Port extends Passage {
  /** The component that it is a copy of. Gray arcs join the ports that share this. */
  component: number;
  /** How many copies isolate this pair, each to be visited once; 0 for a balanced copy. */
  pairCount: number;
  /** In an undirected graph: the pair of the port before this one, taken the other way. */
  isMirror: boolean;
}

export interface BlackGrayGraph {
  ports: Port[];
  componentCount: number;
}

/**
 * The transformation of Section 4.2, for all visit counts at once: a balanced copy may be visited any
 * number of times.
 *
 * Two cycles that meet at a vertex can be spliced into one. So a pass through an imbalanced vertex shares
 * its cycle with that vertex's pair and joins nothing new, just as one through an isolated vertex. Such
 * waypoints are needed only where single arcs are counted; otherwise shortest paths skip them.
 */
export function toBlackGray(
  structure: Structure,
  directed: boolean,
  withWaypoints: boolean,
): BlackGrayGraph {
  const { imbalance, componentOf, componentCount } = structure;
  const ports: Port[] = [];
  pairImbalances(structure, directed).forEach((passages, component) => {
    for (const { entry, exit } of passages) {
      const last = ports.at(-1);
      if (last?.entry === entry && last.exit === exit) last.pairCount++;
      else ports.push({ entry, exit, component, pairCount: 1, isMirror: false });
      if (!directed)
        ports.push({ entry: exit, exit: entry, component, pairCount: 1, isMirror: true });
    }
  });
  componentOf.forEach((component, vertex) => {
    const joins = componentCount > 1 && component !== ISOLATED && imbalance[vertex] === 0;
    if (!joins && !withWaypoints) return;
    const port = { entry: vertex, exit: vertex, pairCount: 0, isMirror: false };
    ports.push({ ...port, component: joins ? component : NO_COMPONENT });
  });
  return { ports, componentCount };
}
