import { groupByKey, itemsOf } from '../../graph/adjacency.js';
import { Numbering } from '../../graph/numbering.js';
import { RoadGraph, type Turn } from '../../graph/road-graph.js';
import { DEADHEAD, type PostmanProblem, type Task, type Walk } from '../../problem.js';

/** An arc of the small problem: one street of the region, or a whole stretch of the walk outside it. */
interface Stretch extends Walk {
  opposite: number;
}

/**
 * A small postman problem whose solutions are the walks that differ from a given one only within a region.
 * Each stretch outside the region shrinks to one arc. The stretches may then be joined up in any order, and be
 * turned round or left out where that is allowed.
 */
export class Neighbourhood {
  readonly problem: PostmanProblem;
  /** The given walk, in terms of the small problem. */
  readonly givenWalk: Walk = { arcs: [], tasks: [] };
  private readonly stretches: Stretch[] = [];
  /** Task of the small problem → the task of the whole one, or -1 for all the work of a stretch. */
  private readonly wholeTasks: number[] = [];
  private readonly tasks: Task[] = [];

  /** `region` lists nodes. It gains the walk's two ends. */
  constructor(
    private readonly whole: PostmanProblem,
    walk: Walk,
    region: Numbering,
  ) {
    const { graph } = whole;
    const streets = new Numbering(graph.arcCount);
    for (const node of region.items) {
      for (const arc of itemsOf(graph.outgoing, node))
        if (region.has(graph.head[arc])) streets.numberOf(arc);
    }
    for (const arc of streets.items) {
      const opposite = graph.opposite[arc] < 0 ? -1 : streets.numberOf(graph.opposite[arc]);
      this.stretches.push({ arcs: [arc], tasks: [DEADHEAD], opposite });
    }
    this.addWork(walk, streets);

    const start = region.numberOf(graph.tail[walk.arcs[0]]);
    const end = region.numberOf(graph.head[walk.arcs[walk.arcs.length - 1]]);
    this.problem = {
      graph: this.buildGraph(region),
      tasks: this.tasks,
      start,
      end: whole.end === 'anywhere' ? whole.end : end,
    };
  }

  /** The walk of the whole problem that a walk of the small one stands for. It costs the same. */
  expand(small: Walk): Walk {
    const walk: Walk = { arcs: [], tasks: [] };
    small.arcs.forEach((arc, step) => {
      const { arcs, tasks } = this.stretches[arc];
      const task = small.tasks[step];
      for (let at = 0; at < arcs.length; at++) {
        walk.arcs.push(arcs[at]);
        walk.tasks.push(
          task === DEADHEAD
            ? DEADHEAD
            : this.wholeTasks[task] >= 0
              ? this.wholeTasks[task]
              : tasks[at],
        );
      }
    });
    return walk;
  }

  private addWork({ arcs, tasks }: Walk, streets: Numbering): void {
    const smallTasks = new Map([[DEADHEAD, DEADHEAD]]);
    for (let step = 0; step < arcs.length;) {
      const first = step++;
      if (!streets.has(arcs[first])) {
        while (step < arcs.length && !streets.has(arcs[step])) step++;
        this.addStretch({ arcs: arcs.slice(first, step), tasks: tasks.slice(first, step) });
        continue;
      }
      const task = tasks[first];
      if (!smallTasks.has(task)) {
        const { arcs: options, passes } = this.whole.tasks[task];
        smallTasks.set(
          task,
          this.addTask({ arcs: options.map((arc) => streets.numberOf(arc)), passes }, task),
        );
      }
      this.givenWalk.arcs.push(streets.numberOf(arcs[first]));
      this.givenWalk.tasks.push(smallTasks.get(task)!);
    }
  }

  private addStretch(stretch: Walk): void {
    const reversed = this.reverse(stretch);
    const arc = this.stretches.length;
    this.stretches.push({ ...stretch, opposite: reversed ? arc + 1 : -1 });
    if (reversed) this.stretches.push({ ...reversed, opposite: arc });
    const serves = stretch.tasks.some((task) => task !== DEADHEAD);
    this.givenWalk.arcs.push(arc);
    this.givenWalk.tasks.push(
      serves ? this.addTask({ arcs: reversed ? [arc, arc + 1] : [arc], passes: 1 }, -1) : DEADHEAD,
    );
  }

  private addTask(task: Task, wholeTask: number): number {
    this.wholeTasks.push(wholeTask);
    return this.tasks.push(task) - 1;
  }

  private reverse({ arcs, tasks }: Walk): Walk | undefined {
    const { graph, tasks: wholeTasks } = this.whole;
    const canReverse = (arc: number, step: number): boolean =>
      graph.opposite[arc] >= 0 &&
      (tasks[step] === DEADHEAD || wholeTasks[tasks[step]].arcs.includes(graph.opposite[arc]));
    if (!arcs.every(canReverse)) return undefined;
    const reversed = {
      arcs: arcs.map((arc) => graph.opposite[arc]).reverse(),
      tasks: tasks.toReversed(),
    };
    return graph.walkCost(reversed.arcs) < Infinity ? reversed : undefined;
  }

  private buildGraph(nodes: Numbering): RoadGraph {
    const { graph } = this.whole;
    const { stretches } = this;
    const firstArcs = stretches.map(({ arcs }) => arcs[0]);
    const lastArcs = stretches.map(({ arcs }) => arcs[arcs.length - 1]);
    const tail = firstArcs.map((arc) => nodes.numberOf(graph.tail[arc]));
    const head = lastArcs.map((arc) => nodes.numberOf(graph.head[arc]));
    const leaving = groupByKey(nodes.items.length, tail);
    const turns: Turn[] = [];
    lastArcs.forEach((last, arc) => {
      if (graph.turnsFreely(last)) return;
      for (const next of itemsOf(leaving, head[arc]))
        turns.push([arc, next, graph.turnCost(last, firstArcs[next])]);
    });
    const cost = stretches.map(({ arcs }) => graph.walkCost(arcs));
    return new RoadGraph({
      nodeCount: nodes.items.length,
      tail,
      head,
      cost,
      opposite: stretches.map(({ opposite }) => opposite),
      turns,
      serviceOnly: [...stretches.keys()].filter((stretch) =>
        stretches[stretch].arcs.some((arc) => graph.isServiceOnly[arc]),
      ),
    });
  }
}
