import { InputError } from '../../common/input-error.js';
import { cleanAttributes } from '../attributes/values.js';
import { asList, isRecord, toNumber } from '../geometry/geojson.js';
import type { Reading } from '../reading.js';
import { quote } from '../wording.js';
import { OsmData } from './osm-data.js';

type Element = Record<string, unknown>;

export function isOverpassElement({ type }: Element): boolean {
  return (
    type === 'node' || type === 'way' || type === 'relation' || type === 'count' || type === 'area'
  );
}

/** Overpass answers a query that ran out of time with part of the data and a remark. */
export function checkOverpassRemark(remark: unknown): void {
  if (typeof remark !== 'string' || !remark.includes('runtime error')) return;
  throw new InputError(
    'damaged_file',
    `The Overpass query did not finish (${quote(remark.trim())}), so streets are missing; run it again with a longer timeout.`,
  );
}

export function addOverpassElement(element: Element, reading: Reading): void {
  const osm = OsmData.of(reading);
  const id = toNumber(element.id);
  const tags = cleanAttributes(element.tags);
  if (element.type === 'node') {
    if ('lon' in element) osm.addNode(id, toNumber(element.lon), toNumber(element.lat));
    osm.tagNode(id, tags);
  } else if (element.type === 'way') {
    addWay(id, element, reading);
  } else if (element.type === 'relation') {
    const members = asList(element.members)
      .filter(isRecord)
      .map(({ type, ref, role }) => ({ type: text(type), id: toNumber(ref), role: text(role) }));
    osm.addRelation({ id, members, tags });
  }
}

const text = (value: unknown): string => (typeof value === 'string' ? value : '');

/** `out geom` puts the positions in the way itself. */
function addWay(id: number, { nodes, geometry, tags }: Element, reading: Reading): void {
  const osm = OsmData.of(reading);
  if (!Array.isArray(nodes) && Array.isArray(geometry)) {
    throw new InputError(
      'unsupported_format',
      'The ways have no node ids, which tell a junction from a bridge; end the Overpass query with "out geom;".',
    );
  }
  const nodeIds = asList(nodes).map(toNumber);
  asList(geometry).forEach((point, at) => {
    if (isRecord(point)) osm.addNode(nodeIds[at], toNumber(point.lon), toNumber(point.lat));
  });
  osm.addWay(id, nodeIds, cleanAttributes(tags));
}
