import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Sql } from '../database/sql.js';
import { readBlob } from './blobs.js';

/** Lends a private path. Call it outside the thread that uses the path, which may be killed. */
export async function withScratchFile<Result>(
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'curbline-upload-'));
  try {
    return await use(join(folder, 'upload'));
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export function copyBlobToFile(sql: Sql, blobId: string, path: string): Promise<void> {
  return pipeline(readBlob(sql, blobId), createWriteStream(path));
}
