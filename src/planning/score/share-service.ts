import { compareLists } from '../../solver/fleet/search/objectives.js';
import type { Job } from '../job/job.js';
import type { Task } from '../job/tasks.js';
import type { CompletedRoute } from './complete-route.js';
import { RouteLoad } from './route-load.js';

/** A drive on which a route may serve. */
interface Chance {
  load: RouteLoad;
  /** The index of its move. */
  at: number;
}

/** A pass, the drive that makes it, and all that could. */
interface Choice {
  task: Task;
  chosen: Chance;
  chances: Chance[];
}

/**
 * Decides on which drives the routes serve. Their own marks come first. A street that is driven several
 * times without a mark is served on the drive that keeps hours and limits, and the longest route short.
 */
export function shareService(job: Job, tasks: Task[], routes: CompletedRoute[]): void {
  const loads = routes.map((route) => new RouteLoad(job, route));
  const passesLeft = new Map(tasks.map((task) => [task, task.passes]));
  const choices = (['marked', 'unmarked'] as const).flatMap((kind) =>
    choose(passesLeft, chancesByArc(loads, kind)),
  );
  for (let hasMoved = true; hasMoved;) {
    hasMoved = false;
    for (const choice of choices) {
      const { task, chosen, chances } = choice;
      const others = chances.filter(isFree);
      if (others.length === 0) continue;
      chosen.load.set(chosen.at, task, false);
      choice.chosen = serveOnKindest(task, [chosen, ...others]);
      hasMoved ||= choice.chosen !== chosen;
    }
  }
}

function chancesByArc(loads: RouteLoad[], kind: 'marked' | 'unmarked'): Map<number, Chance[]> {
  const chances = new Map<number, Chance[]>();
  for (const load of loads) {
    const moves = new Set(load.route[kind]);
    load.route.moves.forEach((move, at) => {
      if (moves.has(move)) chances.set(move.arc, [...(chances.get(move.arc) ?? []), { load, at }]);
    });
  }
  return chances;
}

/** Passes with the least choice go first, as they set the times at which a route comes by the others. */
function choose(passesLeft: Map<Task, number>, chancesOn: Map<number, Chance[]>): Choice[] {
  const opensS = ({ windows }: Task): number => windows?.[0]?.fromS ?? 0;
  return [...passesLeft]
    .map(([task, passes]) => {
      const chances = task.arcs.flatMap((arc) => chancesOn.get(arc) ?? []);
      chances.sort((a, b) => a.at - b.at);
      return { task, passes, chances, spare: chances.length - passes };
    })
    .sort((a, b) => a.spare - b.spare || opensS(a.task) - opensS(b.task))
    .flatMap(({ task, passes, chances }) => {
      const taken = Math.min(passes, chances.filter(isFree).length);
      passesLeft.set(task, passes - taken);
      return Array.from({ length: taken }, () => ({
        task,
        chances,
        chosen: serveOnKindest(task, chances.filter(isFree)),
      }));
    });
}

function isFree({ load, at }: Chance): boolean {
  return load.route.moves[at].serves === null;
}

/** Serves the task where that adds the least strain, and of equals on the first. */
function serveOnKindest(task: Task, chances: Chance[]): Chance {
  const riseOf = ({ load, at }: Chance): number[] => {
    const before = load.strain;
    load.set(at, task, true);
    const after = load.strain;
    load.set(at, task, false);
    return after.map((part, index) => part - before[index]);
  };
  const kindest = chances.reduce((best, chance) =>
    compareLists(riseOf(chance), riseOf(best)) < 0 ? chance : best,
  );
  kindest.load.set(kindest.at, task, true);
  return kindest;
}
