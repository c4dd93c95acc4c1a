import { createStore, delMany, entries, set } from 'idb-keyval';
import type { NewSkip } from '../../src/api/schemas/cab.js';
import type { NewPositions } from '../../src/api/schemas/positions.js';
import { ignoreRefusal, type Send } from './server.js';

/** Small enough to get through on a weak signal. */
const BATCH_FIXES = 200;

type Report = { fix: NewPositions['positions'][number] } | { skip: NewSkip; jobId: string };

/**
 * One truck's reports, kept on the phone until the server has acknowledged them. They outlast the link,
 * so a new link for the same truck sends what the old one could not.
 */
export class Outbox {
  private readonly store;
  private readonly waiting = new Map<string, Report>();
  private refused = 0;

  constructor(vehicle: string) {
    this.store = createStore(`curbline-outbox ${vehicle}`, 'reports');
  }

  get size(): number {
    return this.waiting.size + this.refused;
  }

  async load(): Promise<void> {
    for (const [id, report] of await entries<string, Report>(this.store))
      this.waiting.set(id, report);
  }

  /** If the phone cannot store it, this fails, but the report is still sent. */
  async add(report: Report): Promise<void> {
    const id = 'fix' in report ? report.fix.time : `${report.skip.time} ${report.skip.segmentId}`;
    this.waiting.set(id, report);
    await set(id, report, this.store);
  }

  /** Sends a batch of the oldest fixes, and every skip. Gives the server's time of receipt for the fixes. */
  async flush(send: Send): Promise<{ upTo: string; receivedMs: number } | undefined> {
    const fixes = new Map<string, object>();
    for (const [id, report] of this.waiting) {
      if ('skip' in report) await this.post(send, `jobs/${report.jobId}/skips`, report.skip, [id]);
      else if (fixes.size < BATCH_FIXES) fixes.set(id, report.fix);
    }
    if (fixes.size === 0) return undefined;
    const ids = [...fixes.keys()];
    const response = await this.post(send, 'positions', { positions: [...fixes.values()] }, ids);
    return { upTo: ids.at(-1)!, receivedMs: Date.parse(response?.headers.get('Date') ?? '') };
  }

  private async post(
    send: Send,
    path: string,
    body: object,
    ids: string[],
  ): Promise<Response | undefined> {
    const response = await send(path, { body }).catch(ignoreRefusal);
    for (const id of ids) this.waiting.delete(id);
    // What is refused must not hold up the rest. It stays stored, for the next time the page opens.
    if (!response) this.refused += ids.length;
    // If this fails they are sent again, which does no harm.
    else delMany(ids, this.store).catch(console.warn);
    return response;
  }
}
