import { RoadGraph, type RoadGraphData } from '../../graph/road-graph.js';
import type { FleetProblem, TidyProblem } from '../fleet-problem.js';

/** The problem as drivers see it: ways are chosen with their dislikes, and untidiness has a price. */
export function tidyProblemOf(
  problem: FleetProblem,
  dislikeShare: number,
  caps?: number[],
): TidyProblem {
  const { graph, durations, tasks, refills, tidiness } = problem;
  // The search measures two things. If costs and durations are apart already, dislikes have no room.
  if (!tidiness?.dislikes || durations || dislikeShare === 0)
    return { ...problem, isTidy: true, dislikeShare: 0, caps };
  return {
    ...problem,
    graph: new RoadGraph(partWay(graph, tidiness.dislikes, dislikeShare)),
    durations: graph,
    tasks: tasks.map((task) => ({ ...task, extraDurations: task.extraCosts })),
    refills: refills?.map((site) => ({ ...site, duration: site.cost })),
    isTidy: true,
    dislikeShare,
    caps,
  };
}

/** The graph with this share of the dislikes. */
function partWay(graph: RoadGraph, disliked: RoadGraphData, share: number): RoadGraphData {
  const between = (real: number, full: number): number =>
    real === full ? real : real + Math.round(share * (full - real));
  return {
    ...disliked,
    cost: graph.cost.map((real, arc) => between(real, disliked.cost[arc])),
    turns: disliked.turns.map(([arc, next, full]) => [
      arc,
      next,
      between(graph.turnCost(arc, next), full),
    ]),
  };
}
