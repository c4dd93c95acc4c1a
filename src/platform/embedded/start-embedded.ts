import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { access, constants, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../common/input-error.js';
import { packageFile } from '../../common/package-file.js';
import { log } from '../log.js';
import { lockFolder } from './folder-lock.js';

export interface EmbeddedDatabase {
  url: string;
  stop(): Promise<void>;
}

const DATABASE_FOLDER = 'database';
/** Present from before the database is first made until it is whole. */
const UNFINISHED_FILE = 'database-unfinished';
/** While the database runs, this holds its address for commands such as `keys`. */
const ADDRESS_FILE = 'address';

/** Runs PostgreSQL with PostGIS inside this process, on the files in `dataFolder`. */
export async function startEmbedded(dataFolder: string): Promise<EmbeddedDatabase> {
  await prepareFolder(dataFolder);
  const unlock = await lockFolder(dataFolder);
  try {
    const addressFile = join(dataFolder, ADDRESS_FILE);
    await rm(addressFile, { force: true });
    const { url, thread } = await startThread(dataFolder);
    await writeFile(addressFile, url, { mode: 0o600 });
    const stop = async (): Promise<void> => {
      await rm(addressFile, { force: true });
      thread.postMessage('stop');
      await once(thread, 'message');
      await thread.terminate();
      await unlock();
    };
    return { url, stop };
  } catch (error) {
    await unlock();
    throw error;
  }
}

/** The address of the database that another process runs on this folder, once it is up. */
export function embeddedAddress(dataFolder: string): Promise<string | undefined> {
  return readFile(join(dataFolder, ADDRESS_FILE), 'utf8').catch(() => undefined);
}

export function hasEmbeddedDatabase(dataFolder: string): boolean {
  return existsSync(join(dataFolder, DATABASE_FOLDER));
}

async function prepareFolder(dataFolder: string): Promise<void> {
  try {
    await mkdir(dataFolder, { recursive: true, mode: 0o700 });
    await access(dataFolder, constants.W_OK);
  } catch (error) {
    throw new InputError(
      'data_folder_unusable',
      `Cannot keep data in ${resolve(dataFolder)} (${(error as NodeJS.ErrnoException).code}): choose a writable folder with --data.`,
    );
  }
}

/** PGlite runs each query synchronously, so it gets a thread of its own. */
async function startThread(dataFolder: string): Promise<{ url: string; thread: Worker }> {
  const folder = resolve(dataFolder, DATABASE_FOLDER);
  const unfinishedFile = join(dataFolder, UNFINISHED_FILE);
  if (existsSync(unfinishedFile)) await rm(folder, { recursive: true, force: true });
  if (!existsSync(folder)) await writeFile(unfinishedFile, '');

  const code = packageFile('dist/src/platform/embedded/database-thread.js');
  const thread = new Worker(code, { workerData: folder });
  const [url] = (await once(thread, 'message')) as [string];
  await rm(unfinishedFile, { force: true });
  thread.on('error', (error) => {
    // Nothing works without it, and a restart recovers all that was committed.
    log.fatal({ err: error }, 'The embedded database crashed');
    process.exit(1);
  });
  return { url, thread };
}
