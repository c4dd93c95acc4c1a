import type { FleetProblem } from '../fleet-problem.js';
import type { Places } from '../travel/places.js';

/** `Visits.job` of what is not service. */
export const REFILL = -1;
export const TERMINAL = -2;

interface Visit {
  job: number;
  /** The arc served, or the index of the refill site. */
  subject: number;
  entry: number;
  exit: number;
  cost: number;
  duration: number;
}

/**
 * All that a route can be made of. A job is one pass of a task. A visit is a way to do a job (one for
 * each of its arcs), a refill (one for each way to stand at each site), or the start or end of a route.
 * Between visits a vehicle takes the cheapest way from one's `exit` place to the next one's `entry`.
 */
export class Visits {
  readonly count: number;
  readonly job: Int32Array;
  readonly subject: Int32Array;
  readonly entry: Int32Array;
  readonly exit: Int32Array;
  readonly cost: Float64Array;
  readonly duration: Float64Array;
  readonly demand: Float64Array;
  /** Visit → the same job done in the other direction, or itself. */
  readonly mirror: Int32Array;
  /** Job → its first visit. One more entry ends the last job's. */
  readonly firstOfJob: Int32Array;
  readonly refills: number[] = [];
  /** Kind → the visits with which its routes begin and end. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  constructor(problem: FleetProblem, places: Places, taskOfJob: Int32Array) {
    const { graph, durations, tasks, kinds, refills = [] } = problem;
    const visits: Visit[] = [];
    this.firstOfJob = new Int32Array(taskOfJob.length + 1);
    taskOfJob.forEach((task, job) => {
      const { arcs, extraCosts, extraDurations } = tasks[task];
      arcs.forEach((arc, index) => {
        const cost = graph.cost[arc] + (extraCosts?.[index] ?? 0);
        const duration = durations ? durations.cost[arc] + (extraDurations?.[index] ?? 0) : cost;
        const [entry, exit] = [places.before[arc], places.after[arc]];
        visits.push({ job, subject: arc, entry, exit, cost, duration });
      });
      this.firstOfJob[job + 1] = visits.length;
    });

    refills.forEach(({ node, arrivals, departures, cost, duration = 0 }, subject) => {
      const stop = { job: REFILL, subject, cost, duration: durations ? duration : cost };
      const entries = arrivals?.map((arc) => places.after[arc]) ?? places.standingAt(graph, node);
      for (const entry of entries) {
        const exit = departures ? places.startAt(node, departures) : entry;
        this.refills.push(visits.push({ ...stop, entry, exit }) - 1);
      }
    });
    const addTerminal = (entry: number): number =>
      visits.push({ job: TERMINAL, subject: -1, entry, exit: entry, cost: 0, duration: 0 }) - 1;
    for (const { start, firstArcs, end = start, underway } of kinds) {
      const arrivedBy = underway?.arrivedBy;
      this.starts.push(
        addTerminal(
          arrivedBy === undefined ? places.startAt(start, firstArcs) : places.after[arrivedBy],
        ),
      );
      this.ends.push(addTerminal(places.endAt(end)));
    }

    this.count = visits.length;
    this.job = new Int32Array(visits.map((visit) => visit.job));
    this.subject = new Int32Array(visits.map((visit) => visit.subject));
    this.entry = new Int32Array(visits.map((visit) => visit.entry));
    this.exit = new Int32Array(visits.map((visit) => visit.exit));
    this.cost = new Float64Array(visits.map((visit) => visit.cost));
    this.duration = new Float64Array(visits.map((visit) => visit.duration));
    this.demand = Float64Array.from(this.job, (job) =>
      job < 0 ? 0 : (tasks[taskOfJob[job]].demand ?? 0),
    );
    this.mirror = this.job.map((job, visit) => {
      const other = job < 0 ? -1 : this.along(job, graph.opposite[this.subject[visit]]);
      return other < 0 ? visit : other;
    });
  }

  /** The visit that does `job` by driving `arc`, or -1. */
  along(job: number, arc: number): number {
    for (let visit = this.firstOfJob[job]; visit < this.firstOfJob[job + 1]; visit++)
      if (this.subject[visit] === arc) return visit;
    return -1;
  }

  ofJob(job: number): number[] {
    const visits: number[] = [];
    for (let visit = this.firstOfJob[job]; visit < this.firstOfJob[job + 1]; visit++)
      visits.push(visit);
    return visits;
  }

  /** The jobs that a list of visits does. */
  jobsOf(visits: readonly number[]): number[] {
    return visits.map((visit) => this.job[visit]).filter((job) => job >= 0);
  }
}
