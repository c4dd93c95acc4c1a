import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../common/input-error.js';
import { enforceLimit, enforceUnpackedSize } from '../limits.js';

export const CHUNK_BYTES = 256 * 1024;

/** Bytes that can be read any number of times: the upload, or something packed inside it. */
export interface Source {
  /** Its path in an archive, or its name among sidecars. Empty for an upload, whose name says nothing. */
  name: string;
  /** For gzip, which does not state its unpacked size reliably, the packed size. */
  sizeBytes: number;
  /** Set only for a file on disk. */
  path?: string;
  chunks(): AsyncIterable<Buffer>;
}

export function damaged(what: string, cause: unknown): InputError {
  const detail = (cause instanceof Error ? cause.message : String(cause))
    .slice(0, 160)
    .replace(/[\s\p{C}]+/gu, ' ')
    .replace(/[. ]+$/, '');
  return new InputError(
    'damaged_file',
    `The ${what} is damaged or cut short (${detail}); export or download it again.`,
  );
}

/** Passes our own refusals on, and turns a parser's complaint into one. */
export function asInputError(what: string, error: unknown): InputError {
  return error instanceof InputError ? error : damaged(what, error);
}

export async function fileSource(path: string): Promise<Source> {
  const stats = await stat(path).catch(() => null);
  if (!stats) throw new InputError('file_not_found', `There is no file at ${path}.`);
  if (!stats.isFile()) {
    throw new InputError(
      'not_a_file',
      `${path} is not a file; give a Shapefile's .shp, or zip a File Geodatabase's folder first.`,
    );
  }
  enforceLimit('fileBytes', stats.size);
  return {
    name: '',
    sizeBytes: stats.size,
    path,
    chunks: () => createReadStream(path, { highWaterMark: CHUNK_BYTES }),
  };
}

export function gunzipped(source: Source): Source {
  async function* chunks(): AsyncIterable<Buffer> {
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    // A failure destroys `gunzip` with it, so the loop below sees it.
    pipeline(Readable.from(source.chunks()), gunzip, () => {});
    let unpackedBytes = 0;
    try {
      for await (const chunk of gunzip as AsyncIterable<Buffer>) {
        enforceUnpackedSize((unpackedBytes += chunk.length), gunzip.bytesWritten);
        yield chunk;
      }
    } catch (error) {
      throw asInputError('gzip file', error);
    }
  }
  return { name: source.name.replace(/\.gz$/i, ''), sizeBytes: source.sizeBytes, chunks };
}

/** The first `maxBytes` of a source; all of it by default. */
export async function readBytes(source: Source, maxBytes = Infinity): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of source.chunks()) {
    chunks.push(chunk);
    if ((length += chunk.length) >= maxBytes) break;
  }
  return Buffer.concat(chunks, Math.min(length, maxBytes));
}
