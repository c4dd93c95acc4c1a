import { cleanAttributes } from '../attributes/values.js';
import { enforceLimit } from '../limits.js';
import type { Attributes, Position } from '../network.js';
import { PairIndex } from '../pair-index.js';
import type { Reading } from '../reading.js';
import { damaged } from '../source/source.js';
import { mayAffectTrucks } from './node-tags.js';

export interface OsmWay {
  id: number;
  nodeIds: number[];
  tags: Attributes;
}

export interface OsmRelation {
  id: number;
  members: { type: string; id: number; role: string }[];
  tags: Attributes;
}

/** The nodes that the ways use, numbered from 0. */
export interface WayNodes {
  /** -1 for a node that no way uses. */
  numberOf: (nodeId: number) => number;
  /** Undefined where the file lacks the node. */
  positions: (Position | undefined)[];
}

const NODES_PER_PAGE = 16_384;
const UNITS_PER_DEGREE = 1e7;
const WORD = 2 ** 32;

/** The elements of an OpenStreetMap file that matter, in whatever order they came. */
export class OsmData {
  readonly ways = new Map<number, OsmWay>();
  readonly relations = new Map<number, OsmRelation>();
  /** Only of the nodes that may stop a truck or let it turn. */
  readonly nodeTags = new Map<number, Attributes>();
  /** Four integers a node: the halves of its id, then longitude and latitude. */
  private readonly nodePages: Int32Array[] = [];
  private nodeCount = 0;
  private memberCount = 0;

  static of(reading: Reading): OsmData {
    return (reading.osm ??= new OsmData(reading));
  }

  private constructor(private readonly reading: Reading) {}

  addNode(id: number, lon: number, lat: number): void {
    if (!(Number.isInteger(id) && Math.abs(lon) <= 180 && Math.abs(lat) <= 90))
      throw damaged('OpenStreetMap file', `node ${id} has no valid id or position`);
    const at = 4 * (this.nodeCount % NODES_PER_PAGE);
    if (at === 0) this.nodePages.push(new Int32Array(4 * NODES_PER_PAGE));
    enforceLimit('osmNodes', ++this.nodeCount);
    const page = this.nodePages[this.nodePages.length - 1];
    page[at] = id / WORD;
    page[at + 1] = id % WORD;
    page[at + 2] = Math.round(lon * UNITS_PER_DEGREE);
    page[at + 3] = Math.round(lat * UNITS_PER_DEGREE);
  }

  tagNode(id: number, tags: Attributes): void {
    if (mayAffectTrucks(tags))
      enforceLimit('features', this.nodeTags.set(id, cleanAttributes(tags)).size);
  }

  addWay(id: number, nodeIds: number[], tags: Attributes): void {
    if (this.reading.purpose === 'streets' && tags.highway == null) return;
    if (!Number.isInteger(id) || !nodeIds.every(Number.isInteger))
      throw damaged('OpenStreetMap file', `way ${id} has no valid id or nodes`);
    // Overpass repeats a way without its tags when it is also a member of a relation.
    if (this.ways.has(id) && Object.keys(tags).length === 0) return;
    this.reading.count(nodeIds.length);
    this.ways.set(id, { id, nodeIds, tags: cleanAttributes(tags) });
  }

  addRelation(relation: OsmRelation): void {
    const wanted =
      this.reading.purpose === 'streets' ? /^restriction/ : /^(multipolygon|boundary)$/;
    if (!wanted.test(String(relation.tags.type))) return;
    enforceLimit('features', (this.memberCount += relation.members.length + 1));
    this.relations.set(relation.id, { ...relation, tags: cleanAttributes(relation.tags) });
  }

  wayNodes(): WayNodes {
    let uses = 0;
    for (const way of this.ways.values()) uses += way.nodeIds.length;
    const index = new PairIndex(uses);
    for (const way of this.ways.values())
      for (const id of way.nodeIds) index.add(id / WORD, id % WORD);

    const positions = new Array<Position | undefined>(index.size).fill(undefined);
    for (let node = 0; node < this.nodeCount; node++) {
      const page = this.nodePages[Math.floor(node / NODES_PER_PAGE)];
      const at = 4 * (node % NODES_PER_PAGE);
      const number = index.find(page[at], page[at + 1]);
      if (number >= 0)
        positions[number] = [page[at + 2] / UNITS_PER_DEGREE, page[at + 3] / UNITS_PER_DEGREE];
    }
    return { numberOf: (id) => index.find(id / WORD, id % WORD), positions };
  }
}
