import type { Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import { largest } from '../sum.js';

/** The table has 2 to this power rows, and takes about a tenth of a second to fill. */
const SAMPLE_SIZE = 16;
/** Of more passes than this, a sample shows less than the linear program does. */
const MAX_PASSES = 60;
/** How much a pass's distance from the depot counts, beside that from the passes already chosen. */
const DEPOT_WEIGHT = 0.3;

/** A few passes that lie far apart, as plain data. Visits are numbered from 0. */
export interface Sample {
  size: number;
  /** Visit → the bit of its pass. */
  bits: number[];
  /** Visit → the cost of a route up to its end if it comes first, and of the way home after it. */
  first: number[];
  home: number[];
  /** Visit → next visit → the cost of the drive between them and of the next one. */
  onward: number[][];
}

/** Undefined unless the vehicles are alike, and leaving a pass out of a route never makes it dearer. */
export function sampleOf(model: Model, passes: number[]): Sample | undefined {
  const [vehicle, ...others] = model.vehicles.filter(({ count }) => count > 0);
  const { refills, cost } = model.visits;
  if (passes.length > MAX_PASSES || others.length > 0) return undefined;
  if (refills.length > 0 || model.problem.graph.data.serviceOnly?.length) return undefined;
  const chosen = farApart(model, vehicle, passes);
  const visits = chosen.flatMap((pass) => vehicle.visitsFor(pass));
  const costsAfter = (from: number): number[] =>
    visits.map((next) => vehicle.link(from, next) + cost[next]);
  return {
    size: chosen.length,
    bits: chosen.flatMap((pass, at) => vehicle.visitsFor(pass).map(() => 1 << at)),
    first: costsAfter(vehicle.start),
    home: visits.map((visit) => vehicle.link(visit, vehicle.end)),
    onward: visits.map(costsAfter),
  };
}

function farApart({ visits: { cost } }: Model, vehicle: Vehicle, passes: number[]): number[] {
  const by = (pass: number, from: number, to: number): number =>
    Math.min(
      ...vehicle
        .visitsFor(pass)
        .map((visit) => vehicle.link(from, visit) + 2 * cost[visit] + vehicle.link(visit, to)),
    );
  const left = passes.map((pass) => {
    const alone = by(pass, vehicle.start, vehicle.end);
    return { pass, alone, apart: alone };
  });
  const chosen: number[] = [];
  while (left.length > 0 && chosen.length < SAMPLE_SIZE) {
    left.sort((a, b) => a.apart - b.apart + DEPOT_WEIGHT * (a.alone - b.alone));
    const { pass } = left.pop()!;
    chosen.push(pass);
    for (const other of left)
      for (const visit of vehicle.visitsFor(pass))
        other.apart = Math.min(other.apart, by(other.pass, visit, visit));
  }
  return chosen;
}

/**
 * Whether the vehicles can do the sample with no route above `limit`. If not, they cannot do all the work.
 *
 * The routes are laid end to end, each beginning at a multiple of `limit + 1`. For each set of passes and
 * last visit, the table holds the least point on that line at which they can be done.
 */
export function fitsWithin(
  { size, bits, first, home, onward }: Sample,
  vehicleCount: number,
  limit: number,
): boolean {
  const [width, all, span] = [bits.length, 2 ** size - 1, limit + 1];
  const table = new Float64Array(width * (all + 1)).fill(Infinity);
  const extend = (set: number, routeStart: number, spent: number, costs: number[]): void => {
    for (let next = 0; next < width; next++) {
      if (set & bits[next] || spent + costs[next] + home[next] > limit) continue;
      const cell = (set | bits[next]) * width + next;
      table[cell] = Math.min(table[cell], routeStart + spent + costs[next]);
    }
  };
  extend(0, 0, 0, first);
  for (let set = 1; set < all; set++) {
    let fewestRoutes = Infinity;
    for (let last = 0; last < width; last++) {
      const point = table[set * width + last];
      if (point === Infinity) continue;
      const earlierRoutes = Math.floor(point / span);
      fewestRoutes = Math.min(fewestRoutes, earlierRoutes + 1);
      extend(set, earlierRoutes * span, point - earlierRoutes * span, onward[last]);
    }
    if (fewestRoutes < vehicleCount) extend(set, fewestRoutes * span, 0, first);
  }
  return table.subarray(all * width).some((point) => point < Infinity);
}

/** No route through the sample costs more. */
export function longestRouteOf({ size, first, home, onward }: Sample): number {
  return (size + 1) * largest([first, home, ...onward].flat().filter(Number.isFinite));
}

/** About the work that `fitsWithin` does, in the unit of the linear program's. */
export function workOfFit({ size, bits }: Sample): number {
  return 2 ** size * bits.length * 4;
}
