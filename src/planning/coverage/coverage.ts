import { groupBy } from '../../common/group-by.js';
import type { StreetNetwork } from '../../streets/network.js';
import { tracesOf, type VehicleFix } from '../../streets/traces/fix.js';
import { matchTrace } from '../match/match-trace.js';
import type { RequiredPass } from './required-passes.js';

/** A drive along an arc by a truck at work. */
export interface Service {
  arc: number;
  vehicle: string;
  /** When it ended. */
  timeMs: number;
}

export interface CoveredPass extends RequiredPass {
  service: Service | null;
}

export function servicesOf(network: StreetNetwork, fixes: VehicleFix[]): Service[] {
  return [...tracesOf(fixes)].flatMap(([vehicle, trace]) =>
    matchTrace(network, trace)
      .drives.filter(({ served }) => served)
      .map(({ arc, leftMs }) => ({ arc, vehicle, timeMs: leftMs })),
  );
}

/** Says when each pass was last served. The view `gis.coverage` does the same in SQL. */
export function coverPasses(passes: RequiredPass[], services: Service[]): CoveredPass[] {
  const byArc = groupBy(services, ({ arc }) => arc);
  return passes.map((pass) => {
    const newest = pass.arcs
      .flatMap((arc) => byArc.get(arc) ?? [])
      .sort((a, b) => a.timeMs - b.timeMs)
      .slice(-pass.count);
    return { ...pass, service: newest[pass.rank] ?? null };
  });
}
