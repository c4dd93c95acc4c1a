import { SaxesParser } from 'saxes';
import { groupBy } from '../../common/group-by.js';
import { InputError } from '../../common/input-error.js';
import { simplify } from '../../streets/attributes/values.js';
import { distanceM } from '../../streets/geometry/geodesy.js';
import { asList, isRecord } from '../../streets/geometry/geojson.js';
import type { Position } from '../../streets/network.js';
import { quote } from '../../streets/wording.js';
import type { GivenRoute } from '../options/score-request.js';
import { layerNamed, type Layers } from '../rules/layers.js';
import { expectShapes, readShapes } from '../rules/shapes.js';

/** One truck's route, as lines or ids in driving order. */
export interface ListedRoute extends Pick<GivenRoute, 'vehicle' | 'ids' | 'segmentIds'> {
  /** Names it in messages. */
  subject: string;
  lines?: Position[][];
  /** For each line or id, whether the route serves it. */
  marks?: (boolean | undefined)[];
}

/** A feature or a row of a file. */
interface Row {
  lines: Position[][];
  /** By simplified name. */
  cells: Map<string, string>;
}

const ROUTE_COLUMNS = ['tour', 'route', 'routeid', 'routename', 'beat', 'vehicle', 'truck'];
const ORDER_COLUMNS = ['seq', 'sequence', 'order', 'step'];
const MARK_COLUMNS = ['action', 'service', 'working'];
/** These also hold the names of streets, so they tell routes apart only with further evidence. */
const TITLE_COLUMNS = ['folder', 'name'];
const SERVES = /^(service|serve|plow|salt|sand|sweep|yes|true|1)$/i;
const DEADHEADS = /^(deadhead|travel|transit|no|false|0)$/i;
const ROUND_TRIP_M = 50;

/** The routes of a request, with each file that holds several taken apart. */
export function splitRoutes(
  routes: GivenRoute[],
  vehicles: string[],
  layers: Layers,
): ListedRoute[] {
  const listed: ListedRoute[] = [];
  const taken = new Set(routes.map(({ vehicle }) => vehicle));
  for (const route of routes) {
    const subject = (): string => `Route ${listed.length + 1}`;
    if (route.ids ?? route.segmentIds) {
      listed.push({ ...route, subject: subject() });
      continue;
    }
    const groups = groupRows(rowsOf(route, layers, subject()), vehicles);
    // A file that is given to one truck is all that truck's.
    for (const rows of route.vehicle === undefined ? groups : [groups.flat()]) {
      const own = ['vehicle', 'truck', ...TITLE_COLUMNS]
        .map((column) => titleOf(rows[0], column))
        .find((name) => name !== undefined && vehicles.includes(name) && !taken.has(name));
      const vehicle = route.vehicle ?? own;
      taken.add(vehicle);
      listed.push({ vehicle, subject: subject(), ...stepsOf(rows) });
    }
  }
  return listed;
}

function rowsOf({ line, gpx, layer }: GivenRoute, layers: Layers, subject: string): Row[] {
  const whole =
    gpx === undefined ? (line ?? layerNamed(layers, layer!)) : gpxFeatures(gpx, subject);
  const features = isRecord(whole) && 'features' in whole ? asList(whole.features) : [whole].flat();
  const geoJsons = features.map((feature) =>
    layer !== undefined && isRecord(feature) ? feature.geometry : feature,
  );
  const rows = features.map((feature, at): Row => {
    const properties = isRecord(feature) && isRecord(feature.properties) ? feature.properties : {};
    const cells = Object.entries(properties)
      .filter(([, value]) => ['string', 'number', 'boolean'].includes(typeof value))
      .map(([name, value]) => [simplify(name), String(value).trim()] as const);
    return { lines: readShapes(geoJsons[at], subject).lines, cells: new Map(cells) };
  });
  const drawn = rows.filter(({ lines }) => lines.length > 0);
  if (drawn.length > 0) return drawn;
  if (!columnOf(rows, ['segmentid', 'sourceid']))
    expectShapes(readShapes(geoJsons, subject), 'lines', subject);
  return rows;
}

/** The first of these columns that every row fills. */
function columnOf(rows: Row[], names: string[]): string | undefined {
  return names.find((name) => rows.length > 0 && rows.every(({ cells }) => cells.get(name)));
}

/** Curbline's exports call the parts of a tour "Truck 1 leg 2". */
const titleOf = ({ cells }: Row, column: string): string | undefined =>
  cells.get(column)?.replace(/ leg \d+$/, '');

function groupRows(rows: Row[], vehicles: string[]): Row[][] {
  const groupsBy = (column: string): Map<string | undefined, Row[]> =>
    groupBy(rows, (row) => titleOf(row, column));
  const isRoute = ([title, group]: [string | undefined, Row[]]): boolean => {
    const points = group.flatMap(({ lines }) => lines.flat());
    return (
      vehicles.includes(title!) ||
      (points.length > 0 && distanceM(points[0], points.at(-1)!) < ROUND_TRIP_M)
    );
  };
  const column =
    columnOf(rows, ROUTE_COLUMNS) ??
    TITLE_COLUMNS.find((name) => columnOf(rows, [name]) && [...groupsBy(name)].every(isRoute));
  return (column ? [...groupsBy(column).values()] : [rows]).map(inOrder);
}

function inOrder(rows: Row[]): Row[] {
  const column = columnOf(rows, ORDER_COLUMNS);
  const numberOf = ({ cells }: Row): number => Number(cells.get(column!));
  if (!column || rows.some((row) => Number.isNaN(numberOf(row)))) return rows;
  return rows.toSorted((a, b) => numberOf(a) - numberOf(b));
}

function stepsOf(rows: Row[]): Omit<ListedRoute, 'subject'> {
  const markOf = ({ cells }: Row): boolean | undefined => {
    const marks = MARK_COLUMNS.map((column) => cells.get(column) ?? '');
    const mark = marks.find((text) => SERVES.test(text) || DEADHEADS.test(text));
    return mark === undefined ? undefined : SERVES.test(mark);
  };
  if (rows[0].lines.length > 0)
    return {
      lines: rows.flatMap(({ lines }) => lines),
      marks: rows.flatMap((row) => row.lines.map(() => markOf(row))),
    };
  const column = columnOf(rows, ['segmentid', 'sourceid'])!;
  const ids = rows.map(({ cells }) => cells.get(column)!);
  const marks = rows.map(markOf);
  if (column === 'sourceid') return { ids, marks };
  const wrong = ids.find((id) => !/^\d+$/.test(id));
  if (wrong === undefined) return { segmentIds: ids.map(Number), marks };
  throw new InputError(
    'route_off_network',
    `The segmentId ${quote(wrong)} is none of Curbline's; call a column of the street file's ids sourceId.`,
  );
}

/** The tracks of a GPX text or, if it has none, its routes. */
function gpxFeatures(gpx: string, subject: string): object[] {
  const found: { tag: string; name?: string; lines: Position[][] }[] = [];
  const path: string[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const tag = name.replace(/^.*:/, '');
    path.push(tag);
    if (tag === 'trk' || tag === 'rte') found.push({ tag, lines: [] });
    if (tag === 'trkseg' || tag === 'rte') found.at(-1)?.lines.push([]);
    if (tag === 'trkpt' || tag === 'rtept')
      found
        .at(-1)
        ?.lines.at(-1)
        ?.push([parseFloat(attributes.lon), parseFloat(attributes.lat)]);
  });
  parser.on('text', (text) => {
    if (path.at(-1) === 'name' && ['trk', 'rte'].includes(path.at(-2)!)) found.at(-1)!.name = text;
  });
  parser.on('closetag', () => path.pop());
  try {
    parser.write(gpx.trimStart()).close();
  } catch (error) {
    throw new InputError(
      'invalid_gpx',
      `${subject} is not valid GPX (${(error as Error).message.replace(/\.$/, '')}); export it again.`,
    );
  }
  const drawn = found
    .map((each) => ({ ...each, lines: each.lines.filter((points) => points.length > 1) }))
    .filter(({ lines }) => lines.length > 0);
  const tracks = drawn.filter(({ tag }) => tag === 'trk');
  return (tracks.length > 0 ? tracks : drawn).map(({ name, lines }) => ({
    type: 'Feature',
    properties: { name },
    geometry: { type: 'MultiLineString', coordinates: lines },
  }));
}
