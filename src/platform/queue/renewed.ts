import { pause } from '../timing.js';

interface Client {
  waitUntilReady(): Promise<unknown>;
  close(): Promise<void>;
}

const RETRY_AFTER_MS = 500;

/**
 * A BullMQ queue or worker that is made anew until its first connection succeeds. BullMQ gets over
 * later outages by itself, but remembers a failure of that first handshake for ever.
 */
export class Renewed<Kind extends Client> {
  current: Kind;
  private readonly closing = new AbortController();

  constructor(private readonly create: () => Kind) {
    this.current = create();
    void this.renewUntilReady();
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.current.close();
  }

  private async renewUntilReady(): Promise<void> {
    for (;;) {
      try {
        await this.current.waitUntilReady();
        return;
      } catch {
        if (!(await pause(RETRY_AFTER_MS, this.closing.signal))) return;
        this.current.close().catch(() => {});
        this.current = this.create();
      }
    }
  }
}
