import { groupByKey, type Adjacency } from '../../graph/adjacency.js';
import type { RoadGraph } from '../../graph/road-graph.js';
import { ShortestPaths } from '../../graph/shortest-paths.js';

/** So that a street with many passes does not fill a whole list. */
const MAX_PER_JUNCTION = 16;
const BONDS_PER_JOB = 5;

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

/** The two nodes of each job's street. */
export interface JobEnds {
  tail: Int32Array;
  head: Int32Array;
}

/**
 * For each of `jobs`, up to `count` others, the nearest first. With several classes, jobs of its own
 * class alternate with those of any, as a route serves a class together.
 */
export function nearestJobs(
  paths: ShortestPaths,
  ends: JobEnds,
  classes: number[][],
  count: number,
): Int32Array[] {
  const nearest = Array.from(ends.tail, () => new Int32Array(0));
  const nearAny = finderAmong(paths, ends, classes.flat());
  for (const jobs of classes) {
    const nearAlike = classes.length > 1 ? finderAmong(paths, ends, jobs) : undefined;
    for (const job of jobs) {
      const any = nearAny(job, count);
      nearest[job] = Int32Array.from(nearAlike ? alternate(nearAlike(job, count >> 1), any) : any);
    }
  }
  return nearest;
}

function alternate(first: number[], second: number[]): Set<number> {
  return new Set(second.flatMap((job, at) => (at < first.length ? [first[at], job] : [job])));
}

function finderAmong(
  paths: ShortestPaths,
  ends: JobEnds,
  jobs: number[],
): (job: number, count: number) => number[] {
  const endNodes = jobs.flatMap((job) => [ends.tail[job], ends.head[job]]);
  const { start, items } = groupByKey(paths.distance.length, endNodes);
  const listedFor = new Int32Array(ends.tail.length).fill(-1);
  return (job, count) => {
    const found: number[] = [];
    const wanted = Math.min(count, jobs.length - 1);
    listedFor[job] = job;
    paths.startFrom([ends.tail[job], ends.head[job]]);
    for (let node = paths.next(); node >= 0 && found.length < wanted; node = paths.next()) {
      const here = start[node + 1] - start[node];
      for (let step = 0; step < Math.min(here, MAX_PER_JUNCTION); step++) {
        const other = jobs[items[start[node] + ((job + step) % here)] >> 1];
        if (listedFor[other] !== job) found.push(other);
        listedFor[other] = job;
      }
    }
    return found;
  };
}

/** Pairs of close jobs, listed from both sides. A compact plan puts few such pairs on different routes. */
export function bondsOf(nearest: Int32Array[]): Adjacency {
  const [from, to]: number[][] = [[], []];
  nearest.forEach((others, job) => {
    for (const other of others.subarray(0, BONDS_PER_JOB)) {
      from.push(job, other);
      to.push(other, job);
    }
  });
  const { start, items } = groupByKey(nearest.length, from);
  return { start, items: items.map((pair) => to[pair]) };
}
