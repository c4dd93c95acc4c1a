import { polygonsFromRings } from '../geometry/polygons.js';
import type { Position } from '../network.js';
import type { RawFeature } from '../reading.js';
import type { OsmData, OsmRelation, OsmWay, WayNodes } from './osm-data.js';

/** The stretches of a way whose nodes are in the file, as node numbers. Extracts clip their ways. */
export function knownStretches(way: OsmWay, nodes: WayNodes): number[][] {
  const stretches: number[][] = [[]];
  for (const id of way.nodeIds) {
    const number = nodes.numberOf(id);
    const stretch = stretches[stretches.length - 1];
    if (!nodes.positions[number]) stretches.push([]);
    else if (stretch.at(-1) !== number) stretch.push(number);
  }
  return stretches.filter((stretch) => stretch.length > 1);
}

export function wayFeature(way: OsmWay, stretches: number[][], nodes: WayNodes): RawFeature {
  const coordinates = stretches.map((stretch) => stretch.map((node) => nodes.positions[node]!));
  return {
    id: String(way.id),
    geometry: coordinates.length > 0 ? { type: 'MultiLineString', coordinates } : null,
    malformed: false,
    attributes: way.tags,
  };
}

/** Tagged ways as lines or, where closed and no highway, as polygons; boundaries as polygons. */
export function osmLayerFeatures(osm: OsmData): RawFeature[] {
  const nodes = osm.wayNodes();
  const features = [...osm.relations.values()].map((relation) => areaFeature(relation, osm, nodes));
  const outlines = new Set(
    [...osm.relations.values()].flatMap(({ members }) => members.map(({ id }) => id)),
  );
  for (const way of osm.ways.values()) {
    if (outlines.has(way.id)) continue;
    const stretches = knownStretches(way, nodes);
    const feature = wayFeature(way, stretches, nodes);
    const isRing = stretches.length === 1 && stretches[0][0] === stretches[0].at(-1);
    if (isRing && !way.tags.highway && feature.geometry?.type === 'MultiLineString')
      feature.geometry = { type: 'Polygon', coordinates: feature.geometry.coordinates };
    features.push(feature);
  }
  return features;
}

function areaFeature(
  { id, members, tags }: OsmRelation,
  osm: OsmData,
  nodes: WayNodes,
): RawFeature {
  const rings = (isInner: boolean): Position[][] | null => {
    const stretches = members
      .filter(({ type, role }) => type === 'way' && (role === 'inner') === isInner)
      .flatMap((member) => osm.ways.get(member.id) ?? [])
      .flatMap((way) => knownStretches(way, nodes));
    return joinRings(stretches)?.map((ring) => ring.map((node) => nodes.positions[node]!)) ?? null;
  };
  const [shells, holes] = [rings(false), rings(true)];
  const geometry = shells?.length && holes ? polygonsFromRings(shells, holes) : null;
  return { id: String(id), geometry, malformed: !geometry, attributes: tags };
}

/** Chains stretches end to end into rings; null if one does not close. */
function joinRings(stretches: number[][]): number[][] | null {
  const rings: number[][] = [];
  for (let ring = stretches.pop(); ring; ring = stretches.pop()) {
    while (ring[0] !== ring.at(-1)) {
      const end = ring.at(-1);
      const at = stretches.findIndex((other) => other[0] === end || other.at(-1) === end);
      if (at < 0) return null;
      const [next] = stretches.splice(at, 1);
      ring = ring.concat((next[0] === end ? next : next.toReversed()).slice(1));
    }
    rings.push(ring);
  }
  return rings;
}
