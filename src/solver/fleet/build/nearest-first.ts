import { ShortestPaths } from '../../graph/shortest-paths.js';
import type { Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import { mostCommon, type Travel } from '../travel/travel.js';

const searches = new WeakMap<Travel, ShortestPaths>();

/**
 * A first order for a vehicle's jobs, layer by layer: always on to the nearest one. It leaves out those
 * from which the others cannot be reached again.
 */
export function nearestFirst(model: Model, vehicle: Vehicle, layers: number[][]): number[] {
  const { entry, exit, job: jobOf } = model.visits;
  const { travel } = vehicle;
  const paths = searches.get(travel) ?? new ShortestPaths(travel.graph, travel.edgeCost);
  searches.set(travel, paths);
  const choices = layers.map((jobs) => jobs.flatMap((job) => vehicle.visitsFor(job)));
  const core = mostCommon(choices.flat().map((visit) => travel.component[exit[visit]]));
  const isInCore = (visit: number): boolean =>
    travel.component[entry[visit]] === core && travel.component[exit[visit]] === core;

  const order: number[] = [];
  let here = exit[vehicle.start];
  for (const layer of choices) {
    const visits = layer.filter(isInCore);
    const open = new Set(visits.map((visit) => jobOf[visit]));
    const visitsAt = new Map<number, number[]>(visits.map((visit) => [entry[visit], []]));
    for (const visit of visits) visitsAt.get(entry[visit])!.push(visit);
    paths.startFrom([here]);
    for (let place = paths.next(); place >= 0 && open.size > 0; place = paths.next()) {
      const candidates = visitsAt.get(place) ?? [];
      while (candidates.length > 0 && !open.has(jobOf[candidates.at(-1)!])) candidates.pop();
      const visit = candidates.pop();
      if (visit === undefined) continue;
      order.push(visit);
      open.delete(jobOf[visit]);
      paths.startFrom([(here = exit[visit])]);
    }
  }
  return order;
}
