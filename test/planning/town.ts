import { lineLengthM } from '../../src/streets/geometry/geodesy.js';
import {
  jobOptionsSchema,
  planTours,
  resolveRules,
  rulesSchema,
} from '../../src/planning/index.js';
import type { Plan } from '../../src/planning/plan.js';
import type { Position, Segment, StreetNetwork } from '../../src/streets/network.js';

export type Point = [eastM: number, northM: number];

/** Metres from a point on the equator. */
export const at = (eastM: number, northM: number): Position => [
  30 + eastM / 111_319.4908,
  northM / 110_574.2758,
];

export const line = (...points: Point[]) => ({
  type: 'LineString',
  coordinates: points.map((point) => at(...point)),
});

export const box = (west: number, south: number, east: number, north: number) => ({
  type: 'Polygon',
  coordinates: [
    [at(west, south), at(east, south), at(east, north), at(west, north), at(west, south)],
  ],
});

export type Street = string | [string, Partial<Segment> & { via?: Point[] }];

/**
 * A network from named junctions. The street "A-B" is two-way and "A>B" one-way; either has the id "AB".
 * A restriction such as "no ABC" names the junctions on its path.
 */
export function town(
  points: Record<string, Point>,
  streets: Street[],
  restrictions: string[] = [],
): StreetNetwork {
  const names = Object.keys(points);
  const segments = streets.map((street, id): Segment => {
    const [[from, kind, to], { via = [], ...rest }] =
      typeof street === 'string' ? [street, {} as any] : street;
    const coordinates = [points[from], ...via, points[to]].map((point: Point) => at(...point));
    return {
      id,
      sourceId: from + to,
      name: null,
      from: names.indexOf(from),
      to: names.indexOf(to),
      coordinates,
      lengthM: lineLengthM(coordinates),
      direction: kind === '>' ? 'forward' : 'both',
      roadClass: null,
      speedKph: null,
      lanesForward: 1,
      lanesBackward: kind === '>' ? 0 : 1,
      roundabout: false,
      serviceable: true,
      attributes: {},
      ...rest,
    };
  });
  const arcBetween = (from: string, to: string) => {
    const find = (a: string, b: string) =>
      segments.findIndex((s) => names[s.from] === a && names[s.to] === b);
    return find(from, to) >= 0 ? 2 * find(from, to) : 2 * find(to, from) + 1;
  };
  return {
    junctionCount: names.length,
    segments,
    restrictions: restrictions.map((text) => {
      const [kind, path] = text.split(' ');
      return {
        kind: kind as 'no' | 'only',
        arcs: [...path.slice(1)].map((to, step) => arcBetween(path[step], to)),
      };
    }),
  };
}

/** Junctions lettered row by row from the south-west corner at 0, 0; at most 52 of them. */
export function gridParts(columns: number, rows: number, blockM = 100) {
  // A junction's name is one letter, so a large grid goes on in another script.
  const more = Array.from({ length: columns * rows }, (_, at) => String.fromCharCode(0x4e00 + at));
  const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz' + more.join('');
  const points: Record<string, Point> = {};
  const streets: string[] = [];
  for (let index = 0; index < columns * rows; index++) {
    points[letters[index]] = [blockM * (index % columns), blockM * Math.floor(index / columns)];
    if (index % columns > 0) streets.push(`${letters[index - 1]}-${letters[index]}`);
    if (index >= columns) streets.push(`${letters[index - columns]}-${letters[index]}`);
  }
  return { points, streets };
}

export function grid(columns: number, rows: number, restrictions: string[] = []) {
  const { points, streets } = gridParts(columns, rows);
  return town(points, streets, restrictions);
}

/** An iteration limit makes a search quick, and the same on any machine. */
export const QUICK = { maxIterations: 300, timeLimitS: 60 };

/** A job's three parts, checked as the API checks them. The depot is at 0, 0 unless the options say otherwise. */
export function job(network: StreetNetwork, rules: unknown[] = [{}], options: object = {}) {
  const requiredSet = resolveRules(network, rulesSchema.parse(rules));
  return [
    network,
    requiredSet,
    jobOptionsSchema.parse({ depot: at(0, 0), ...QUICK, ...options }),
  ] as const;
}

export async function plan(
  network: StreetNetwork,
  rules?: unknown[],
  options?: object,
  previous?: Plan,
) {
  return planTours(...job(network, rules, options), { threads: 1, previous });
}

/** The junctions that a tour passes, as in "ABCA". */
export function path({ tours }: Pick<Plan, 'tours'>, tour = 0) {
  const ends = tours[tour].steps.map(({ sourceId, reversed }) =>
    reversed ? [sourceId![1], sourceId![0]] : sourceId!,
  );
  return ends[0][0] + ends.map((pair) => pair[1]).join('');
}

export const served = ({ tours }: Pick<Plan, 'tours'>, tour = 0) =>
  tours[tour].steps.filter((step) => step.action === 'service').map((step) => step.sourceId);

export const reasons = ({ summary }: Pick<Plan, 'summary'>) =>
  Object.fromEntries(summary.unserved.map(({ sourceId, reason }) => [sourceId, reason]));

export const refusal = (code: string, message: RegExp = /./) =>
  expect.objectContaining({ name: 'InputError', code, message: expect.stringMatching(message) });
