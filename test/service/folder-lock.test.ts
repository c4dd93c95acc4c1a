import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../../src/common/package-file.js';
import { lockFolder } from '../../src/platform/embedded/folder-lock.js';

describe.each([
  ['a short path', 'data'],
  ['a path too long for a socket', 'long'.repeat(40)],
])('the lock on %s', (_, name) => {
  let parent: string;
  let folder: string;

  beforeEach(async () => {
    parent = await mkdtemp(join(tmpdir(), 'lock-'));
    await mkdir((folder = join(parent, name)));
  });
  afterEach(() => rm(parent, { recursive: true }));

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
    const script = `await (await import(${module})).lockFolder(process.argv[1]); console.log('locked'); setInterval(() => {}, 1000)`;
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
