import { ShortestPaths } from '../../solver/graph/shortest-paths.js';
import { strongComponents } from '../../solver/graph/strong-components.js';
import { segmentIdOf } from '../geometry/junctions.js';
import { turnsInYard, type Job } from '../job/job.js';
import { costMeasure } from '../job/measures.js';
import type { StreetGraph } from '../model/street-graph.js';
import { Connector } from '../score/connector.js';
import type { Move } from '../tours/build-tour.js';

export interface DueMove extends Move {
  /** The index in the planned tour of this move, or of the one that it leads to. */
  due: number;
}

/**
 * Drives the passes and stops of `planned` in order, after `first`, which may be left by the graph's `exits`.
 * The planned way between two is kept where it is still legal. Null if none can be reached.
 */
export function rejoinTour(
  job: Job,
  graph: StreetGraph,
  first: Move,
  exits: number[],
  planned: DueMove[],
): { moves: DueMove[]; unreachable: number } | null {
  const connector = new Connector(graph, costMeasure(job.settings), job.local);
  const exitsAfter = ({ arc, refills }: Move, along: Iterable<number>): number[] =>
    refills && turnsInYard(job, arc)
      ? graph.arcsFrom({ junction: job.junctions.head(arc) })
      : [...along];
  let next = exitsAfter(first, exits);
  const end = planned.at(-1);
  const isUsable = usableArcs(graph, next, end ? graph.arcsInto(job.junctions.head(end.arc)) : []);

  const moves: DueMove[] = [];
  let [legStart, unreachable] = [0, 0];
  for (const [at, goal] of planned.entries()) {
    if (!goal.serves && !goal.refills && goal !== end) continue;
    const leg = planned.slice(legStart, at + 1);
    legStart = at + 1;
    // A yard is reached by any street that leads to it.
    const isYard = !goal.serves && (!goal.refills || turnsInYard(job, goal.arc));
    const targets = (
      isYard ? graph.arcsInto(job.junctions.head(goal.arc)) : graph.arcsOf([goal.arc])
    ).filter(isUsable);
    const kept = follow(graph, next, leg);
    const isKept = kept !== null && targets.includes(kept.at(-1)!);
    const way = isKept
      ? kept
      : targets.length > 0 && connector.cheapest(next, (arc) => targets.includes(arc));
    if (!way) {
      if (goal.refills || !goal.serves || !job.closed.has(segmentIdOf(goal.arc))) unreachable++;
      continue;
    }
    const driven = way.map((arc, index): DueMove => ({
      ...(index === way.length - 1 ? goal : { serves: null, due: goal.due }),
      arc: graph.streetArcs[arc],
    }));
    moves.push(...(isKept ? leg : driven));
    next = exitsAfter(moves.at(-1)!, graph.arcsAfter(way.at(-1)!));
  }
  return moves.length > 0 || !end ? { moves, unreachable } : null;
}

/** The graph's arcs for these moves, or null if they are not legal. */
function follow(graph: StreetGraph, exits: number[], moves: Move[]): number[] | null {
  const way: number[] = [];
  for (const move of moves) {
    const options = way.length > 0 ? [...graph.arcsAfter(way.at(-1)!)] : exits;
    const arc = options.find((each) => graph.streetArcs[each] === move.arc);
    if (arc === undefined) return null;
    way.push(arc);
  }
  return way;
}

/**
 * Whether an arc can be reached from `starts` and left again, for `ends` or the main network. A one-way
 * street that leads only to a blockage cannot.
 */
function usableArcs(
  { arcs, turns: { from, to } }: StreetGraph,
  starts: number[],
  ends: number[],
): (arc: number) => boolean {
  const nodeCount = arcs.length;
  const reachedFrom = (sources: number[], tail: number[], head: number[]): Float64Array =>
    new ShortestPaths({ nodeCount, tail, head }, new Uint8Array(tail.length))
      .startFrom(sources)
      .finish().distance;
  const { componentOf } = strongComponents({ nodeCount, tail: from, head: to });
  const sizes = new Int32Array(nodeCount);
  let largest = 0;
  for (const component of componentOf) if (++sizes[component] > sizes[largest]) largest = component;

  const ahead = reachedFrom(starts, from, to);
  const behind = reachedFrom([...ends, componentOf.indexOf(largest)], to, from);
  return (arc) => ahead[arc] < Infinity && behind[arc] < Infinity;
}
