import { setTimeout as sleep } from 'node:timers/promises';

/** Generous, since tests also run on loaded machines. */
export const PATIENCE_MS = 300_000;

/** Polls until `probe` gives something truthy, and gives that. */
export async function until<Value>(what: string, probe: () => Value | Promise<Value>) {
  const deadline = Date.now() + PATIENCE_MS;
  for (let waitMs = 25; Date.now() < deadline; waitMs = Math.min(2 * waitMs, 300)) {
    const value = await probe();
    if (value) return value;
    await sleep(waitMs);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
