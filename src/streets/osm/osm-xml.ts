import { toNumber } from '../geometry/geojson.js';
import { enforceLimit } from '../limits.js';
import type { Attributes } from '../network.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source/source.js';
import { textChunks } from '../source/text.js';
import { parseXml, type XmlAttributes } from '../source/xml.js';
import { OsmData, type OsmRelation } from './osm-data.js';
import { checkOverpassRemark } from './overpass.js';

export function readOsmXml(source: Source, reading: Reading): Promise<void> {
  reading.format = 'OSM XML';
  const osm = OsmData.of(reading);
  let element: XmlAttributes = {};
  let tags: Attributes = {};
  let nodeIds: number[] = [];
  let members: OsmRelation['members'] = [];
  let children = 0;
  return parseXml(textChunks(source, reading), 'OSM', {
    open(name, attributes) {
      enforceLimit('features', ++children);
      if (name === 'nd' && attributes.ref !== undefined) {
        const id = toNumber(attributes.ref);
        nodeIds.push(id);
        if (attributes.lon) osm.addNode(id, toNumber(attributes.lon), toNumber(attributes.lat));
      } else if (name === 'tag') {
        tags[attributes.k ?? ''] = attributes.v ?? null;
      } else if (name === 'member') {
        const { type = '', ref, role = '' } = attributes;
        members.push({ type, id: toNumber(ref), role });
      } else if (name === 'node' || name === 'way' || name === 'relation') {
        [element, tags, nodeIds, members, children] = [attributes, {}, [], [], 0];
      }
    },
    close(name, text) {
      if (name === 'remark') checkOverpassRemark(text);
      // JOSM keeps what was deleted in its files.
      if (name === 'tag' || element.action === 'delete' || element.visible === 'false') return;
      if (name === 'node') {
        osm.addNode(toNumber(element.id), toNumber(element.lon), toNumber(element.lat));
        osm.tagNode(toNumber(element.id), tags);
      } else if (name === 'way') osm.addWay(toNumber(element.id), nodeIds, tags);
      else if (name === 'relation') osm.addRelation({ id: toNumber(element.id), members, tags });
    },
  });
}
