import { groupByKey, type Adjacency } from '../../graph/adjacency.js';
import type { RoadGraph } from '../../graph/road-graph.js';
import { ShortestPaths } from '../../graph/shortest-paths.js';

/** So that a street with many passes does not fill a whole list. */
const MAX_PER_JUNCTION = 16;
const PAIRS_PER_PASS = 5;

/** Distances along streets in either direction, ignoring turns: the solver's sense of "near". */
export function undirectedPaths(graph: RoadGraph): ShortestPaths {
  const [tail, head] = [
    [...graph.tail, ...graph.head],
    [...graph.head, ...graph.tail],
  ];
  return new ShortestPaths(
    { nodeCount: graph.nodeCount, tail: Int32Array.from(tail), head: Int32Array.from(head) },
    Float64Array.from([...graph.cost, ...graph.cost]),
  );
}

/** The two nodes of each pass's street. */
export interface PassEnds {
  tail: Int32Array;
  head: Int32Array;
}

/**
 * For each of `passes`, up to `count` others, the nearest first. With several classes, passes of its own
 * class alternate with those of any, as a route serves a class together.
 */
export function nearestPasses(
  paths: ShortestPaths,
  ends: PassEnds,
  classes: number[][],
  count: number,
): Int32Array[] {
  const nearest = Array.from(ends.tail, () => new Int32Array(0));
  const nearAny = finderAmong(paths, ends, classes.flat());
  for (const passes of classes) {
    const nearAlike = classes.length > 1 ? finderAmong(paths, ends, passes) : undefined;
    for (const pass of passes) {
      const any = nearAny(pass, count);
      nearest[pass] = Int32Array.from(
        nearAlike ? alternate(nearAlike(pass, count >> 1), any) : any,
      );
    }
  }
  return nearest;
}

function alternate(first: number[], second: number[]): Set<number> {
  return new Set(second.flatMap((pass, at) => (at < first.length ? [first[at], pass] : [pass])));
}

function finderAmong(
  paths: ShortestPaths,
  ends: PassEnds,
  passes: number[],
): (pass: number, count: number) => number[] {
  const endNodes = passes.flatMap((pass) => [ends.tail[pass], ends.head[pass]]);
  const { start, items } = groupByKey(paths.distance.length, endNodes);
  const listedFor = new Int32Array(ends.tail.length).fill(-1);
  return (pass, count) => {
    const found: number[] = [];
    const wanted = Math.min(count, passes.length - 1);
    listedFor[pass] = pass;
    paths.startFrom([ends.tail[pass], ends.head[pass]]);
    for (let node = paths.next(); node >= 0 && found.length < wanted; node = paths.next()) {
      const here = start[node + 1] - start[node];
      for (let step = 0; step < Math.min(here, MAX_PER_JUNCTION); step++) {
        const other = passes[items[start[node] + ((pass + step) % here)] >> 1];
        if (listedFor[other] !== pass) found.push(other);
        listedFor[other] = pass;
      }
    }
    return found;
  };
}

/** Pairs of close passes, listed from both sides. A compact plan puts few such pairs on different routes. */
export function closePairsOf(nearest: Int32Array[]): Adjacency {
  const [from, to]: number[][] = [[], []];
  nearest.forEach((others, pass) => {
    for (const other of others.subarray(0, PAIRS_PER_PASS)) {
      from.push(pass, other);
      to.push(other, pass);
    }
  });
  const { start, items } = groupByKey(nearest.length, from);
  return { start, items: items.map((pair) => to[pair]) };
}
