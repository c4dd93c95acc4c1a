import { InputError } from '../../common/input-error.js';
import { itemsOf } from '../graph/adjacency.js';
import { eulerWalk } from '../graph/euler-walk.js';
import type { RoadGraph } from '../graph/road-graph.js';
import { noTourError } from '../postman/model/build-move-graph.js';
import { DEADHEAD, type PostmanProblem, type PostmanResult, type Walk } from '../problem.js';
import { estimateFpt, extendByFpt, refusalOf, type FptEstimate } from './fpt/extend-by-fpt.js';
import { deadlineIn, withArcs, type ExtensionProblem } from './problem.js';

/** The estimate assumes a quiet machine. A run that it has let in may take this much longer. */
const GRACE_S = 10;

/** Roughly how long `solvePostmanByFpt` takes, found in linear time. Infinity when it does not apply or fit. */
export function estimateFptS(problem: PostmanProblem): number {
  return isDirected(problem) ? estimateOf(problem).seconds : Infinity;
}

/** Corollary 3: a shortest walk by the paper's program, where every task has one direction. */
export function solvePostmanByFpt(
  problem: PostmanProblem,
  { timeLimitS }: { timeLimitS: number },
): PostmanResult {
  if (!isDirected(problem)) {
    throw new InputError(
      'unsupported_method',
      'The fpt method needs a direction for every required pass, so require streets by direction or use the auto method.',
    );
  }
  const refusal = refusalOf(estimateOf(problem), Math.max(timeLimitS, 1));
  if (refusal) throw refusal;

  const deadlineMs = deadlineIn(timeLimitS + GRACE_S);
  let best: PostmanResult | undefined;
  for (const start of startsOf(problem)) {
    const reduction = new Reduction({ ...problem, start });
    const added = extendByFpt(reduction.extensionProblem, { deadlineMs });
    if (!added) continue;
    const walk = reduction.walkOf(added);
    const cost = problem.graph.walkCost(walk.arcs);
    if (!best || cost < best.cost) best = { walk, cost, lowerBound: cost, method: 'fpt' };
  }
  if (best) return best;
  throw noTourError('no one route can take in all the required streets');
}

function isDirected({ tasks }: PostmanProblem): boolean {
  return tasks.every(({ arcs, passes }) => arcs.length === 1 || passes === 0);
}

/** A walk makes no turn where it starts. So without a depot, each junction whose turns matter gets a try. */
function startsOf({ graph, start }: PostmanProblem): (number | undefined)[] {
  return start === undefined ? [undefined, ...junctionsWithTurns(graph)] : [start];
}

function junctionsWithTurns(graph: RoadGraph): Set<number> {
  return new Set(graph.head.filter((_, arc) => !graph.turnsFreely(arc)));
}

function estimateOf(problem: PostmanProblem): FptEstimate {
  const starts = startsOf(problem);
  const { extensionProblem } = new Reduction({ ...problem, start: starts.at(-1) });
  const estimate = estimateFpt(extensionProblem, false);
  return { ...estimate, seconds: estimate.seconds * starts.length };
}

/**
 * Proposition 1, from Rural Postman to extension: the required passes are the multigraph, and every street
 * may be added. A junction whose turns matter becomes a vertex for each arc end, with the turns as candidates.
 * A depot becomes one more required arc, which leads from the walk's end back to its start.
 */
class Reduction {
  readonly extensionProblem: ExtensionProblem;
  private nodeCount: number;
  /** Street arc → its ends in the extension problem. */
  private readonly entry: Int32Array;
  private readonly exit: Int32Array;
  /** The arcs that may be deadheaded. They are the first candidates, in this order. */
  private readonly streetArcs: number[];
  private readonly candidates = {
    tail: [] as number[],
    head: [] as number[],
    cost: [] as number[],
  };
  private readonly required = { tail: [] as number[], head: [] as number[] };
  /** Required arc → its task, or `DEADHEAD` for the depot's, which comes first. */
  private readonly taskOf: number[] = [];

  constructor(private readonly problem: PostmanProblem) {
    const { graph, tasks, start, end } = problem;
    const junctions = junctionsWithTurns(graph);
    this.nodeCount = graph.nodeCount;
    this.entry = graph.tail.map((node) => (junctions.has(node) ? this.nodeCount++ : node));
    this.exit = graph.head.map((node) => (junctions.has(node) ? this.nodeCount++ : node));
    this.streetArcs = [...graph.cost.keys()].filter((arc) => !graph.isServiceOnly[arc]);
    for (const arc of this.streetArcs) this.allow(this.entry[arc], this.exit[arc], graph.cost[arc]);
    for (const junction of junctions) this.allowTurnsAt(junction);
    if (start !== undefined) this.addDepot(start, end ?? start);
    tasks.forEach(({ arcs: [arc], passes }, task) => {
      for (let pass = 0; pass < passes; pass++) this.require(this.entry[arc], this.exit[arc], task);
    });
    this.extensionProblem = {
      directed: true,
      multigraph: true,
      graph: { nodeCount: this.nodeCount, ...this.required },
      candidates: { nodeCount: this.nodeCount, ...this.candidates },
    };
  }

  /** An Euler tour of the extended multigraph, as street arcs. */
  walkOf(added: number[]): Walk {
    const { tasks } = this.problem;
    const walk: Walk = { arcs: [], tasks: [] };
    if (this.taskOf.length === 0) return walk;
    const extended = withArcs(this.extensionProblem, added);
    const once = new Uint8Array(extended.tail.length).fill(1);
    for (const step of eulerWalk(extended, once, extended.head[0])) {
      const task = this.taskOf[step] ?? DEADHEAD;
      const candidate = added[step - this.taskOf.length];
      const arc = task === DEADHEAD ? this.streetArcs[candidate] : tasks[task].arcs[0];
      // Turns, and the ways to and from the depot, are not driven.
      if (arc === undefined) continue;
      walk.arcs.push(arc);
      walk.tasks.push(task);
    }
    return walk;
  }

  private allowTurnsAt(junction: number): void {
    const { graph } = this.problem;
    for (const arc of itemsOf(graph.incoming, junction)) {
      for (const next of itemsOf(graph.outgoing, junction)) {
        const cost = graph.turnCost(arc, next);
        if (cost < Infinity) this.allow(this.exit[arc], this.entry[next], cost);
      }
    }
  }

  private addDepot(start: number, end: number | 'anywhere'): void {
    const { graph } = this.problem;
    const departure = this.nodeCount++;
    const arrival = this.nodeCount++;
    this.require(arrival, departure, DEADHEAD);
    if (end === start || end === 'anywhere') this.allow(departure, arrival, 0);
    for (const arc of itemsOf(graph.outgoing, start)) this.allow(departure, this.entry[arc], 0);
    graph.head.forEach((node, arc) => {
      if (end === node || end === 'anywhere') this.allow(this.exit[arc], arrival, 0);
    });
  }

  private allow(from: number, to: number, cost: number): void {
    this.candidates.tail.push(from);
    this.candidates.head.push(to);
    this.candidates.cost.push(cost);
  }

  private require(from: number, to: number, task: number): void {
    this.required.tail.push(from);
    this.required.head.push(to);
    this.taskOf.push(task);
  }
}
