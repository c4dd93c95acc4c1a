import type { Random } from '../../../src/common/random.js';
import { RoadGraph, type Turn } from '../../../src/solver/graph/road-graph.js';
import {
  DEADHEAD,
  type PostmanProblem,
  type Task,
  type Walk,
} from '../../../src/solver/problem.js';

export interface Shape {
  nodes: number;
  links: number;
  passes: number;
  turns: boolean;
  maxCost?: number;
  /** Adds service-only arcs and limits on the first arc. */
  limited?: boolean;
}

/** Has loops, parallel and free streets, copies of streets, repeated passes, and every kind of start and end. */
export function randomProblem(random: Random, shape: Shape): PostmanProblem {
  const nodeCount = 1 + random.below(shape.nodes);
  const [tail, head, cost, opposite]: number[][] = [[], [], [], []];
  const addArc = (from, to, arcCost, otherWay) => {
    head.push(to);
    cost.push(arcCost);
    opposite.push(otherWay);
    return tail.push(from) - 1;
  };
  const randomCost = () => random.below(shape.maxCost ?? 10);
  const twoWayShare = random.pick([0, 0.6, 0.6, 1]);
  const isWindy = random.next() < 0.5;
  const streets: number[][] = [];
  for (let link = 0; link < Math.max(nodeCount, random.below(shape.links + 1)); link++) {
    const onRing = link < nodeCount && random.next() < 0.9;
    const [from, to] = onRing
      ? [link, (link + 1) % nodeCount]
      : [random.below(nodeCount), random.below(nodeCount)];
    const isTwoWay = random.next() < twoWayShare;
    const arcs = [addArc(from, to, randomCost(), isTwoWay ? tail.length + 1 : -1)];
    if (isTwoWay) arcs.push(addArc(to, from, isWindy ? randomCost() : cost[arcs[0]], arcs[0]));
    if (shape.turns && random.next() < 0.1) arcs.push(addArc(from, to, cost[arcs[0]], -1));
    streets.push(arcs);
  }

  const tasks: Task[] = [];
  for (let left = 1 + random.below(shape.passes); left > 0;) {
    const street = random.pick(streets);
    const passes = Math.min(left, random.pick([1, 1, 1, 1, 2, 3]));
    tasks.push({ arcs: random.next() < 0.7 ? street : [random.pick(street)], passes });
    left -= passes;
  }

  const turns: Turn[] = [];
  for (let arc = 0; shape.turns && arc < tail.length; arc++) {
    for (let next = 0; next < tail.length; next++) {
      if (head[arc] === tail[next] && random.next() < 0.4)
        turns.push([arc, next, random.next() < 0.3 ? Infinity : randomCost()]);
    }
  }
  const start = random.next() < 0.25 ? undefined : random.below(nodeCount);
  const end =
    start === undefined
      ? start
      : random.pick([start, undefined, 'anywhere' as const, random.below(nodeCount)]);
  const graph = new RoadGraph({ nodeCount, tail, head, cost, opposite, turns });
  if (!shape.limited) return { graph, tasks, start, end };
  return {
    graph: withServiceOnly(graph, tasks, random),
    tasks,
    start,
    end,
    firstArcs: start === undefined ? undefined : someOf(graph.tail, start, random),
  };
}

export function withServiceOnly(graph: RoadGraph, tasks: Task[], random: Random): RoadGraph {
  const arcs = tasks.filter(() => random.next() < 0.3).flatMap((task) => task.arcs);
  const bothWays = arcs.flatMap((arc) => [arc, graph.opposite[arc]]).filter((arc) => arc >= 0);
  return new RoadGraph({ ...graph.data, serviceOnly: bothWays });
}

/** Some of the arcs that have `node` among `ends`, or undefined for all. */
export function someOf(ends: Int32Array, node: number, random: Random): number[] | undefined {
  const arcs = [...ends.keys()].filter((arc) => ends[arc] === node && random.next() < 0.6);
  return arcs.length > 0 && random.next() < 0.6 ? arcs : undefined;
}

/** A shortest path over (passes left, last arc). Infinity when there is no walk. */
export function bruteForceCost(problem: PostmanProblem): number {
  const { graph, tasks, start, end = start, firstArcs } = problem;
  const arcs = Array.from({ length: graph.arcCount }, (_, arc) => arc);
  if (start === undefined)
    return Math.min(
      ...[...new Set(graph.tail)].map((node) => bruteForceCost({ graph, tasks, start: node })),
    );

  const step = arcs.map((arc) =>
    arcs.map((next) =>
      graph.head[arc] === graph.tail[next]
        ? graph.turnCost(arc, next) + graph.cost[next]
        : Infinity,
    ),
  );
  // Row graph.arcCount is the start, before any arc.
  const mayBegin = (arc) => graph.tail[arc] === start && (firstArcs?.includes(arc) ?? true);
  step.push(arcs.map((arc) => (mayBegin(arc) ? graph.cost[arc] : Infinity)));
  const deadheads = arcs.filter((arc) => !graph.isServiceOnly[arc]);
  for (const via of deadheads)
    for (const row of step)
      for (const to of arcs) row[to] = Math.min(row[to], row[via] + step[via][to]);

  const passes = tasks.flatMap((task) => Array(task.passes).fill(task.arcs));
  const best = Array.from({ length: 1 << passes.length }, () => new Map<number, number>());
  best[0].set(graph.arcCount, 0);
  best.forEach((costs, done) => {
    for (const [last, cost] of costs) {
      passes.forEach((options, pass) => {
        if (done & (1 << pass)) return;
        const next = best[done | (1 << pass)];
        for (const arc of options)
          next.set(arc, Math.min(next.get(arc) ?? Infinity, cost + step[last][arc]));
      });
    }
  });
  const toEnd = (last) =>
    end === 'anywhere' || graph.head[last] === end
      ? 0
      : Math.min(...deadheads.map((arc) => (graph.head[arc] === end ? step[last][arc] : Infinity)));
  return Math.min(...[...best.at(-1)].map(([last, cost]) => cost + toEnd(last)));
}

/** What is wrong with a walk, in words. */
export function faultsOf(
  { graph, tasks, start, end = start, firstArcs }: PostmanProblem,
  walk: Walk,
): string[] {
  const faults = [];
  const first = graph.tail[walk.arcs[0]];
  let at = start ?? first;
  const served = tasks.map(() => 0);
  walk.arcs.forEach((arc, step) => {
    if (graph.tail[arc] !== at) faults.push(`breaks before step ${step}`);
    at = graph.head[arc];
    if (step === 0 && firstArcs?.includes(arc) === false) faults.push('begins on the wrong arc');
    if (walk.tasks[step] === DEADHEAD) {
      if (graph.isServiceOnly[arc]) faults.push(`step ${step} deadheads a service-only arc`);
      return;
    }
    if (!tasks[walk.tasks[step]].arcs.includes(arc))
      faults.push(`step ${step} serves another street`);
    served[walk.tasks[step]]++;
  });
  if (end !== 'anywhere' && at !== (end ?? first)) faults.push('ends in the wrong place');
  if (tasks.some(({ passes }, task) => served[task] !== passes))
    faults.push('serves the wrong passes');
  if (graph.walkCost(walk.arcs) === Infinity) faults.push('makes a forbidden turn');
  return faults;
}
