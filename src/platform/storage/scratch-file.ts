import { createWriteStream } from 'node:fs';
import { lstat, mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Sql } from '../database/sql.js';
import { readBlob } from './blobs.js';

const PREFIX = 'curbline-upload-';
/** Longer than any import may run. */
const ABANDONED_AFTER_MS = 2 * 3_600_000;

/** Lends a private path. Call it outside the thread that uses the path, which may be killed. */
export async function withScratchFile<Result>(
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  await removeAbandoned(tmpdir());
  const folder = await mkdtemp(join(tmpdir(), PREFIX));
  try {
    return await use(join(folder, 'upload'));
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Removes what killed processes have left. Folders of other users cannot be removed, and are left. */
export async function removeAbandoned(parent: string): Promise<void> {
  const names = await readdir(parent).catch((): string[] => []);
  const removals = names
    .filter((name) => name.startsWith(PREFIX))
    .map(async (name) => {
      const path = join(parent, name);
      const { mtimeMs } = await lstat(path);
      if (Date.now() - mtimeMs > ABANDONED_AFTER_MS) await rm(path, { recursive: true });
    });
  await Promise.allSettled(removals);
}

export function copyBlobToFile(sql: Sql, blobId: string, path: string): Promise<void> {
  return pipeline(readBlob(sql, blobId), createWriteStream(path));
}
