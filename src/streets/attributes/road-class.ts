import type { AttributeValue } from '../network.js';
import { simplify } from './values.js';

/** What a class means for planning. */
export type ClassKind =
  'street' | 'motorway' | 'ramp' | 'private' | 'roundabout' | 'not_a_street' | 'not_built';

/** Tried in order on the simplified class. S1100 and the like are the US Census's codes. */
const KINDS: [ClassKind, RegExp][] = [
  [
    'not_a_street',
    /^(walk|walkway|sidewalk|foot(way|path|bridge)|path|pathway|trail|(multiuse|shareduse|bike|bicycle|cycle|pedestrian|walking)(path|trail|way|walkway)|pedestrian|steps|stairs?|stairway|boardwalk|bridleway|rail(way|road)?|ferry(route)?|sentier|escalier|pistecyclable|fussweg|gehweg|radweg|voetpad|fietspad|s17[12]0|s18[23]0)$/,
  ],
  ['not_built', /^(proposed|planned|unbuilt|notbuilt|paper|vacated|abandoned)(street|road)?$/],
  [
    'motorway',
    /^(int$|interstate|motorway|freeway|expressway|turnpike|tollway|limitedaccess|autobahn|bundesautobahn|autoroute|typeautoroutier|autopista|autostrada|autosnelweg|s1100)/,
  ],
  ['ramp', /ramps?$|^(sliproad|bretelle|s1630)$/],
  ['private', /^(private|privat|prive|driveway|parking(lot|aisle)|s17[48]0)/],
  ['roundabout', /^(roundabout|trafficcircle|rondpoint|kreisverkehr|rotonda|rotatoria)$/],
];

export function classKind(roadClass: AttributeValue): ClassKind {
  const simple = simplify(String(roadClass ?? ''));
  return KINDS.find(([, pattern]) => pattern.test(simple))?.[0] ?? 'street';
}
