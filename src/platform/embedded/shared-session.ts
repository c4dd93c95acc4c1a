import { HEADER_BYTES, lengthOf, message, textAt, typeOf } from './wire-messages.js';

export interface SessionClient {
  searchPath: string;
  send(bytes: Buffer): void;
}

const DEFAULT_SEARCH_PATH = 'public';
/** A notification names its channel after the sender's process id. */
const CHANNEL_OFFSET = HEADER_BYTES + 4;

/**
 * Lets many clients take turns on PGlite's one session. A client keeps the session until its
 * transaction ends, so code must never wait for another connection inside a transaction.
 * Each client has its own `search_path` and gets its own notifications, as BullMQ needs.
 */
export class SharedSession {
  private waiting: { client: SessionClient; messages: Buffer }[] = [];
  private holder: SessionClient | undefined;
  private searchPath = DEFAULT_SEARCH_PATH;
  private readonly listeners = new Map<string, Set<SessionClient>>();

  constructor(private readonly execute: (messages: Uint8Array) => Uint8Array) {}

  submit(client: SessionClient, messages: Buffer): void {
    this.waiting.push({ client, messages });
    this.runWaiting();
  }

  /** Runs a statement in its turn and discards the answer. */
  runUnattended(sql: string): void {
    this.submit({ searchPath: DEFAULT_SEARCH_PATH, send: () => {} }, message('Q', `${sql}\0`));
  }

  leave(client: SessionClient): void {
    this.waiting = this.waiting.filter((request) => request.client !== client);
    for (const clients of this.listeners.values()) clients.delete(client);
    if (this.holder !== client) return;
    this.execute(message('S'));
    this.execute(message('Q', 'ROLLBACK\0'));
    this.holder = undefined;
    this.runWaiting();
  }

  private runWaiting(): void {
    for (;;) {
      const next = this.waiting.findIndex(({ client }) => client === (this.holder ?? client));
      if (next < 0) return;
      const [{ client, messages }] = this.waiting.splice(next, 1);
      this.run(client, messages);
    }
  }

  private run(client: SessionClient, messages: Buffer): void {
    if (!this.holder && client.searchPath !== this.searchPath) {
      this.searchPath = client.searchPath;
      this.execute(message('Q', `SET search_path TO ${this.searchPath}\0`));
    }
    this.holder = client;
    if (typeOf(messages) === 'Q') this.noteListener(client, textAt(messages, HEADER_BYTES));
    // A copy, since PGlite reuses its output buffer.
    this.answer(client, Buffer.from(this.execute(messages)));
  }

  private noteListener(client: SessionClient, sql: string): void {
    const channel = /^LISTEN "?(\w+)/im.exec(sql)?.[1];
    if (!channel) return;
    this.listeners.set(
      channel,
      (this.listeners.get(channel) ?? new Set<SessionClient>()).add(client),
    );
  }

  private answer(client: SessionClient, output: Buffer): void {
    let unsent = 0;
    for (let start = 0, end; start < output.length; start = end) {
      end = start + lengthOf(output, start);
      const type = typeOf(output, start);
      const isIdle = type === 'Z' && typeOf(output, start + HEADER_BYTES) === 'I';
      if (isIdle) this.holder = undefined;
      if (type !== 'A') continue;
      client.send(output.subarray(unsent, start));
      unsent = end;
      const channel = textAt(output, start + CHANNEL_OFFSET);
      this.listeners.get(channel)?.forEach((other) => other.send(output.subarray(start, end)));
    }
    client.send(output.subarray(unsent));
  }
}
