import { inflateSync } from 'node:zlib';
import { PbfReader } from 'pbf';
import { InputError } from '../../common/input-error.js';
import { enforceLimit, enforceUnpackedSize } from '../limits.js';
import type { Reading } from '../reading.js';
import { asInputError, type Source } from '../source/source.js';
import { quote } from '../wording.js';
import { OsmData } from './osm-data.js';
import { readPrimitiveBlock } from './pbf-block.js';

/** The format's own limits. */
const MAX_HEADER_BYTES = 64 * 1024;
const MAX_BLOB_BYTES = 32 * 1024 * 1024;
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes', 'LocationsOnWays'];
/** By their fields in a blob. */
const UNREAD_PACKINGS: Record<number, string> = { 4: 'LZMA', 5: 'bzip2', 6: 'LZ4', 7: 'zstd' };

/** The first block may be of a writer's own type, so any frame with a type and a length will do. */
export function isOsmPbf(head: Buffer): boolean {
  if (head.length < 6 || head.readUInt32BE() > MAX_HEADER_BYTES || head[4] !== 0x0a) return false;
  const typeEnd = 6 + head[5];
  const isNamed = /^[ -~]+$/.test(head.toString('latin1', 6, typeEnd));
  return isNamed && [0x12, 0x18, undefined].includes(head[typeEnd]);
}

/** The file is a run of frames: the length of a header, the header, and the blob it describes. */
export async function readOsmPbf(source: Source, reading: Reading): Promise<void> {
  reading.format = 'OSM PBF';
  const osm = OsmData.of(reading);
  const input = new ByteQueue(source);
  try {
    while (await input.hasMore()) {
      const headerBytes = (await input.take(4)).readUInt32BE();
      if (headerBytes > MAX_HEADER_BYTES) throw new Error('a block header is too long');
      const { type, blobBytes } = readFrameHeader(await input.take(headerBytes));
      if (blobBytes > MAX_BLOB_BYTES) throw new Error('a block is too long');
      const blob = await input.take(blobBytes);
      if (type !== 'OSMHeader' && type !== 'OSMData') {
        // The format lets writers add their own, such as an index, and tells readers to skip them.
        reading.warn(
          'block_skipped',
          `Blocks of the type ${quote(type)} are no OpenStreetMap data, and were left out.`,
        );
        continue;
      }
      const block = unpackBlob(blob);
      enforceLimit('recordBytes', block.length);
      enforceUnpackedSize((reading.unpackedBytes += block.length), reading.fileBytes);
      if (type === 'OSMHeader') checkRequiredFeatures(block);
      else readPrimitiveBlock(block, osm);
    }
  } catch (error) {
    throw asInputError('OSM PBF file', error);
  } finally {
    await input.close();
  }
}

class ByteQueue {
  private readonly chunks: AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);

  constructor(source: Source) {
    this.chunks = source.chunks()[Symbol.asyncIterator]();
  }

  hasMore(): Promise<boolean> {
    return this.fill(1);
  }

  async take(bytes: number): Promise<Buffer> {
    if (!(await this.fill(bytes))) throw new Error('it ends inside a block');
    const taken = this.held.subarray(0, bytes);
    this.held = this.held.subarray(bytes);
    return taken;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async fill(bytes: number): Promise<boolean> {
    const parts = [this.held];
    for (let length = this.held.length; length < bytes;) {
      const next = await this.chunks.next();
      if (next.done) return false;
      parts.push(next.value);
      length += next.value.length;
    }
    if (parts.length > 1) this.held = Buffer.concat(parts);
    return true;
  }
}

function readFrameHeader(bytes: Buffer): { type: string; blobBytes: number } {
  return new PbfReader(bytes).readFields(
    (field, header, pbf) => {
      if (field === 1) header.type = pbf.readString();
      else if (field === 3) header.blobBytes = pbf.readVarint();
    },
    { type: '', blobBytes: 0 },
  );
}

function unpackBlob(bytes: Buffer): Uint8Array {
  let block: Uint8Array | undefined;
  new PbfReader(bytes).readFields((field, _, pbf) => {
    if (field in UNREAD_PACKINGS) {
      throw new InputError(
        'unsupported_format',
        `The PBF file is packed with ${UNREAD_PACKINGS[field]}, which is not read; write it again with "osmium cat".`,
      );
    }
    if (field !== 1 && field !== 3) return;
    if (block) throw new Error('a block has two bodies');
    const body = pbf.readBytes();
    block = field === 1 ? body : inflateSync(body, { maxOutputLength: MAX_BLOB_BYTES });
  }, null);
  if (!block) throw new Error('a block has no body');
  return block;
}

function checkRequiredFeatures(block: Uint8Array): void {
  new PbfReader(block).readFields((field, _, pbf) => {
    const feature = field === 4 ? pbf.readString() : null;
    if (feature === null || KNOWN_FEATURES.includes(feature)) return;
    throw new InputError(
      'unsupported_format',
      `The PBF file needs ${quote(feature)}, which is not read; use a plain extract without history.`,
    );
  }, null);
}
