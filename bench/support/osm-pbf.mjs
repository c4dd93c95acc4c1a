import { deflateSync } from 'node:zlib';
import { PbfWriter } from 'pbf';

const ELEMENTS_PER_BLOCK = 8000;

function message(write) {
  const pbf = new PbfWriter();
  write(pbf);
  return pbf.finish();
}

const deltas = (values) => values.map((value, at) => value - (values[at - 1] ?? 0));

function frame(type, block) {
  const blob = message((pbf) => pbf.writeBytesField(3, deflateSync(block)));
  const header = message((pbf) => {
    pbf.writeStringField(1, type);
    pbf.writeVarintField(3, blob.length);
  });
  const length = Buffer.alloc(4);
  length.writeUInt32BE(header.length);
  return Buffer.concat([length, header, blob]);
}

function primitiveBlock(writeGroup) {
  const strings = new Map([['', 0]]);
  const indexOf = (text) => strings.get(text) ?? strings.set(text, strings.size).size - 1;
  const group = message((pbf) => writeGroup(pbf, indexOf));
  const table = message((pbf) => strings.forEach((_, text) => pbf.writeStringField(1, text)));
  return message((pbf) => {
    pbf.writeBytesField(1, table);
    pbf.writeBytesField(2, group);
  });
}

function nodeBlock(nodes) {
  const dense = message((pbf) => {
    pbf.writePackedSVarint(1, deltas(nodes.map(({ id }) => id)));
    pbf.writePackedSVarint(8, deltas(nodes.map(({ lat }) => Math.round(lat * 1e7))));
    pbf.writePackedSVarint(9, deltas(nodes.map(({ lon }) => Math.round(lon * 1e7))));
  });
  return primitiveBlock((group) => group.writeBytesField(2, dense));
}

function wayBlock(ways) {
  return primitiveBlock((group, indexOf) => {
    for (const { id, nodes, tags } of ways) {
      const way = message((pbf) => {
        pbf.writeVarintField(1, id);
        pbf.writePackedVarint(2, Object.keys(tags).map(indexOf));
        pbf.writePackedVarint(3, Object.values(tags).map(indexOf));
        pbf.writePackedSVarint(8, deltas(nodes));
      });
      group.writeBytesField(3, way);
    }
  });
}

/** Packs nodes and ways, shaped as in Overpass JSON. `alter` sees each block before it is packed. */
export function osmPbf(nodes, ways, alter = (block) => block) {
  const header = message((pbf) => pbf.writeStringField(4, 'DenseNodes'));
  const frames = [frame('OSMHeader', header)];
  for (const [elements, toBlock] of [
    [nodes, nodeBlock],
    [ways, wayBlock],
  ]) {
    for (let at = 0; at < elements.length; at += ELEMENTS_PER_BLOCK)
      frames.push(frame('OSMData', alter(toBlock(elements.slice(at, at + ELEMENTS_PER_BLOCK)))));
  }
  return Buffer.concat(frames);
}
