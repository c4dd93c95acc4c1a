import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, rm, utimes, writeFile } from 'node:fs/promises';
import { Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../../src/common/package-file.js';
import { lockFolder } from '../../src/platform/embedded/folder-lock.js';

/** Makes `listen` fail as it does on a Windows drive under WSL. A child process runs it too. */
function refuseSockets(prototype: Server) {
  prototype.listen = function (this: Server) {
    const error = Object.assign(new Error('listen ENOTSUP'), { code: 'ENOTSUP' });
    process.nextTick(() => this.emit('error', error));
    return this;
  };
}

describe.each([
  ['a short path', 'data', true],
  ['a path too long for a socket', 'long'.repeat(40), true],
  ['a file system without sockets', 'data', false],
])('the lock on %s', (_, name, hasSockets) => {
  const { listen } = Server.prototype;
  let parent: string;
  let folder: string;

  beforeEach(async () => {
    parent = await mkdtemp(join(tmpdir(), 'lock-'));
    await mkdir((folder = join(parent, name)));
    if (!hasSockets) refuseSockets(Server.prototype);
  });
  afterEach(() => {
    Server.prototype.listen = listen;
    return rm(parent, { recursive: true });
  });

  it('is held by a file from another machine for as long as that is kept fresh', async () => {
    const file = join(folder, 'lock-0123abcd.owner');
    await writeFile(file, 'another machine\n1\n1');
    await expect(lockFolder(folder)).rejects.toThrow(/Another Curbline process/);
    await utimes(file, 0, 0);
    await (
      await lockFolder(folder)
    )();
    expect(await readdir(folder)).toEqual([]);
  });

  it('never has two holders, and is free again after unlocking', async () => {
    const contest = await Promise.allSettled(Array.from({ length: 5 }, () => lockFolder(folder)));
    const unlocks = contest.flatMap((result) =>
      result.status === 'fulfilled' ? [result.value] : [],
    );
    expect(unlocks.length).toBeLessThanOrEqual(1);
    await unlocks[0]?.();

    const unlock = await lockFolder(folder);
    await expect(lockFolder(folder)).rejects.toThrow(/Another Curbline process/);
    await unlock();
    expect(await readdir(folder)).toEqual([]);
  });

  it('is held by a frozen process, and freed by its death', async () => {
    const module = JSON.stringify(packageFile('dist/src/platform/embedded/folder-lock.js'));
    const setUp = hasSockets ? '' : `(${refuseSockets})((await import('net')).Server.prototype);`;
    const script = `${setUp} await (await import(${module})).lockFolder(process.argv[1]); console.log('locked'); setInterval(() => {}, 1000)`;
    const holder = spawn(process.execPath, ['--input-type=module', '-e', script, folder]);
    try {
      await once(holder.stdout, 'data');
      holder.kill('SIGSTOP');
      await expect(lockFolder(folder)).rejects.toThrow(/Another Curbline process/);
    } finally {
      holder.kill('SIGKILL');
    }
    await once(holder, 'exit');
    await (
      await lockFolder(folder)
    )();
    expect(await readdir(folder)).toEqual([]);
  });
});
