import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { SessionClient, SharedSession } from './shared-session.js';
import { HEADER_BYTES, lengthOf, message, textAt, typeOf } from './wire-messages.js';

export interface WireServer {
  url: string;
  close(): Promise<void>;
}

const PROTOCOL_MAJOR = 3;
const SHORTEST_GREETING_BYTES = 8;
const LONGEST_GREETING_BYTES = 10_000;
const ASK_FOR_PASSWORD = message('R', '\0\0\0\x03');
const WELCOME = Buffer.concat([
  message('R', '\0\0\0\0'),
  message('S', 'client_encoding\0UTF8\0'),
  message('Z', 'I'),
]);
/** Query, Sync and Flush: after these a client waits for the answer. */
const ENDS_REQUEST = 'QSH';

/** Offers the session to ordinary PostgreSQL clients, on loopback and behind a random password. */
export async function serveSession(session: SharedSession): Promise<WireServer> {
  const password = randomBytes(24).toString('hex');
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    const connection = new Connection(socket, session, password);
    sockets.add(socket);
    socket.on('data', (chunk: Buffer) => connection.receive(chunk));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      sockets.delete(socket);
      session.leave(connection);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    url: `postgres://postgres:${password}@127.0.0.1:${port}/postgres?sslmode=disable`,
    async close() {
      server.close();
      await Promise.all([...sockets].map((socket) => once(socket.destroy(), 'close')));
    },
  };
}

class Connection implements SessionClient {
  searchPath = 'public';
  private stage: 'greeting' | 'password' | 'ready' = 'greeting';
  private unread: Buffer[] = [];
  private missingBytes = HEADER_BYTES;
  private request: Buffer[] = [];

  constructor(
    private readonly socket: Socket,
    private readonly session: SharedSession,
    private readonly password: string,
  ) {}

  send(bytes: Buffer): void {
    this.socket.write(bytes);
  }

  receive(chunk: Buffer): void {
    this.unread.push(chunk);
    this.missingBytes -= chunk.length;
    if (this.missingBytes > 0) return;
    let bytes = Buffer.concat(this.unread);
    let neededBytes = HEADER_BYTES;
    while (bytes.length >= HEADER_BYTES && !this.socket.destroyed) {
      const length = this.stage === 'greeting' ? bytes.readInt32BE(0) : lengthOf(bytes);
      if (!this.isPlausible(length)) return void this.socket.destroy();
      if (bytes.length < length) {
        neededBytes = length;
        break;
      }
      this.handle(bytes.subarray(0, length));
      bytes = bytes.subarray(length);
    }
    this.unread = [bytes];
    this.missingBytes = neededBytes - bytes.length;
  }

  private isPlausible(length: number): boolean {
    const shortest = this.stage === 'greeting' ? SHORTEST_GREETING_BYTES : HEADER_BYTES;
    return length >= shortest && (this.stage === 'ready' || length <= LONGEST_GREETING_BYTES);
  }

  private handle(bytes: Buffer): void {
    if (this.stage === 'greeting') return this.greet(bytes);
    if (this.stage === 'password') return this.admit(Buffer.from(textAt(bytes, HEADER_BYTES)));
    if (typeOf(bytes) === 'X') return void this.socket.end();
    this.request.push(bytes);
    if (!ENDS_REQUEST.includes(typeOf(bytes))) return;
    this.session.submit(this, Buffer.concat(this.request.splice(0)));
  }

  private greet(bytes: Buffer): void {
    // Anything else asks for encryption, which is declined.
    if (bytes.readInt16BE(4) !== PROTOCOL_MAJOR) return this.send(Buffer.from('N'));
    this.searchPath = /search_path=([\w",]+)/.exec(bytes.toString())?.[1] ?? this.searchPath;
    this.stage = 'password';
    this.send(ASK_FOR_PASSWORD);
  }

  private admit(given: Buffer): void {
    const expected = Buffer.from(this.password);
    if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
      return void this.socket.destroy();
    }
    this.stage = 'ready';
    this.send(WELCOME);
  }
}
