import type { Model } from '../model/model.js';
import { sum } from '../sum.js';
import { wholeTimes } from './moats.js';
import type { Measure } from './one-walk.js';

/** A share of the demand that is far below one unit of it, and far above the errors of these sums. */
const ROUNDING = 1e-12;

/** What decides how often a fleet must refill. Plain data, so it can cross threads. */
export interface Loads {
  demand: number;
  vehicles: { count: number; firstLoad: number; capacity: number }[];
  /** What the quickest refill takes of a route. */
  refill: number;
  /** Service that takes `work` of a route meets at most `rate` × `work` + `surplus` of the demand. */
  rate: number;
  surplus: number;
}

/** Undefined where nobody refills. */
export function loadsOf(model: Model, passes: number[], measure: Measure): Loads | undefined {
  const { visits, fleet } = model;
  const leastOf = (some: number[]): number => Math.min(...some.map((one) => visits[measure][one]));
  const demand = sum(passes.map((pass) => model.demand[pass]));
  if (visits.refills.length === 0 || demand === 0) return undefined;
  const work = passes.map((pass) => leastOf(visits.ofPass(pass)));
  const rate = demand / (1 + sum(work));
  return {
    demand,
    vehicles: model.vehicles
      .filter(({ count }) => count > 0)
      .map(({ kind, firstLoad, capacity }) => ({ count: fleet[kind], firstLoad, capacity })),
    refill: leastOf(visits.refills),
    rate,
    surplus: sum(passes.map((pass, at) => Math.max(0, model.demand[pass] - rate * work[at]))),
  };
}

/** For plans with no route above `longest`. A refill adds only as much of a load as the route has time to use. */
export function leastRefills(loads: Loads, longest: number): number {
  const { demand, refill, rate, surplus } = loads;
  const gains: { gain: number; count: number }[] = [];
  let left = demand;
  for (const { count, firstLoad, capacity } of loads.vehicles) {
    const mostWith = (refills: number, loaded: number): number =>
      Math.min(loaded, demand, rate * (longest - refills * refill) + surplus);
    let most = mostWith(0, firstLoad);
    left -= count * most;
    for (let refills = 1; ; refills++) {
      const gain = mostWith(refills, firstLoad + refills * capacity) - most;
      if (gain <= 0) break;
      gains.push({ gain, count });
      most += gain;
    }
  }
  let refills = 0;
  for (const { gain, count } of gains.sort((first, second) => second.gain - first.gain)) {
    const taken = Math.min(count, wholeTimes(left - ROUNDING * demand, gain));
    refills += taken;
    left -= taken * gain;
  }
  return refills;
}
