import { feature } from 'topojson-client';
import { asList, isRecord, kindOfType } from '../geometry/geojson.js';
import { enforceLimit } from '../limits.js';
import type { Reading, SourceLayer } from '../reading.js';
import { damaged, type Source } from '../source/source.js';
import { textChunks } from '../source/text.js';
import { JsonSplitter } from './json-splitter.js';
import { legacyCrs } from './json.js';

type JsonObject = Record<string, unknown>;

/** Its `type` can come after all its arcs, beyond the text that is looked at. */
export const isTopoJson = (head: string): boolean =>
  /"type"\s*:\s*"Topology"|"arcs"\s*:\s*\[\s*[[\d-]/.test(head) &&
  !/"type"\s*:\s*"Feature(Collection)?"/.test(head);

/** One layer for each of its objects. They share their arcs, so the file is parsed whole. */
export async function topoJsonLayers(source: Source, reading: Reading): Promise<SourceLayer[]> {
  const topologies: JsonObject[] = [];
  const splitter = new JsonSplitter({
    item: () => {},
    document: (value) => isRecord(value) && topologies.push(value),
  });
  for await (const text of textChunks(source, reading)) splitter.write(text);
  splitter.end();
  return topologies.flatMap((topology) => {
    if (!isRecord(topology.objects)) throw damaged('TopoJSON file', 'it has no objects');
    return Object.entries(topology.objects).map(([name, object]) => {
      const isCollection = isRecord(object) && object.type === 'GeometryCollection';
      const members = (isCollection ? asList(object.geometries) : [object]).filter(isRecord);
      return {
        name,
        kind: kindOfType(String(members.find(({ type }) => type)?.type)),
        size: members.length,
        read: () => Promise.resolve(addFeatures(topology, members, reading)),
      };
    });
  });
}

function addFeatures(topology: JsonObject, members: JsonObject[], reading: Reading): void {
  reading.format = 'TopoJSON';
  reading.crs = legacyCrs(topology.crs);
  for (const member of members) {
    // A few bytes can refer to a long arc any number of times.
    enforceLimit('vertices', countVertices(member, asList(topology.arcs)));
    reading.add(geometryOf(topology, member), member.properties, member.id);
  }
}

function countVertices(part: unknown, arcs: unknown[]): number {
  if (isRecord(part)) return countVertices([part.arcs, part.geometries], arcs);
  if (Array.isArray(part)) return part.reduce<number>((n, one) => n + countVertices(one, arcs), 0);
  const index = Number(part);
  return asList(arcs[index < 0 ? ~index : index]).length;
}

/** Unchecked GeoJSON; `{}` where it is malformed or lacks an arc. */
function geometryOf(topology: JsonObject, member: JsonObject): unknown {
  try {
    const decode = feature as (topology: unknown, object: unknown) => unknown;
    // The library would make several features of a bare geometry collection.
    const alone = { type: 'GeometryCollection', geometries: [member] };
    const { features } = decode(topology, alone) as { features: JsonObject[] };
    return features[0].geometry ?? (member.type == null ? null : {});
  } catch {
    return {};
  }
}
