import { createReadStream, statSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { ENTITIES } from '../../api/storage/database.js';
import { InputError } from '../../common/input-error.js';
import type { RowCounts } from '../../platform/backup/backup-format.js';
import { openBackup } from '../../platform/backup/read-backup.js';
import { restoreBackup } from '../../platform/backup/restore-backup.js';
import { writeBackup } from '../../platform/backup/write-backup.js';
import { loadConfig } from '../../platform/config.js';
import { openDatabase } from '../../platform/database/open-database.js';
import { explainFileError } from '../file-error.js';
import { printMessage } from '../output.js';
import { openOrJoin } from './open-or-join.js';

const STANDARD_STREAM = '-';

/** The service may be running or not. */
export async function backUp(path: string, dataFolder?: string): Promise<void> {
  const config = loadConfig({ CURBLINE_DATA: dataFolder });
  const counts = await withOutput(path, async (output) => {
    const database = await openOrJoin(config, { migrates: false });
    return writeBackup(database.dataSource, output).finally(() => database.close());
  });
  printMessage(`Backed up ${describe(counts)}.`);
}

export async function restore(path: string, dataFolder?: string): Promise<void> {
  const config = loadConfig({ CURBLINE_DATA: dataFolder });
  const input = path === STANDARD_STREAM ? process.stdin : createReadStream(path);
  try {
    const backup = await openBackup(input).catch((error: unknown) => {
      throw explainFileError(error, 'read', path);
    });
    const database = await openDatabase(config, ENTITIES, { migrates: false });
    const counts = await restoreBackup(database.dataSource, backup).finally(() => database.close());
    printMessage(`Restored the backup of ${backup.head.createdAt}: ${describe(counts)}.`);
  } finally {
    input.destroy();
  }
}

/** A backup that fails leaves the one before it in place. */
async function withOutput<Result>(
  path: string,
  write: (output: Writable) => Promise<Result>,
): Promise<Result> {
  if (path === STANDARD_STREAM) return write(process.stdout);
  const partialPath = `${path}.${process.pid}.partial`;
  const output = await createPartial(path, partialPath).catch((error: unknown) => {
    throw explainFileError(error, 'write', path);
  });
  try {
    const result = await write(output);
    await rename(partialPath, path);
    return result;
  } finally {
    output.destroy();
    await rm(partialPath, { force: true });
  }
}

async function createPartial(path: string, partialPath: string): Promise<Writable> {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    throw new InputError(
      'unusable_path',
      `Cannot write "${path}": give the name of a file, or - for standard output.`,
    );
  }
  // It holds the secrets of webhooks, so only its owner may read it.
  return (await open(partialPath, 'w', 0o600)).createWriteStream({ flush: true });
}

function describe(counts: RowCounts): string {
  const nouns = { network: 'network', schedule: 'schedule', job: 'job', api_key: 'key' };
  const parts = Object.entries(nouns).map(
    ([table, noun]) => `${counts[table]} ${noun}${counts[table] === 1 ? '' : 's'}`,
  );
  return `${parts.join(', ')} and all that belongs to them`;
}
