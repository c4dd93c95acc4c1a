import { itemsOf } from '../../graph/adjacency.js';
import { RoadGraph } from '../../graph/road-graph.js';
import { ShortestPaths } from '../../graph/shortest-paths.js';
import { DEADHEAD, type PostmanProblem, type Task, type Walk } from '../../problem.js';
import { buildMoveGraph } from '../model/build-move-graph.js';
import { quickTour } from './first-tour.js';

/**
 * A quick tour that also drives `links`. It is built as if every arc could be deadheaded, as the
 * construction needs, and then led round the service-only ones. Undefined if turn rules defeat it.
 */
export function relaxedTour(problem: PostmanProblem, links: Task[] = []): Walk | undefined {
  const { graph, tasks } = problem;
  const relaxed = graph.hasServiceOnly ? new RoadGraph({ ...graph.data, serviceOnly: [] }) : graph;
  const moves = buildMoveGraph(
    { ...problem, graph: relaxed, tasks: tasks.concat(links) },
    { contract: false },
  );
  const { tour } = quickTour(moves);
  if (!tour) return undefined;
  const walk = moves.toWalk(tour);
  walk.tasks = walk.tasks.map((task) => (task < tasks.length ? task : DEADHEAD));
  return graph.hasServiceOnly ? rerouted(problem, walk) : walk;
}

/** The same services in the same order, with a cheapest legal way wherever the deadheading was illegal. */
function rerouted({ graph, end }: PostmanProblem, given: Walk): Walk | undefined {
  const deadheads = new Deadheads(graph);
  const walk: Walk = { arcs: [], tasks: [] };
  let first = 0;
  for (let step = 0; step <= given.arcs.length; step++) {
    if (given.tasks[step] === DEADHEAD) continue;
    const served: number | undefined = given.arcs[step];
    let way: number[] | undefined = given.arcs.slice(first, step);
    if (way.some((arc) => graph.isServiceOnly[arc])) {
      const [from, to] = [graph.tail[way[0]], graph.head[way.at(-1)!]];
      way =
        served === undefined && end === 'anywhere'
          ? []
          : deadheads.between({ node: from, arc: walk.arcs.at(-1) }, { node: to, arc: served });
    }
    if (!way) return undefined;
    for (const arc of way) walk.tasks[walk.arcs.push(arc) - 1] = DEADHEAD;
    if (served !== undefined) walk.tasks[walk.arcs.push(served) - 1] = given.tasks[step];
    first = step + 1;
  }
  return walk;
}

/** A node, and the arc that is driven just before or after it, if any is. */
interface Terminal {
  node: number;
  arc: number | undefined;
}

/** Searches a graph whose nodes are the arcs. Reaching one includes the turn into it, but not its own cost. */
class Deadheads {
  private readonly paths: ShortestPaths;
  private readonly turnFrom: number[] = [];

  constructor(private readonly graph: RoadGraph) {
    const [head, cost]: number[][] = [[], []];
    for (let arc = 0; arc < graph.arcCount; arc++) {
      if (graph.isServiceOnly[arc]) continue;
      for (const next of itemsOf(graph.outgoing, graph.head[arc])) {
        this.turnFrom.push(arc);
        head.push(next);
        cost.push(graph.cost[arc] + graph.turnCost(arc, next));
      }
    }
    this.paths = new ShortestPaths({ nodeCount: graph.arcCount, tail: this.turnFrom, head }, cost);
  }

  between(from: Terminal, to: Terminal): number[] | undefined {
    const { graph, paths } = this;
    if (to.arc === undefined && from.node === to.node) return [];
    paths.startFrom([]);
    for (const arc of itemsOf(graph.outgoing, from.node))
      paths.addSource(arc, from.arc === undefined ? 0 : graph.turnCost(from.arc, arc));
    for (let arc = paths.next(); arc >= 0; arc = paths.next()) {
      const endsWalk =
        to.arc === undefined && graph.head[arc] === to.node && !graph.isServiceOnly[arc];
      if (arc !== to.arc && !endsWalk) continue;
      const way = paths.pathTo(arc).map((turn) => this.turnFrom[turn]);
      return endsWalk ? [...way, arc] : way;
    }
    return undefined;
  }
}
