import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Extension } from '@electric-sql/pglite';
import { postgis } from '@electric-sql/pglite-postgis';

/** The parts of PGlite's WebAssembly module that are used here. */
interface PostgresModule {
  WASM_PREFIX: string;
  FS: {
    mkdirTree(path: string): void;
    writeFile(path: string, content: Uint8Array, options: { canOwn: boolean }): void;
  };
}

const TAR_BLOCK_BYTES = 512;
const TAR_REGULAR_FILE = '0';

/**
 * PGlite copies the 95 MB of PostGIS several times as it unpacks them, and compiles the raster and
 * topology libraries too. This unpacks them once, and leaves PostgreSQL to load the libraries that
 * it uses. It relies on the internals of the pinned PGlite.
 */
export const postgisOnDemand: Extension = {
  name: 'postgis',
  async setup(database, options: object) {
    const { bundlePath, ...settings } = await postgis.setup(database, options);
    const unpack = (): void => {
      const { FS, WASM_PREFIX } = (database as unknown as { Module: PostgresModule }).Module;
      for (const [name, content] of filesInTar(unzip(readFileSync(bundlePath)))) {
        const path = posix.join(WASM_PREFIX, name);
        FS.mkdirTree(posix.dirname(path));
        FS.writeFile(path, content, { canOwn: true });
      }
    };
    return { ...settings, init: () => Promise.resolve(unpack()) };
  },
};

/** A gzip file ends with the size of its content, and a chunk with room to spare is never copied. */
function unzip(zipped: Buffer): Buffer {
  return gunzipSync(zipped, { chunkSize: zipped.readUInt32LE(zipped.length - 4) + 1 });
}

function* filesInTar(tar: Buffer): Generator<[name: string, content: Uint8Array]> {
  for (let header = 0; tar[header];) {
    const field = (offset: number, bytes: number): string =>
      tar.toString('utf8', header + offset, header + offset + bytes).split('\0')[0];
    const [name, sizeBytes, type] = [field(0, 100), parseInt(field(124, 12), 8), field(156, 1)];
    const start = header + TAR_BLOCK_BYTES;
    // Not a Buffer, whose `slice` makes no copy.
    if (type === TAR_REGULAR_FILE)
      yield [name, new Uint8Array(tar.buffer, tar.byteOffset + start, sizeBytes)];
    header = start + Math.ceil(sizeBytes / TAR_BLOCK_BYTES) * TAR_BLOCK_BYTES;
  }
}
