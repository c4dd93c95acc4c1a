import { InputError } from '../../../common/input-error.js';
import { itemsOf } from '../../graph/adjacency.js';
import { strongComponents } from '../../graph/strong-components.js';
import type { PostmanProblem, Task } from '../../problem.js';
import { closeProblem, type ClosedProblem } from './close-problem.js';
import { contractStates } from './contract-states.js';
import { MoveDraft } from './move-draft.js';
import { MoveGraph } from './move-graph.js';

/** The problem must have a task, or an end apart from its start. Contraction spares the `kept` arcs. */
export function buildMoveGraph(
  problem: PostmanProblem,
  { contract, kept = [] }: { contract: boolean; kept?: number[] },
): MoveGraph {
  const closed = closeProblem(problem);
  const draft = expandTurns(closed);
  const tasks = keepWhatLiesOnTours(draft, closed);
  for (const arc of kept) draft.canServe[arc] ||= draft.canDeadhead[arc];
  if (contract) contractStates(draft);
  return new MoveGraph(draft, tasks);
}

export function noTourError(detail: string): InputError {
  return new InputError(
    'no_tour',
    `No tour exists: ${detail}; check the one-way streets, the forbidden turns and the depot.`,
  );
}

/**
 * Move `a` drives arc `a`. A junction where all turns are free is one state. Any other gets a state before
 * each exit and after each approach that has a costly turn, and a move for each legal turn between them:
 *
 *     --a--> after(a) --turn--> before(b) --b-->
 *     --c--> junction --free-->/
 */
function expandTurns({ graph, streetArcCount }: ClosedProblem): MoveDraft {
  const draft = new MoveDraft();
  const hasTurnRules = new Uint8Array(graph.nodeCount);
  for (let node = 0; node < graph.nodeCount; node++) draft.addState(node);
  for (let arc = 0; arc < graph.arcCount; arc++)
    if (!graph.turnsFreely(arc)) hasTurnRules[graph.head[arc]] = 1;
  for (let arc = 0; arc < graph.arcCount; arc++) {
    const before = hasTurnRules[graph.tail[arc]]
      ? draft.addState(graph.tail[arc])
      : graph.tail[arc];
    const after = graph.turnsFreely(arc) ? graph.head[arc] : draft.addState(graph.head[arc]);
    draft.addMove(before, after, graph.cost[arc], arc < streetArcCount ? arc : null);
  }
  for (let arc = 0; arc < graph.arcCount; arc++) {
    if (hasTurnRules[graph.tail[arc]]) draft.addMove(graph.tail[arc], draft.tail[arc], 0, null);
    if (graph.turnsFreely(arc)) continue;
    for (const next of itemsOf(graph.outgoing, graph.head[arc])) {
      const cost = graph.turnCost(arc, next);
      if (cost < Infinity) draft.addMove(draft.head[arc], draft.tail[next], cost, null);
    }
  }
  return draft;
}

/** Drops the moves that share no cycle with the return, and marks those that serve. */
function keepWhatLiesOnTours(draft: MoveDraft, { graph, tasks }: ClosedProblem): Task[] {
  const { tail, head } = draft;
  const { count, componentOf } = strongComponents({
    nodeCount: draft.junctionOf.length,
    tail,
    head,
  });
  const returnArcs = tasks[tasks.length - 1].arcs;
  const liesOnCycle = (move: number): boolean =>
    componentOf[tail[move]] === componentOf[head[move]];
  const hasReturn = new Uint8Array(count);
  for (const arc of returnArcs) if (liesOnCycle(arc)) hasReturn[componentOf[tail[arc]]] = 1;
  const isUsable = (move: number): boolean =>
    liesOnCycle(move) && hasReturn[componentOf[tail[move]]] === 1;

  for (let move = 0; move < tail.length; move++) draft.canDeadhead[move] = isUsable(move);
  for (const arc of returnArcs.concat(graph.data.serviceOnly ?? [])) draft.canDeadhead[arc] = false;
  return tasks.map(({ arcs, passes }) => {
    const usable = arcs.filter(isUsable);
    if (usable.length === 0) {
      const street = `the street from node ${graph.tail[arcs[0]]} to node ${graph.head[arcs[0]]}`;
      throw noTourError(
        arcs === returnArcs
          ? 'the end cannot be reached from the start'
          : `${street} cannot be reached and left again`,
      );
    }
    for (const arc of usable) draft.canServe[arc] = true;
    return { arcs: usable, passes };
  });
}
