import type { Region } from './region.js';

/**
 * The proof that a T-join is cheapest: nested node sets, each with an odd number of T's nodes and a moat
 * round it. Every T-join crosses every moat, no edge costs less than the moats that it crosses, and the
 * widths add up to the join's cost.
 */
export interface Moats {
  /** Set → its moat's width, a positive multiple of 1/2. */
  width: number[];
  /** Set → the next larger set, which has a lower number, or -1. */
  parent: number[];
  /** Node → the smallest set that holds it, or -1. */
  innermost: Int32Array;
}

/** Cuts sealed regions into moats: a region's set gains a member with each node that it covered. */
export function moatsOf(outermost: Region[], coveredAt: Float64Array): Moats {
  const width: number[] = [];
  const parent: number[] = [];
  const innermost = new Int32Array(coveredAt.length).fill(-1);
  const nestIn = (outerSet: number, moatWidth: number): number => {
    if (moatWidth === 0) return outerSet;
    parent.push(outerSet);
    return width.push(moatWidth) - 1;
  };

  const pending = outermost.map((region): [Region, number] => [region, -1]);
  for (const [region, outerSet] of pending) {
    let set = outerSet;
    let reach = region.outerReach;
    for (let at = region.outerSize - 1; at >= region.innerSize; at--) {
      const node = region.territory.nodes[at];
      innermost[node] = set = nestIn(set, reach - coveredAt[node]);
      reach = coveredAt[node];
    }
    set = nestIn(set, reach - region.innerReach);
    for (const child of region.children) pending.push([child, set]);
  }
  return { width, parent, innermost };
}
