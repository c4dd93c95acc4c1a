import { ShortestPaths } from '../../graph/shortest-paths.js';
import type { Model } from '../model/model.js';

export interface LeastDrives {
  /** Pass → the least that a route which does it can cost. */
  byPass: Float64Array;
  /** Kind → the least that any of its routes can cost. */
  byKind: number[];
}

/**
 * A route can be cheaper than the deadheads from its start and to its end suggest, as it may serve a
 * service-only arc or turn in a yard on the way. So these distances allow both.
 */
export function leastDrives({ places, visits, vehicles, passCount }: Model): LeastDrives {
  const { entry, exit, refills } = visits;
  const { nodeCount } = places;
  const tail = places.tail.concat(refills.map((refill) => entry[refill]));
  const head = places.head.concat(refills.map((refill) => exit[refill]));
  const cost = places.cost.concat(refills.map((refill) => visits.cost[refill]));
  const outward = new ShortestPaths({ nodeCount, tail, head }, cost);
  const inward = new ShortestPaths({ nodeCount, tail: head, head: tail }, cost);

  const byPass = new Float64Array(passCount).fill(Infinity);
  const byKind = vehicles.map(() => 0);
  const usable = vehicles.filter(({ count }) => count > 0);
  for (const end of new Set(usable.map((vehicle) => entry[vehicle.end]))) {
    const ending = usable.filter((vehicle) => entry[vehicle.end] === end);
    const out = outward.startFrom(ending.map(({ start }) => exit[start])).finish().distance;
    const back =
      end === places.anywhere
        ? new Float64Array(nodeCount)
        : inward.startFrom([end]).finish().distance;
    for (const { kind, start } of ending) byKind[kind] = back[exit[start]];
    for (let visit = 0; visits.pass[visit] >= 0; visit++) {
      const alone = out[entry[visit]] + visits.cost[visit] + back[exit[visit]];
      byPass[visits.pass[visit]] = Math.min(byPass[visits.pass[visit]], alone);
    }
  }
  return { byPass, byKind };
}
