import type { AttributeValue } from '../network.js';
import { simplify, wordsOf } from './values.js';

/** What a class, status or owner means for planning. */
export type RoadKind =
  | 'street'
  | 'motorway'
  | 'ramp'
  | 'private'
  | 'roundabout'
  | 'bridge'
  | 'tunnel'
  | 'not_a_street'
  | 'not_built'
  | 'no_access';

export const anyWord = (words: string): RegExp => new RegExp(`\\b(${words})\\b`);

/** Tried in order on the simplified class. S1100 and the like are the US Census's codes. */
const KINDS: [RoadKind, RegExp][] = [
  [
    'not_a_street',
    /^(walk|walkway|sidewalk|foot(way|path|bridge)|path|pathway|trail|(multiuse|shareduse|bike|bicycle|cycle|pedestrian|walking)(path|trail|way|walkway)|pedestrian|steps|stairs?|stairway|boardwalk|bridleway|rail(way|road)?|ferry(route)?|sentier|escalier|pistecyclable|fussweg|gehweg|radweg|voetpad|fietspad|s17[12]0|s18[23]0|r10\d\d|h[123]\d\d\d|l4\d\d\d|p000\d)$/,
  ],
  [
    'not_built',
    /^(proposed|planned|future|unbuilt|notbuilt|unconstructed|underconstruction|unopened|paper|vacated|abandoned|removed|retired|demolished)/,
  ],
  [
    'motorway',
    /^(int$|interstate|motorway|freeway|expressway|turnpike|tollway|limitedaccess|autobahn|bundesautobahn|autoroute|typeautoroutier|autopista|autostrada|autosnelweg|s1100)/,
  ],
  ['ramp', /ramps?$|^(sliproad|bretelle|s1630)$/],
  ['private', /^(private|privat|prive|driveway|parking(lot|aisle)|s17[48]0)/],
  ['roundabout', /^(roundabout|trafficcircle|rondpoint|kreisverkehr|rotonda|rotatoria)$/],
  ['bridge', /^(bridge|overpass|viaduct|flyover|brucke|bruecke|pont|brug)$/],
  ['tunnel', /^(tunnel|underpass)$/],
];

/** Other lines that share a layer with streets, as in "Major Railway" or "Hydro Line". */
const OTHER_LINE = anyWord(
  'rail(way|road|line)?s?|subway|tram(way)?|river|creek|stream|tributary|canal|ditch|water(way|course)|shore(line)?|coastline|hydro(graphy)?|(power|transmission|utility|property|geostatistical) ?line|pipeline|boundary|ferry|runway|taxiway|trails?|walkway|foot(way|path)|cycleway|eisenbahn|fluss|gewasser|voie ferree|riviere|cours d eau|spoor(weg|lijn)|ferrovia|ferrocarril',
);
/** Words that rank a road, which no field but a class holds. */
const RANK = anyWord(
  'local|collector|arterial|residential|primary|secondary|tertiary|unclassified|distributor|locale|collectrice|artere|(haupt|neben|gemeinde|kreis|landes|bundes|wohn|anlieger|sammel)strasse',
);
const ROAD = anyWord('road|rd|street|highway|hwy|alley|lane(way)?|service|access|crossing');

export function classKind(roadClass: AttributeValue): RoadKind {
  const simple = simplify(String(roadClass ?? ''));
  const kind = KINDS.find(([, pattern]) => pattern.test(simple))?.[0];
  if (kind) return kind;
  const words = wordsOf(roadClass).replace('rail road', 'railroad');
  if (/\b(proposed|planned|unbuilt|abandoned|vacated)$/.test(words)) return 'not_built';
  if (OTHER_LINE.test(words) && !RANK.test(words) && !ROAD.test(words)) return 'not_a_street';
  if (
    /\b(interstate|freeways?|motorway|expressways?)\b/.test(words) &&
    !/\b(non|not|frontage|service)\b/.test(words)
  )
    return 'motorway';
  return /\bprivate( road| street)?$/.test(words) && !/\b(public|non|not)\b/.test(words)
    ? 'private'
    : 'street';
}

export const ranksRoad = (value: AttributeValue): boolean => RANK.test(wordsOf(value));
export const namesRoad = (value: AttributeValue): boolean =>
  ranksRoad(value) || ROAD.test(wordsOf(value));

/** The carriageway types of the Dutch NWB, which mean something else in other fields. */
export const NWB_CLASS_FIELD = /^(bstcode|baansubsrt)$/;
const NWB_KINDS: [RoadKind, RegExp][] = [
  ['not_a_street', /^(FP|VP|RP|VD[FV]?|VV)$/],
  ['roundabout', /^[NM]RB$/],
  ['ramp', /^(OPR|AFR)$/],
];
export const nwbKind = (code: AttributeValue): RoadKind =>
  NWB_KINDS.find(([, pattern]) => pattern.test(String(code)))?.[0] ?? 'street';

const GONE = anyWord(
  'proposed|planned|future|unbuilt|not (yet )?(built|constructed|open(ed)?)|unconstructed|(under|in|en) construction|unopened|paper|platted|vacated|abandoned|removed|retired|deleted|demolished|decommissioned|obsolete|historic(al)?|inactive|disused|projete|en projet|geplant|im bau|in planung|gepland|vervallen',
);
const GONE_CODE =
  /^(prp|pro|prop|pln|plan|fut|rem|ret|del|aba|abn|abd|aband|vac|uc|inact|construction)$/;
const IN_USE = anyWord(
  'act|active|built|existing|exist|open|in (service|use|betrieb)|constructed|current|operational|en service|existant|bestand|bestaand|in gebruik',
);

/** Null for a value that says nothing of whether a road is there. */
export function statusKind(status: AttributeValue): RoadKind | null {
  const words = wordsOf(status);
  // "Existing, widening planned" is there.
  if (words.search(IN_USE) === 0) return 'street';
  if (GONE.test(words) || GONE_CODE.test(words)) return 'not_built';
  if (
    /^((permanently|road) )?closed( permanently| road| to traffic)?$|^out of service$/.test(words)
  )
    return 'no_access';
  return IN_USE.test(words) ? 'street' : null;
}

export const isStatusCode = (status: AttributeValue): boolean => GONE_CODE.test(wordsOf(status));

const PUBLIC_OWNER = anyWord(
  'public|publique|city|town|township|village|borough|municipal(ity)?|county|state|provinc(e|ial)|region(al)?|federal|council|[a-z]{0,3}dot|offentlich|stadt|gemeinde|gemeente|commune',
);
const PRIVATE_OWNER = anyWord(
  'private(ly)?|priv|pvt|privat(e?strasse|weg)?|privee?|privad[oa]|particulier|hoa|homeowners?',
);

/** Null for an owner that is neither, such as a university. One that is both counts as public. */
export function ownerKind(owner: AttributeValue): RoadKind | null {
  const words = wordsOf(owner);
  const isPrivate = PRIVATE_OWNER.test(words) && !/\b(contract(or|ed)?|non|not)\b/.test(words);
  if (isPrivate && words.search(PRIVATE_OWNER) === 0) return 'private';
  if (PUBLIC_OWNER.test(words)) return 'street';
  return isPrivate ? 'private' : null;
}
