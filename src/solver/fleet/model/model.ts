import type { Adjacency } from '../../graph/adjacency.js';
import type { ShortestPaths } from '../../graph/shortest-paths.js';
import type { FleetProblem, PriorityRule } from '../fleet-problem.js';
import { Places } from '../travel/places.js';
import { Travel } from '../travel/travel.js';
import { bondsOf, nearestJobs, undirectedPaths, type JobEnds } from './neighbours.js';
import { Vehicle } from './vehicle.js';
import { Visits } from './visits.js';

const NEAREST_JOBS = 48;
const CLASS_WEIGHT_RATIO = 3;
const MAX_CLASS_WEIGHT = 243;

/** One vehicle's visits in order, without its start and end. Plain data, so it can cross threads. */
export interface Itinerary {
  kind: number;
  visits: number[];
}

/** A fleet problem in the form that the search works on. It does not change. */
export class Model {
  readonly places: Places;
  readonly visits: Visits;
  readonly vehicles: Vehicle[];
  readonly jobCount: number;
  /** Job → its task. The passes of a task are consecutive jobs. */
  readonly task: Int32Array;
  readonly demand: Float64Array;
  /** Job → the cost of its cheapest visit. */
  readonly work: Float64Array;
  /** Job → the cost of the cheapest route that does it. */
  readonly soloCost: Float64Array;
  /** Job → the node at which that route starts. */
  readonly nearestStart: Int32Array;
  /** Job → the rank of its priority, from 0. */
  readonly classOf: Int32Array;
  readonly classCount: number;
  readonly ends: JobEnds;
  /** The jobs that some vehicle can do, and the same by class. */
  readonly jobs: number[];
  readonly classes: number[][];
  readonly meanWork: number;
  readonly streets: ShortestPaths;
  /** Whether a route must serve its classes in order. */
  readonly isStrict: boolean;
  /** Class → the weight of the time at which it is finished, next to 1 for the objective. Empty if none counts. */
  readonly finishWeights: number[];
  /** Whether routes serve class by class, by rule or because it pays. */
  readonly isOrdered: boolean;
  /** Whether durations matter and differ from costs. */
  readonly isTimed: boolean;
  readonly hasRefills: boolean;
  private nearestCache?: Int32Array[];
  private bondsCache?: Adjacency;

  constructor(readonly problem: FleetProblem) {
    const { graph, tasks, kinds, priorities: rule = { mode: 'strict' } } = problem;
    this.task = Int32Array.from(
      tasks.flatMap(({ passes }, task) => Array<number>(passes).fill(task)),
    );
    this.jobCount = this.task.length;
    this.demand = Float64Array.from(this.task, (task) => tasks[task].demand ?? 0);
    this.ends = {
      tail: this.task.map((task) => graph.tail[tasks[task].arcs[0]]),
      head: this.task.map((task) => graph.head[tasks[task].arcs[0]]),
    };
    this.streets = undirectedPaths(graph);
    this.places = new Places(problem);
    const visits = (this.visits = new Visits(problem, this.places, this.task));
    this.work = this.demand.map((_, job) =>
      Math.min(...visits.ofJob(job).map((visit) => visits.cost[visit])),
    );
    this.isTimed = !!problem.durations && kinds.some(({ shift = Infinity }) => shift < Infinity);
    this.hasRefills =
      visits.refills.length > 0 && kinds.some(({ capacity = Infinity }) => capacity < Infinity);

    this.soloCost = new Float64Array(this.jobCount).fill(Infinity);
    this.nearestStart = new Int32Array(this.jobCount);
    const travels = this.travelPerKind();
    this.vehicles = kinds.map(
      (kind, index) => new Vehicle(index, kind, travels[index], visits, this),
    );
    this.jobs = [...this.task.keys()].filter((job) => this.vehicles.some((one) => one.canDo(job)));
    this.meanWork = Math.max(1, this.workOf(this.jobs) / Math.max(1, this.jobs.length));

    const priorityOf = (job: number): number => tasks[this.task[job]].priority ?? Infinity;
    const priorities = [...new Set(this.jobs.map(priorityOf))].sort((a, b) => a - b);
    this.classOf = this.task.map((_, job) => priorities.indexOf(priorityOf(job)));
    this.classCount = priorities.length;
    this.classes = priorities.map((_, rank) =>
      this.jobs.filter((job) => this.classOf[job] === rank),
    );
    this.isStrict = rule.mode === 'strict' && this.classCount > 1;
    const finishCounts =
      rule.mode === 'weighted' || (this.isStrict && problem.objective !== 'total');
    this.finishWeights = finishCounts && this.classCount > 1 ? weightsOf(priorities, rule) : [];
    this.isOrdered = this.isStrict || this.finishWeights.length > 0;
  }

  /** Job → other jobs, the nearest first. */
  get nearest(): Int32Array[] {
    return (this.nearestCache ??= nearestJobs(
      this.streets,
      this.ends,
      this.isOrdered ? this.classes : [this.jobs],
      NEAREST_JOBS,
    ));
  }

  get bonds(): Adjacency {
    return (this.bondsCache ??= bondsOf(this.nearest));
  }

  /** Kind → how many vehicles the fleet has. More than there are jobs would be of no use. */
  get fleet(): number[] {
    return this.vehicles.map(({ count, isUnderway }) =>
      isUnderway && count < Infinity ? count : Math.min(count, Math.max(1, this.jobs.length)),
    );
  }

  /** Kind → how many of these it drives. */
  countKinds(itineraries: readonly Itinerary[]): number[] {
    const counts = this.vehicles.map(() => 0);
    for (const { kind } of itineraries) counts[kind]++;
    return counts;
  }

  workOf(jobs: readonly number[]): number {
    return jobs.reduce((sum, job) => sum + this.work[job], 0);
  }

  /** The jobs that some vehicle can do but none of these does. */
  missingFrom(itineraries: readonly Itinerary[]): number[] {
    const isDone = new Uint8Array(this.jobCount);
    for (const { visits } of itineraries)
      for (const job of this.visits.jobsOf(visits)) isDone[job] = 1;
    return this.jobs.filter((job) => !isDone[job]);
  }

  private travelPerKind(): Travel[] {
    const { graph, kinds, durations } = this.problem;
    const { starts, ends, refills, entry, exit } = this.visits;
    const hubs = new Set(
      [...starts, ...ends, ...refills].flatMap((visit) => [entry[visit], exit[visit]]),
    );
    const keys = kinds.map(({ avoid = [] }) => avoid.join());
    const memoryShare = 1 / new Set(keys).size;
    const travels: Travel[] = [];
    kinds.forEach(({ avoid = [] }, kind) => {
      const options = {
        avoid,
        serviceOnly: graph.data.serviceOnly ?? [],
        timed: durations !== undefined,
        hubs,
        memoryShare,
      };
      travels.push(travels[keys.indexOf(keys[kind])] ?? new Travel(this.places, options));
    });
    return travels;
  }
}

/** Scaled so that the lightest class that counts at all weighs 1. */
function weightsOf(priorities: number[], rule: PriorityRule): number[] {
  const given = rule.mode === 'weighted' ? rule.weights : undefined;
  const weights = priorities.map(
    (priority, rank) =>
      given?.[priority] ??
      Math.min(MAX_CLASS_WEIGHT, CLASS_WEIGHT_RATIO ** (priorities.length - 1 - rank)),
  );
  const lightest = Math.min(...weights.filter((weight) => weight > 0));
  return weights.map((weight) => weight / lightest);
}
