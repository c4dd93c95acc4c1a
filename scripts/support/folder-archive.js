import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';

// A database's templates and log repeat its pages many megabytes apart, which a large window finds.

export function packFolder(folder, archive) {
  const tar = execFileSync('tar', ['-C', folder, '-cf', '-', '.'], { maxBuffer: Infinity });
  const params = {
    [constants.BROTLI_PARAM_LARGE_WINDOW]: true,
    [constants.BROTLI_PARAM_LGWIN]: 27,
    [constants.BROTLI_PARAM_QUALITY]: 10,
  };
  writeFileSync(archive, brotliCompressSync(tar, { params }));
}

export function unpackFolder(archive, folder) {
  const params = { [constants.BROTLI_DECODER_PARAM_LARGE_WINDOW]: true };
  const input = brotliDecompressSync(readFileSync(archive), { params });
  execFileSync('tar', ['-C', folder, '--no-same-owner', '-xf', '-'], { input });
}
