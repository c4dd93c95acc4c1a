import { createHash, randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, realpath, rm, symlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { pause } from '../timing.js';
import { holdLockFile, isLockFileHeld } from './lock-file.js';

// The lock is a listening socket in the folder. The kernel closes it however its process dies, and
// unlike a process id it means the same in every container that mounts the folder. Where there
// can be no socket, a file takes its place.

export type Unlock = () => Promise<void>;

export const FOLDER_IN_USE = 'data_folder_in_use';

const FILE_SUFFIX = '.owner';
const LOCK_NAME = /^lock-[\da-f]{8}(\.owner)?$/;
/** A socket's path is cut off at about 104 bytes. */
const LONGEST_FOLDER_BYTES = 85;
const TRIES = 4;

/** Takes `folder` for this process alone. */
export async function lockFolder(folder: string): Promise<Unlock> {
  const path = await realpath(folder);
  for (let tries = 0; tries < TRIES; tries++) {
    const unlock = await (process.platform === 'win32' ? lockByPipe(path) : lockByEntry(path));
    if (unlock) return unlock;
    // Two that start together see each other and both step back.
    await pause(randomInt(10, 150));
  }
  throw new InputError(
    FOLDER_IN_USE,
    `Another Curbline process is using ${path}: stop it, or choose another folder with --data.`,
  );
}

/** Each contender makes its entry first and looks for others second, so two can never both see none. */
function lockByEntry(folder: string): Promise<Unlock | undefined> {
  return viaShortPath(folder, async (shortFolder) => {
    const own = `lock-${randomBytes(4).toString('hex')}`;
    const release = await listen(join(shortFolder, own)).then(
      (server) => () => void server.close(),
      () => holdLockFile(join(folder, own + FILE_SUFFIX)),
    );
    const remove = (name: string): Promise<void> => rm(join(folder, name), { force: true });
    const unlock = async (): Promise<void> => {
      release();
      await Promise.all([own, own + FILE_SUFFIX].map(remove));
    };
    const isHeld = (name: string): Promise<boolean> =>
      (name.endsWith(FILE_SUFFIX) ? isLockFileHeld : isListening)(join(shortFolder, name));
    const entries = await readdir(folder);
    const others = entries.filter((name) => LOCK_NAME.test(name) && !name.startsWith(own));
    if ((await Promise.all(others.map(isHeld))).includes(true))
      return unlock().then(() => undefined);
    await Promise.all(others.map(remove));
    return unlock;
  });
}

/** Windows has named pipes instead, and lets only one process listen on each. */
async function lockByPipe(folder: string): Promise<Unlock | undefined> {
  const name = createHash('sha256').update(folder.toLowerCase()).digest('hex');
  const server = await listen(`\\\\.\\pipe\\curbline-${name}`).catch(() => undefined);
  return server && (() => Promise.resolve(void server.close()));
}

async function listen(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(path), 'listening');
  return server;
}

async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    // Any other fault, such as a lack of rights, may hide a live owner.
    const { code = '' } = error as NodeJS.ErrnoException;
    return !['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(code);
  } finally {
    socket.destroy();
  }
}

async function viaShortPath<Result>(
  folder: string,
  use: (shortFolder: string) => Promise<Result>,
): Promise<Result> {
  if (Buffer.byteLength(folder) <= LONGEST_FOLDER_BYTES) return use(folder);
  const parent = await mkdtemp(join(tmpdir(), 'curb-'));
  try {
    await symlink(folder, join(parent, 'data'));
    return await use(join(parent, 'data'));
  } finally {
    await rm(parent, { recursive: true, force: true });
  }
}
