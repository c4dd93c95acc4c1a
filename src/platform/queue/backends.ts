import { isIP } from 'node:net';
import type { ConnectionOptions, QueueBaseOptions } from 'bullmq';
import { InputError } from '../../common/input-error.js';
import { clientOptions } from '../database/database-client.js';
import { isOutage, START_PATIENCE_S } from '../database/outage.js';
import { isTlsFault } from '../server-url.js';

/** What differs between a queue on Redis and one on PostgreSQL. */
export interface Backend {
  options(role: 'queue' | 'worker'): QueueBaseOptions;
  /** How long a first handshake is tried again while it fails with this error. */
  patienceS(error: unknown): number;
  explain(error: Error): InputError;
}

const RECONNECT_AFTER_MS = 500;
/** Twice as long as a worker's blocking read. A connection that is silent for longer is dead. */
const SILENCE_MS = 20_000;

const REDIS_REFUSAL = /\b(WRONGPASS|NOAUTH|NOPERM)\b|ERR (AUTH|invalid password|unknown command)/;
const REDIS_AWAY =
  /^(LOADING|BUSY|MASTERDOWN)\b|Connection is closed|Socket timeout|isn't writeable/;

export function redisBackend(url: string, prefix: string): Backend {
  const { protocol, hostname } = new URL(url);
  const isNamed = !isIP(hostname.replace(/[[\]]/g, ''));
  const shared = {
    url,
    // Managed servers share an address, and tell by this name (SNI) which one is meant.
    ...(protocol === 'rediss:' && isNamed && { tls: { servername: hostname } }),
    retryStrategy: () => RECONNECT_AFTER_MS,
    // After a failover the old connection leads to a replica, and a new one to the new primary.
    reconnectOnError: ({ message }: Error) => message.includes('READONLY'),
    socketTimeout: SILENCE_MS,
    // This check and that of the version need INFO, which the usual ACL `-@dangerous` forbids.
    enableReadyCheck: false,
  };
  return {
    options: (role) => ({
      prefix,
      skipVersionCheck: true,
      connection: {
        ...shared,
        ...(role === 'queue' ? { enableOfflineQueue: false } : { maxRetriesPerRequest: null }),
      },
    }),
    patienceS(error) {
      const { message } = error as Error;
      if (REDIS_REFUSAL.test(message) || isTlsFault(error)) return 0;
      // Requests are accepted without Redis, so a process waits for it however long it is away.
      return isOutage(error) || REDIS_AWAY.test(message) ? Infinity : START_PATIENCE_S;
    },
    explain: (error) =>
      unavailable(
        error,
        isTlsFault(error)
          ? "check the host in REDIS_URL, and name a private authority's certificate in NODE_EXTRA_CA_CERTS"
          : `check REDIS_URL, and that its user may connect and run scripts on the keys ${prefix}:*`,
      ),
  };
}

const NO_RIGHT = '42501';
/** A pooler refuses the `search_path` that BullMQ connects with, or ignores it. */
const POOLER_FAULT = /^(08P01|42P01|42883)$/;

export function postgresBackend(url: string): Backend {
  const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';
  // BullMQ migrates its own schema, under its own advisory lock.
  const connection: ConnectionOptions = { ...clientOptions(url), migrate: true, max: 2 };
  return {
    options: () => ({ connection }),
    patienceS: (error) => (isOutage(error) ? START_PATIENCE_S : 0),
    explain(error) {
      const advice =
        codeOf(error) === NO_RIGHT
          ? 'grant the role CREATE on the database, for the schema bullmq'
          : POOLER_FAULT.test(codeOf(error))
            ? 'connect to PostgreSQL itself and not through a pooler such as PgBouncer'
            : 'check that PostgreSQL runs and allows enough connections';
      return unavailable(error, `${advice}, or set REDIS_URL`);
    },
  };
}

function unavailable({ message, code }: NodeJS.ErrnoException, advice: string): InputError {
  return new InputError(
    'queue_unavailable',
    `Cannot use the queue (${message || code}): ${advice}.`,
  );
}
