import type { Socket } from 'node:net';
import pg from 'pg';
import { withTimeout } from '../timing.js';
import { READ_ONLY } from './outage.js';

const CONNECT_WITHIN_MS = 10_000;
/** When a query has had no answer for this long, a second connection asks whether the server lives. */
const SILENCE_MS = 2000;
const PROBE_WITHIN_MS = 5000;

/** pg reads dates only in ISO style, and a server may be set to round what it prints. */
const SET_UP = `SELECT pg_backend_pid() AS pid, pg_is_in_recovery() AS "isReplica",
  set_config('DateStyle', 'ISO', false), set_config('extra_float_digits', '1', false)`;

/** The options of every pool of connections to the database. */
export function clientOptions(url: string): pg.PoolConfig {
  return {
    Client: DatabaseClient,
    connectionString: url,
    application_name: 'curbline',
    connectionTimeoutMillis: CONNECT_WITHIN_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

/**
 * A connection that breaks when its server freezes, vanishes or becomes a replica, so that its pool
 * makes a new one. A time limit on queries would not do: a migration or a lock may rightly take long.
 */
class DatabaseClient extends pg.Client {
  /** Members of pg's client that its types leave out. */
  declare private readonly processID: number | null;
  declare private readonly readyForQuery: boolean;
  /** Unknown behind a pooler, which makes up a process id. */
  private backendPid: number | undefined;

  constructor(private readonly options: pg.ClientConfig = {}) {
    super(options);
    // Queries get the error too. Without a listener it would end the process.
    this.on('error', () => {});
  }

  override connect(): Promise<pg.Client>;
  override connect(callback: (error: Error) => void): void;
  override connect(callback?: (error: Error) => void): Promise<pg.Client> | void {
    const connecting = this.connectAndSetUp();
    if (!callback) return connecting;
    connecting.then(() => callback(undefined as never), callback);
  }

  private get socket(): Socket {
    return this.connection.stream as Socket;
  }

  private async connectAndSetUp(): Promise<pg.Client> {
    await super.connect();
    // The embedded database names no process. While it is busy, it could answer no probe either.
    if (this.processID === null) return this;
    this.socket.setTimeout(SILENCE_MS).on('timeout', () => void this.checkOnServer());
    this.connection.on('errorMessage', (error: pg.DatabaseError) => {
      if (error.code === READ_ONLY) this.socket.destroy(error);
    });
    try {
      const { rows } = await this.query<{ pid: number; isReplica: boolean }>(SET_UP);
      const [{ pid, isReplica }] = rows;
      if (pid === this.processID) this.backendPid = pid;
      // The pool then drops it after one use, so that none reads old data once a failover is over.
      if (isReplica) Object.assign(this, { _poolUseCount: Infinity });
      return this;
    } catch (error) {
      this.socket.destroy();
      throw error;
    }
  }

  private async checkOnServer(): Promise<void> {
    if (this.readyForQuery) return;
    const { socket } = this;
    const { bytesRead } = socket;
    const isAlive = await isBackendAlive(this.options, this.backendPid);
    if (socket.destroyed || socket.bytesRead > bytesRead) return;
    if (isAlive) return void socket.setTimeout(SILENCE_MS);
    const error = new Error('The database has stopped answering.');
    socket.destroy(Object.assign(error, { code: 'ETIMEDOUT' }));
  }
}

/** All connections of a thread share one probe, so that a slow server gets no flood of them. */
const probes = new Map<string | undefined, Promise<number[] | boolean>>();

async function isBackendAlive(options: pg.ClientConfig, pid?: number): Promise<boolean> {
  const url = options.connectionString;
  if (!probes.has(url)) {
    probes.set(
      url,
      listBackends(url).finally(() => probes.delete(url)),
    );
  }
  const answer = await probes.get(url)!;
  return Array.isArray(answer) ? pid === undefined || answer.includes(pid) : answer;
}

/** The server's process ids or, if it does not give them, whether it answered at all. */
async function listBackends(url?: string): Promise<number[] | boolean> {
  const probe = new pg.Client({ connectionString: url, application_name: 'curbline' });
  probe.on('error', () => {});
  const list = async (): Promise<number[]> => {
    await probe.connect();
    const { rows } = await probe.query<{ pid: number }>('SELECT pid FROM pg_stat_activity');
    await probe.end();
    return rows.map(({ pid }) => pid);
  };
  try {
    return await withTimeout(list(), PROBE_WITHIN_MS);
  } catch (error) {
    // A refusal, such as for too many connections, comes from a living server.
    return error instanceof pg.DatabaseError;
  } finally {
    probe.connection.stream.destroy();
  }
}
