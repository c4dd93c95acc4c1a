import { pause } from '../timing.js';

interface Client {
  on(event: 'error', listener: (error: Error) => void): unknown;
  close(force?: boolean): Promise<void>;
}

export interface Handshake<Kind> {
  create(): Kind;
  /** Resolves once the server has accepted the client. */
  complete(client: Kind): Promise<unknown>;
  /** How long to go on trying while it fails with this error. */
  patienceS(error: unknown): number;
}

const RETRY_AFTER_MS = 500;

/**
 * A BullMQ queue or worker that is made anew until its first handshake succeeds. BullMQ gets over
 * later outages by itself, but remembers a failure of that first handshake for ever.
 */
export class QueueClient<Kind extends Client> {
  current: Kind;
  /** False if it was closed first. It rejects with a fault that has outlasted its patience. */
  readonly connected: Promise<boolean>;
  private readonly closing = new AbortController();

  constructor(private readonly handshake: Handshake<Kind>) {
    this.current = handshake.create();
    this.connected = this.connect();
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.current.close();
  }

  private async connect(): Promise<boolean> {
    const { signal } = this.closing;
    let failingSince: number | undefined;
    for (;;) {
      try {
        await this.tryHandshake();
        return !signal.aborted;
      } catch (error) {
        if (signal.aborted) return false;
        this.current.close(true).catch(() => {});
        const patienceS = this.handshake.patienceS(error);
        // The time for which a server was away does not count against its next fault.
        failingSince = patienceS === Infinity ? undefined : (failingSince ?? Date.now());
        if (failingSince && Date.now() - failingSince >= patienceS * 1000) throw error;
        if (!(await pause(RETRY_AFTER_MS, signal))) return false;
        this.current = this.handshake.create();
      }
    }
  }

  /** Some refusals, such as of a password, come only as events, while the handshake waits on. */
  private tryHandshake(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.current.on('error', reject);
      this.handshake.complete(this.current).then(resolve, reject);
    });
  }
}
