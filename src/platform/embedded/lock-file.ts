import { readFile, readlink, stat, utimes, writeFile } from 'node:fs/promises';

// Stands in for a socket where the file system has none, as on a Windows drive under WSL. On Linux
// the file names its owner, who can be looked up. To all others it shows life by its time of change.

const TOUCH_EVERY_MS = 2000;
const STALE_AFTER_MS = 20_000;

/** Writes the file, and keeps it fresh until the result is called. */
export async function holdLockFile(path: string): Promise<() => void> {
  const owner = [await processScope(), process.pid, await startTime(String(process.pid))];
  await writeFile(path, owner.join('\n'), { flag: 'wx' });
  const touch = (): void => void utimes(path, new Date(), new Date()).catch(() => {});
  const timer = setInterval(touch, TOUCH_EVERY_MS).unref();
  return () => clearInterval(timer);
}

export async function isLockFileHeld(path: string): Promise<boolean> {
  try {
    const [scope, pid, startedAt] = (await readFile(path, 'utf8')).split('\n');
    if (startedAt && scope === (await processScope())) return (await startTime(pid)) === startedAt;
    return Date.now() - (await stat(path)).mtimeMs < STALE_AFTER_MS;
  } catch (error) {
    // Any other fault, such as a lack of rights, may hide a live owner.
    return (error as NodeJS.ErrnoException).code !== 'ENOENT';
  }
}

/** A process id holds for one boot and one container, and may be hidden from other users. */
async function processScope(): Promise<string> {
  const parts = await Promise.all([
    readFile('/proc/sys/kernel/random/boot_id', 'utf8').catch(() => ''),
    readlink('/proc/self/ns/pid').catch(() => ''),
  ]);
  return [...parts.map((part) => part.trim()), process.getuid?.()].join(' ');
}

/** It tells a process from a later one with the same id. Empty if there is no such process. */
async function startTime(pid: string): Promise<string> {
  const status = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => '');
  // After the program's name come its state and, as the 20th field, its start time.
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields[0] === 'Z' ? '' : (fields[19] ?? '');
}
