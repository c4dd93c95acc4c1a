import type { SearchControl } from '../../search-control.js';
import type { Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import { objectiveOf, type Candidate } from '../search/objectives.js';
import { largest, sum } from '../sum.js';
import { leastDrives, type LeastDrives } from './least-drives.js';
import { wholeTimes } from './moats.js';
import { TotalBound } from './total-bound.js';

/** Lower bounds for all plans that do a given set of passes. They ignore priorities and what vehicles avoid. */
export class Bounds {
  private readonly costs: TotalBound;
  private readonly durations: TotalBound;
  private readonly maxShift: number;
  /** No route costs more than this. */
  private readonly maxCost: number;
  /** What `tighten` has proved. Under `longest`, `tightCost` holds only for plans as good as it was given. */
  private tightCost = 0;
  private tightDuration = 0;
  private readonly drives: LeastDrives;
  /** By the number of vehicles. */
  private readonly quickCosts = new Map<number, number>();

  constructor(
    private readonly model: Model,
    private readonly passes: number[],
  ) {
    this.drives = leastDrives(model);
    this.costs = new TotalBound(model, passes, 'cost');
    this.durations = model.problem.durations
      ? new TotalBound(model, passes, 'duration')
      : this.costs;
    this.maxShift = largest(model.vehicles.map(({ count, shift }) => (count > 0 ? shift : 0)));
    this.maxCost = model.problem.durations ? Infinity : this.maxShift;
  }

  /** Runs the one-vehicle solver for its bound. `plan` must do these passes. */
  async tighten(plan: Candidate, control: SearchControl): Promise<void> {
    const { model, maxCost } = this;
    const { objective } = model.problem;
    if (objective === 'fewest' && model.problem.durations) {
      this.tightDuration = await this.durations.tight(this.maxShift, control);
      return;
    }
    const limit = objective === 'longest' ? objectiveOf(model, plan.objectives) : Infinity;
    this.tightCost = await this.costs.tight(Math.min(limit, maxCost), control);
    if (objective !== 'longest' && !model.problem.durations) this.tightDuration = this.tightCost;
  }

  /** A bound on the objective, for as many vehicles as `plan` was free to use. */
  onCost(plan: Candidate): number {
    const { model } = this;
    const { objective } = model.problem;
    const vehicles = Math.max(
      1,
      objective === 'fewest' ? plan.itineraries.length : sum(model.fleet),
    );
    const quick =
      this.quickCosts.get(vehicles) ??
      this.quickCost(vehicles, objectiveOf(model, plan.objectives));
    this.quickCosts.set(vehicles, quick);
    return Math.max(
      quick,
      objective === 'total' ? this.tightCost : Math.ceil(this.tightCost / vehicles),
    );
  }

  /** Some route costs at least this much. */
  farthest(passes: number[]): number {
    return largest(passes.map((pass) => this.drives.byPass[pass]));
  }

  onVehicles(): number {
    const { model, passes } = this;
    if (passes.length === 0) return 0;
    const duration = Math.max(this.tightDuration, this.durations.quick(this.maxShift));
    const demand =
      model.visits.refills.length > 0 ? 0 : sum(passes.map((pass) => model.demand[pass]));
    return Math.max(
      1,
      this.vehiclesFor(duration, (vehicle) => this.longestDrive(vehicle)),
      this.vehiclesFor(demand, ({ firstLoad }) => firstLoad),
      sum(model.vehicles.map(({ isUnderway, kind }) => (isUnderway ? model.fleet[kind] : 0))),
    );
  }

  /** A vehicle that is underway may overrun its shift on the way home. */
  private longestDrive(vehicle: Vehicle): number {
    if (!vehicle.isUnderway) return vehicle.shift;
    const { start, end } = vehicle;
    return Math.max(vehicle.shift, vehicle.linkDuration(start, end, vehicle.link(start, end)));
  }

  private vehiclesFor(amount: number, sizeOf: (vehicle: Vehicle) => number): number {
    const { vehicles, fleet } = this.model;
    let needed = 0;
    const usable = vehicles.filter(({ count }) => count > 0);
    for (const vehicle of usable.sort((first, second) => sizeOf(second) - sizeOf(first) || 0)) {
      const size = sizeOf(vehicle);
      if (amount <= 0 || size === Infinity || size === 0) break;
      const taken = Math.min(fleet[vehicle.kind], wholeTimes(amount, size));
      needed += taken;
      amount -= taken * size + 1e-6;
    }
    return needed;
  }

  private quickCost(vehicles: number, achieved: number): number {
    const { model, costs, maxCost } = this;
    const underway = model.vehicles.filter(({ isUnderway, count }) => isUnderway && count > 0);
    const waysHome = underway.map((vehicle) => this.drives.byKind[vehicle.kind]);
    const farthest = this.farthest(this.passes);
    if (model.problem.objective === 'total')
      return Math.max(farthest, sum(waysHome), costs.quick(maxCost));

    // The shorter the routes, the more of them must drive out to the far streets.
    let [low, high] = [Math.max(farthest, largest(waysHome)), achieved];
    while (low < high) {
      const limit = Math.floor((low + high) / 2);
      if (costs.quick(Math.min(limit, maxCost)) <= vehicles * limit) high = limit;
      else low = limit + 1;
    }
    return low;
  }
}
