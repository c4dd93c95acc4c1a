import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { InputError } from '../../common/input-error.js';
import { enforceLimit, enforceUnpackedSize } from '../limits.js';
import type { Reading } from '../reading.js';
import { quote } from '../wording.js';
import { asInputError, readBytes, type Source } from './source.js';

const SYSTEM_LITTER = /(^|\/)(__MACOSX\/|\.[^/]*$)|\/$/;

/** The files of a zip archive. Their names are only labels: nothing is written to disk. */
export async function zipMembers(source: Source, reading: Reading): Promise<Source[]> {
  try {
    const options = { autoClose: false };
    const zip = source.path
      ? await yauzl.openPromise(source.path, options)
      : await yauzl.fromBufferPromise(await readBytes(source), options);
    reading.onClose(() => zip.close());
    enforceLimit('archiveEntries', (reading.archiveEntries += zip.entryCount));

    const members: Source[] = [];
    for await (const entry of zip.eachEntry()) {
      if (SYSTEM_LITTER.test(entry.fileName)) continue;
      if (!entry.canDecodeFileData()) {
        throw new InputError(
          'unsupported_format',
          `${quote(entry.fileName)} is encrypted or packed by an unusual method; zip it again with plain Deflate and no password.`,
        );
      }
      // The sizes can be trusted, as yauzl fails a member that outgrows its own.
      enforceUnpackedSize((reading.unpackedBytes += entry.uncompressedSize), reading.fileBytes);
      members.push({
        name: entry.fileName,
        sizeBytes: entry.uncompressedSize,
        chunks: () => unpack(zip, entry),
      });
    }
    return members;
  } catch (error) {
    throw asInputError('zip archive', error);
  }
}

async function* unpack(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncIterable<Buffer> {
  try {
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error(`wrong checksum for ${quote(entry.fileName)}`);
  } catch (error) {
    throw asInputError('zip archive', error);
  }
}
