import { SaxesParser } from 'saxes';
import { InputError } from '../../common/input-error.js';
import type { Position, Segment, StreetNetwork } from '../../streets/network.js';
import { quoteList } from '../../streets/wording.js';
import type { TurnCheck } from '../check/turn-check.js';
import { junctionsOf } from '../geometry/junctions.js';
import type { GivenRoute } from '../options/score-request.js';
import { layerNamed } from '../rules/layers.js';
import type { SelectionScope } from '../rules/select-segments.js';
import { expectShapes, readShapes } from '../rules/shapes.js';
import { segmentsWithId, unknownIdHint } from '../rules/source-ids.js';
import { matchIds } from './match-ids.js';
import { matchLine } from './match-line.js';

/** The arcs that a route drives, in order. They may have gaps, and may break any rule. */
export function readRoute(
  network: StreetNetwork,
  route: GivenRoute,
  turnCheck: TurnCheck,
  scope: SelectionScope,
): number[] {
  const { subject, warnings } = scope;
  if (route.ids ?? route.segmentIds)
    return matchIds(junctionsOf(network), streetsOf(network, route, scope), turnCheck);

  const shapes = readShapes(geoJsonOf(route, scope), subject);
  expectShapes(shapes, 'lines', subject);
  const { arcs, offStreet } = matchLine(network, shapes.lines);
  if (arcs.length === 0)
    throw new InputError(
      'route_off_network',
      `${subject} follows no street of this network; check that its positions are [lon, lat].`,
    );
  if (offStreet.length > 0)
    warnings.push({
      code: 'route_off_network',
      message: `${subject} leaves the network in places, which are not counted.`,
      location: offStreet[0],
    });
  return arcs;
}

function streetsOf(
  network: StreetNetwork,
  { ids, segmentIds }: GivenRoute,
  { subject, warnings }: SelectionScope,
): Segment[][] {
  const given = ids ?? segmentIds!;
  const streets = ids
    ? ids.map((id) => segmentsWithId(network, id))
    : segmentIds!.map((id) => network.segments.slice(id, id + 1));
  const unknown = [...new Set(given.filter((_, at) => streets[at].length === 0))];
  const known = streets.filter((pieces) => pieces.length > 0);
  if (unknown.length === 0) return known;
  const hint = ids
    ? unknownIdHint(network, unknown)
    : `segment ids run from 0 to ${network.segments.length - 1}`;
  const message = `${subject} lists ids that no street has (${quoteList(unknown, 100)}); ${hint}.`;
  if (known.length === 0) throw new InputError('route_off_network', message);
  warnings.push({ code: 'id_matches_nothing', message, location: null });
  return known;
}

function geoJsonOf({ line, gpx, layer }: GivenRoute, { layers, subject }: SelectionScope): unknown {
  if (gpx !== undefined) return { type: 'MultiLineString', coordinates: gpxLines(gpx, subject) };
  return line ?? layerNamed(layers, layer!).features.map(({ geometry }) => geometry);
}

/** The track segments of a GPX text or, if it has none, its routes. */
function gpxLines(gpx: string, subject: string): Position[][] {
  const [tracks, routes]: Position[][][] = [[], []];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const tag = name.replace(/^.*:/, '');
    const lines = tag.startsWith('trk') ? tracks : routes;
    if (tag === 'trkseg' || tag === 'rte') lines.push([]);
    if (tag === 'trkpt' || tag === 'rtept')
      lines.at(-1)?.push([parseFloat(attributes.lon), parseFloat(attributes.lat)]);
  });
  try {
    parser.write(gpx.trimStart()).close();
  } catch (error) {
    throw new InputError(
      'invalid_gpx',
      `${subject} is not valid GPX (${(error as Error).message.replace(/\.$/, '')}); export it again.`,
    );
  }
  const [trackLines, routeLines] = [tracks, routes].map((lines) =>
    lines.filter((points) => points.length > 1),
  );
  return trackLines.length > 0 ? trackLines : routeLines;
}
