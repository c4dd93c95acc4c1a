import type { StreetNetwork, Warning } from '../../streets/network.js';
import { junctionsOf, reverseOf } from '../geometry/junctions.js';
import { ringsOf } from '../geometry/rings.js';
import { turnShapesOf } from '../geometry/turn-shapes.js';
import type { JobOptions } from '../options/job-options.js';
import { settingsOf } from '../options/settings.js';
import type { Carried } from '../plan.js';
import type { Layers } from '../rules/layers.js';
import { arcRoundBulb } from '../rules/passes.js';
import type { RequiredSet } from '../rules/required-set.js';
import { assertNotEmpty } from '../rules/resolve-rules.js';
import { selectAny } from '../rules/select-segments.js';
import { resolveBannedTurns } from './banned-turns.js';
import type { Conditions } from './job.js';
import { localStreets } from './limits.js';
import { junctionAt } from './snap.js';
import { truckKindsOf, type Kind } from './truck-kinds.js';

/** A job as the user states it. */
export interface JobRequest {
  network: StreetNetwork;
  requiredSet: RequiredSet;
  options: JobOptions;
  layers: Layers;
}

/** What has happened since the shift began. */
export type Events = Pick<Carried, 'closed' | 'excused' | 'served'>;

export const NO_EVENTS: Events = { closed: [], excused: [], served: [] };

/** Resolves all that needs no graph. `trucksLeft` names the trucks still at work, if some are lost. */
export function resolveConditions(
  { network, requiredSet, options, layers }: JobRequest,
  events: Events = NO_EVENTS,
  trucksLeft?: Set<string>,
): { conditions: Conditions; kinds: Kind[]; warnings: Warning[] } {
  assertNotEmpty(requiredSet);
  const scope = { layers, warnings: [...requiredSet.warnings] };
  const kinds = truckKindsOf(network, options, scope).filter(({ vehicles }) =>
    vehicles.some((vehicle) => trucksLeft?.has(vehicle) ?? true),
  );
  const closures = selectAny(network, options.closures, { ...scope, subject: 'The closure' });
  const closed = new Set([...closures, ...events.closed]);
  const avoidedByAll = [...(kinds[0]?.limits.avoid ?? [])].filter((id) =>
    kinds.every(({ limits }) => limits.avoid.has(id)),
  );
  const requirements = new Map(
    requiredSet.requirements.map((requirement) => [requirement.segmentId, requirement]),
  );
  for (const segmentId of events.excused) requirements.delete(segmentId);

  const settings = settingsOf(options);
  const heaviestT = Math.max(...kinds.map(({ limits }) => limits.size.weightT));
  const conditions: Conditions = {
    network,
    junctions: junctionsOf(network),
    turnShapes: turnShapesOf(network),
    settings,
    requirements,
    served: events.served,
    closed,
    blocked: new Set([...closed, ...avoidedByAll]),
    local: localStreets(network.segments, heaviestT),
    againstBulb: arcsAgainstBulbs(network, settings.drivingSide),
    turningPlaces: turningPlacesOf(network, options),
    restrictions: [
      ...network.restrictions,
      ...resolveBannedTurns(network, options.turns?.banned ?? []),
    ],
  };
  return { conditions, kinds, warnings: scope.warnings };
}

function arcsAgainstBulbs(network: StreetNetwork, drivingSide: 'left' | 'right'): Set<number> {
  const twoWay = [...ringsOf(network).bulbs].filter(
    ([segmentId]) => network.segments[segmentId].direction === 'both',
  );
  return new Set(twoWay.map(([, arc]) => reverseOf(arcRoundBulb(arc, drivingSide))));
}

/** The network's own and, unless U-turns are for dead ends only, the yards that lie at a junction. */
function turningPlacesOf(network: StreetNetwork, options: JobOptions): Set<number> {
  const { fleet = [], refills = [], turns } = options;
  if (turns?.uTurns === 'dead-ends') return new Set(network.turningPlaces);
  const yards = [options, ...fleet].flatMap(({ depot, end }) => [depot, end]).concat(refills);
  const positions = new Map(
    yards.filter((yard) => Array.isArray(yard)).map((at) => [at.join(), at]),
  );
  return new Set([
    ...(network.turningPlaces ?? []),
    ...[...positions.values()].flatMap((position) => junctionAt(network, position) ?? []),
  ]);
}
