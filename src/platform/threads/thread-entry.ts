import { constants, getPriority, setPriority } from 'node:os';
import { workerData } from 'node:worker_threads';
import pg from 'pg';
import { packageFile } from '../../common/package-file.js';
import { clientOptions } from '../database/database-client.js';
import { isOutage, outlastOutage } from '../database/outage.js';
import type { Sql } from '../database/sql.js';
import { inputFailure } from '../failure.js';
import type { Call, Reply, ThreadData, ThreadFunctions } from './calls.js';

/** Requests come first, then the threads that they wait for, and then background work. */
const NICENESS = { awaited: 8, background: 19 };

const data = workerData as ThreadData;
giveWay(data.background ? NICENESS.background : NICENESS.awaited);
const sql = connect(data);
// Not loaded by piscina itself, which tries require() first and then hides why a module failed.
const loading = import(packageFile(`dist/src/${data.module}.js`).href) as Promise<{
  functions: ThreadFunctions;
}>;
// The first call reports the failure.
loading.catch(() => {});

export default async function answer({ name, input, progressPort }: Call): Promise<Reply> {
  const report = (progress: object): void => progressPort?.postMessage(progress);
  try {
    const { functions } = await loading;
    return { result: await functions[name](input as never, { sql, report }) };
  } catch (error) {
    if (!isOutage(error)) return { failure: inputFailure(error) };
    const { message, code, syscall } = error as NodeJS.ErrnoException;
    return { outage: { message, code, syscall } };
  } finally {
    progressPort?.close();
  }
}

/** Not piscina's niceIncrement: its native addon is a risk in threads that get killed. */
function giveWay(niceness: number): void {
  // Elsewhere this would slow the whole process, rather than this thread and those that it starts.
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + niceness, constants.priority.PRIORITY_LOW));
  } catch {
    // Some sandboxes forbid it, which costs only latency.
  }
}

/** A thread reads and writes large data itself, so none of it crosses the main event loop. */
function connect({ databaseUrl, outagePatienceS }: ThreadData): Sql {
  const pool = new pg.Pool({ ...clientOptions(databaseUrl), max: 2 });
  // The pool replaces an idle connection that broke.
  pool.on('error', () => {});
  return {
    async query<Rows>(text: string, parameters?: unknown[]): Promise<Rows> {
      const { rows } = await outlastOutage(() => pool.query(text, parameters), outagePatienceS);
      return rows as Rows;
    },
  };
}
