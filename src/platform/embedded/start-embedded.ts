import { once } from 'node:events';
import { existsSync, statfsSync } from 'node:fs';
import { access, constants, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../common/input-error.js';
import { packageFile } from '../../common/package-file.js';
import { MIB } from '../config.js';
import { log } from '../log.js';
import type { Report } from './database-thread.js';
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
/** PostgreSQL makes its log in files of 16 MB, and removes one that it could not finish. */
const FULL_BELOW_BYTES = 32 * MIB;

/** Runs PostgreSQL with PostGIS inside this process, on the files in `dataFolder`. */
export async function startEmbedded(dataFolder: string): Promise<EmbeddedDatabase> {
  try {
    await mkdir(dataFolder, { recursive: true, mode: 0o700 });
    await access(dataFolder, constants.W_OK);
  } catch (error) {
    throw unusableFolder(dataFolder, error);
  }
  return lockAndStart(dataFolder).catch((error: unknown) => {
    const isDiskFault = (error as NodeJS.ErrnoException).syscall || isDiskFull(dataFolder);
    throw isDiskFault && !(error instanceof InputError) ? unusableFolder(dataFolder, error) : error;
  });
}

async function lockAndStart(dataFolder: string): Promise<EmbeddedDatabase> {
  const unlock = await lockFolder(dataFolder);
  try {
    const addressFile = join(dataFolder, ADDRESS_FILE);
    await rm(addressFile, { force: true });
    const { url, thread } = await startThread(dataFolder);
    const stop = async (): Promise<void> => {
      await rm(addressFile, { force: true });
      thread.postMessage('stop');
      await once(thread, 'message');
      await thread.terminate();
      await unlock();
    };
    await writeFile(addressFile, url, { mode: 0o600 }).catch(async (error: unknown) => {
      await thread.terminate();
      throw error;
    });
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

function isDiskFull(dataFolder: string): boolean {
  try {
    const { bavail, bsize } = statfsSync(dataFolder);
    return bavail * bsize < FULL_BELOW_BYTES;
  } catch {
    return false;
  }
}

function unusableFolder(dataFolder: string, error: unknown): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  const remedy = isDiskFull(dataFolder)
    ? 'its disk is full, so free some space and start again'
    : 'choose a writable folder with --data';
  return new InputError(
    'data_folder_unusable',
    `Cannot keep data in ${resolve(dataFolder)} (${code ?? message ?? 'a write failed'}): ${remedy}.`,
  );
}

/** PGlite runs each query synchronously, so it gets a thread of its own. */
async function startThread(dataFolder: string): Promise<{ url: string; thread: Worker }> {
  const folder = resolve(dataFolder, DATABASE_FOLDER);
  const unfinishedFile = join(dataFolder, UNFINISHED_FILE);
  if (existsSync(unfinishedFile)) await rm(folder, { recursive: true, force: true });
  if (!existsSync(folder)) await writeFile(unfinishedFile, '');

  const code = packageFile('dist/src/platform/embedded/database-thread.js');
  const thread = new Worker(code, { workerData: folder });
  const [{ url, crash }] = (await once(thread, 'message')) as [Report];
  if (!url) throw new Error(crash);
  await rm(unfinishedFile, { force: true });
  const end = (error: Error): never => {
    // Nothing works without it, and a restart recovers all that was committed.
    const advice = isDiskFull(dataFolder) ? `. ${unusableFolder(dataFolder, error).message}` : '';
    log.fatal({ err: error }, `The embedded database crashed${advice}`);
    process.exit(1);
  };
  thread.on('error', end);
  thread.on('message', (report: Report) => report.crash && end(new Error(report.crash)));
  return { url, thread };
}
