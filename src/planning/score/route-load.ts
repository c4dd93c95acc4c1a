import { refillSiteAfter, type Job } from '../job/job.js';
import { lengthUnits, serviceExtra, timeMeasure, toUnits, type Measure } from '../job/measures.js';
import type { Task } from '../job/tasks.js';
import { leavesS, workClockOf } from '../job/truck-clock.js';
import { buildTour } from '../tours/build-tour.js';
import type { CompletedRoute } from './complete-route.js';

/**
 * How hard its work is on a route, the gravest first: the passes outside their hours, the units over its
 * load and shift, and the square of its time. A sum of squares falls as long routes give to short ones.
 */
export type Strain = [late: number, over: number, squaredTime: number];

/** A given route, and the tasks that it serves so far. Times are in units, on the truck's work clock. */
export class RouteLoad {
  private readonly time: Measure;
  private readonly clockOf: (timeS: number) => number;
  /** Move → how long it takes, and its task if that has hours. */
  private readonly durations: number[];
  private readonly timedTasks: (Task | undefined)[] = [];
  /** What it can serve, with a refill at each site that it passes. */
  private readonly mostLength: number;
  private duration: number;
  private length = 0;

  constructor(
    job: Job,
    readonly route: CompletedRoute,
  ) {
    this.time = timeMeasure(job.settings);
    this.clockOf = workClockOf(route.truck);
    this.durations = buildTour(job, route, 0).steps.map(({ durationS }) => toUnits(durationS));
    this.duration = this.durations.reduce((sum, duration) => sum + duration, 0);
    const sites = route.moves.filter(({ arc }) => refillSiteAfter(job, arc) >= 0).length;
    this.mostLength = toUnits((1 + sites) * route.truck.rangeM);
  }

  /** Lets move number `at` serve the task, or with `serves` false, no longer serve it. */
  set(at: number, task: Task, serves: boolean): void {
    const sign = serves ? 1 : -1;
    const extra = sign * serviceExtra(this.time, task.segment);
    this.route.moves[at].serves = serves ? task : null;
    if (task.windows) this.timedTasks[at] = serves ? task : undefined;
    this.durations[at] += extra;
    this.duration += extra;
    this.length += sign * lengthUnits(task.segment);
  }

  /** As in a tour, each pass waits for the first window that it fits, and is otherwise left where it falls. */
  get strain(): Strain {
    const { clockOf, durations, timedTasks } = this;
    const { truck } = this.route;
    const leaves = clockOf(leavesS(truck));
    let [clock, waiting, late] = [leaves, 0, 0];
    for (let at = 0; at < timedTasks.length; clock += durations[at++]) {
      const windows = timedTasks[at]?.windows;
      if (!windows) continue;
      const window = windows.find(
        ({ fromS, toS }) => Math.max(clock, clockOf(fromS)) + durations[at] <= clockOf(toS),
      );
      const wait = window ? Math.max(0, clockOf(window.fromS) - clock) : 0;
      if (!window) late++;
      clock += wait;
      waiting += wait;
    }
    const time = this.duration + waiting;
    const overShift = Math.max(0, leaves + time - clockOf(truck.startS + truck.shiftS));
    return [late, overShift + Math.max(0, this.length - this.mostLength), time ** 2];
  }
}
