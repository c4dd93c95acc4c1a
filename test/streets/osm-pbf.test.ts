import { PbfWriter } from 'pbf';
import { osmPbf } from '../../bench/support/osm-pbf.mjs';
import { codes, load } from './support.js';

function message(write) {
  const pbf = new PbfWriter();
  write(pbf);
  return pbf.finish();
}

/** `field` is the blob's field for the body: 1 for plain bytes. */
function frame(type, body, field = 1) {
  const blob = message((pbf) => pbf.writeBytesField(field, body));
  const header = message((pbf) => {
    pbf.writeStringField(1, type);
    pbf.writeVarintField(3, blob.length);
  });
  return Buffer.concat([Buffer.of(0, 0, 0, header.length), header, blob]);
}

const NODES = [1, 2].map((id) => ({ id, lon: 7 + id / 1000, lat: 51 }));
const STREET = osmPbf(NODES, [{ id: 1, nodes: [1, 2], tags: { highway: 'residential' } }]);

test('a block of an unknown type is skipped unopened, wherever it stands', async () => {
  const index = frame('Index', Buffer.from('not zlib'), 3);
  const { report } = await load(Buffer.concat([index, STREET, index]));
  expect(report.segments).toBe(1);
  expect(codes(report)).toContain('block_skipped');
});

test('locations on ways are read, and one that is undefined is a missing node', async () => {
  const UNDEFINED = 2 ** 31 - 1;
  const way = message((pbf) => {
    pbf.writeVarintField(1, 1);
    pbf.writePackedVarint(2, [1]);
    pbf.writePackedVarint(3, [2]);
    pbf.writePackedSVarint(8, [1, 1, 1]);
    pbf.writePackedSVarint(9, [51e7, 0, UNDEFINED - 51e7]);
    pbf.writePackedSVarint(10, [7e7, 1e4, UNDEFINED - 7e7 - 1e4]);
  });
  const strings = ['', 'highway', 'residential'];
  const block = message((pbf) => {
    pbf.writeBytesField(
      1,
      message((table) => strings.forEach((s) => table.writeStringField(1, s))),
    );
    pbf.writeBytesField(
      2,
      message((group) => group.writeBytesField(3, way)),
    );
  });
  const header = message((pbf) => pbf.writeStringField(4, 'LocationsOnWays'));
  const { report } = await load(
    Buffer.concat([frame('OSMHeader', header), frame('OSMData', block)]),
  );
  expect(report.lengthM).toBeCloseTo(70.2, 1);
  expect(codes(report)).toContain('missing_nodes');
});

test('a packing that is not read is named', async () => {
  await expect(load(frame('OSMHeader', Buffer.of(1), 6))).rejects.toThrow('packed with LZ4');
});
