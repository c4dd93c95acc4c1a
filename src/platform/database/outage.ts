import { pause } from '../timing.js';

const NETWORK_CODE =
  /^E(CONNREFUSED|CONNRESET|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN)$/;
/** Connection faults, a shutdown or start-up, too many connections, a deadlock, a stalled transaction. */
const POSTGRES_CODE = /^(08...|25P03|57P0[123]|53300|40P01)$/;
/** The server is a replica, as during a failover. */
export const READ_ONLY = '25006';
export const DISK_FULL = '53100';
/** PgBouncer gives this the code of a connection fault, but it never passes. */
const POOLER_REFUSAL =
  /unsupported startup parameter|no such (database|user)|authentication failed/;
/** What pg and TypeORM say, without a code, of a lost connection. */
const DRIVER_MESSAGE =
  /Connection terminated|timeout expired|timeout exceeded when trying to connect|Query read timeout|is not queryable|Query runner already released|Driver not Connected/;

/** How long a starting process waits for a fault to pass. */
export const START_PATIENCE_S = 30;
const RETRY_EVERY_MS = 500;

/** Whether the database was out of reach or took no writes, so that the same query may succeed later. */
export function isOutage(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code = '', syscall } = error as NodeJS.ErrnoException;
  // Such as ENOENT, for a Unix socket that is gone during a restart.
  if (syscall === 'connect') return true;
  if (code === READ_ONLY || code === DISK_FULL) return true;
  if (POOLER_REFUSAL.test(error.message)) return false;
  return NETWORK_CODE.test(code) || POSTGRES_CODE.test(code) || DRIVER_MESSAGE.test(error.message);
}

/** Repeats `action` while the database is away. It must be safe to repeat, even if it took effect. */
export async function outlastOutage<Result>(
  action: () => Promise<Result>,
  patienceS: number,
  signal?: AbortSignal,
): Promise<Result> {
  const deadline = Date.now() + patienceS * 1000;
  for (;;) {
    try {
      return await action();
    } catch (error) {
      if (!isOutage(error) || Date.now() > deadline) throw error;
      if (!(await pause(RETRY_EVERY_MS, signal))) throw error;
    }
  }
}
