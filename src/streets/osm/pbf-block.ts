import { PbfReader } from 'pbf';
import type { Attributes } from '../network.js';
import type { OsmData } from './osm-data.js';

const MEMBER_TYPES = ['node', 'way', 'relation'];
const NANODEGREES = 1e9;

/** What all elements of a block share. Field numbers are those of osmformat.proto. */
interface Block {
  strings: string[];
  granularity: number;
  latOffset: number;
  lonOffset: number;
}

export function readPrimitiveBlock(bytes: Uint8Array, osm: OsmData): void {
  const block: Block = { strings: [], granularity: 100, latOffset: 0, lonOffset: 0 };
  const groups: Uint8Array[] = [];
  new PbfReader(bytes).readFields((field, _, pbf) => {
    if (field === 1) eachField(pbf, (_, table) => block.strings.push(table.readString()));
    else if (field === 2) groups.push(pbf.readBytes());
    else if (field === 17) block.granularity = pbf.readVarint();
    else if (field === 19) block.latOffset = pbf.readVarint(true);
    else if (field === 20) block.lonOffset = pbf.readVarint(true);
  }, null);
  const readers = [undefined, readNode, readDenseNodes, readWay, readRelation];
  for (const group of groups)
    new PbfReader(group).readFields((field, _, pbf) => readers[field]?.(pbf, block, osm), null);
}

/** Reads a nested message from its own bytes, so that a false length cannot run past the block. */
function eachField(pbf: PbfReader, read: (field: number, message: PbfReader) => void): void {
  new PbfReader(pbf.readBytes()).readFields((field, _, message) => read(field, message), null);
}

/** Appends a packed list of whole numbers. */
function readList(pbf: PbfReader, list: number[]): void {
  const packed = new PbfReader(pbf.readBytes());
  while (packed.pos < packed.length) list.push(packed.readVarint());
}

/** Appends a packed list in which each number is stored as the step from the one before. */
function readDeltas(pbf: PbfReader, list: number[]): void {
  const packed = new PbfReader(pbf.readBytes());
  let value = list.at(-1) ?? 0;
  while (packed.pos < packed.length) list.push((value += packed.readSVarint()));
}

function stringAt({ strings }: Block, index: number): string {
  if (index < strings.length) return strings[index];
  throw new Error('a tag is missing from its string table');
}

/** Reads the fields that nodes, ways and relations share, and passes the others on. */
function readTagged(
  pbf: PbfReader,
  block: Block,
  readOther: (field: number, message: PbfReader) => void,
): Attributes {
  const keys: number[] = [];
  const values: number[] = [];
  eachField(pbf, (field, message) => {
    if (field === 2) readList(message, keys);
    else if (field === 3) readList(message, values);
    else readOther(field, message);
  });
  const tags: Attributes = {};
  keys.forEach((key, at) => (tags[stringAt(block, key)] = stringAt(block, values[at])));
  return tags;
}

function addNode(osm: OsmData, block: Block, id: number, lon: number, lat: number): void {
  osm.addNode(
    id,
    (block.lonOffset + block.granularity * lon) / NANODEGREES,
    (block.latOffset + block.granularity * lat) / NANODEGREES,
  );
}

function readNode(pbf: PbfReader, block: Block, osm: OsmData): void {
  let [id, lat, lon] = [NaN, NaN, NaN];
  const tags = readTagged(pbf, block, (field, node) => {
    if (field === 1) id = node.readSVarint();
    else if (field === 8) lat = node.readSVarint();
    else if (field === 9) lon = node.readSVarint();
  });
  addNode(osm, block, id, lon, lat);
  osm.tagNode(id, tags);
}

function readDenseNodes(pbf: PbfReader, block: Block, osm: OsmData): void {
  const [ids, lats, lons, keysAndValues]: number[][] = [[], [], [], []];
  eachField(pbf, (field, nodes) => {
    if (field === 1) readDeltas(nodes, ids);
    else if (field === 8) readDeltas(nodes, lats);
    else if (field === 9) readDeltas(nodes, lons);
    else if (field === 10) readList(nodes, keysAndValues);
  });
  // Each node's pairs of key and value end with a 0.
  for (let node = 0, at = 0; node < ids.length; node++, at++) {
    addNode(osm, block, ids[node], lons[node], lats[node]);
    if (!keysAndValues[at]) continue;
    const tags: Attributes = {};
    for (; keysAndValues[at]; at += 2)
      tags[stringAt(block, keysAndValues[at])] = stringAt(block, keysAndValues[at + 1]);
    osm.tagNode(ids[node], tags);
  }
}

function readWay(pbf: PbfReader, block: Block, osm: OsmData): void {
  const [nodeIds, lats, lons]: number[][] = [[], [], []];
  let id = NaN;
  const tags = readTagged(pbf, block, (field, way) => {
    if (field === 1) id = way.readVarint(true);
    else if (field === 8) readDeltas(way, nodeIds);
    else if (field === 9) readDeltas(way, lats);
    else if (field === 10) readDeltas(way, lons);
  });
  lats.forEach((lat, at) => {
    // Osmium gives a node that the extract lacks a latitude of 214.7.
    if (Math.abs(block.latOffset + block.granularity * lat) <= 90 * NANODEGREES)
      addNode(osm, block, nodeIds[at], lons[at], lat);
  });
  osm.addWay(id, nodeIds, tags);
}

function readRelation(pbf: PbfReader, block: Block, osm: OsmData): void {
  const [roles, memberIds, types]: number[][] = [[], [], []];
  let id = NaN;
  const tags = readTagged(pbf, block, (field, relation) => {
    if (field === 1) id = relation.readVarint(true);
    else if (field === 8) readList(relation, roles);
    else if (field === 9) readDeltas(relation, memberIds);
    else if (field === 10) readList(relation, types);
  });
  const members = memberIds.map((memberId, at) => ({
    type: MEMBER_TYPES[types[at]],
    id: memberId,
    role: stringAt(block, roles[at]),
  }));
  osm.addRelation({ id, members, tags });
}
