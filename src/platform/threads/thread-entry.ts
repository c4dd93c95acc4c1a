import { workerData } from 'node:worker_threads';
import pg from 'pg';
import { packageFile } from '../../common/package-file.js';
import { outlastOutage } from '../database/outage.js';
import type { Sql } from '../database/sql.js';
import { inputFailure } from '../failure.js';
import type { TaskCall, TaskReply, Tasks, ThreadData } from './tasks.js';

const data = workerData as ThreadData;
const sql = connect(data);
// Not loaded by piscina itself, which tries require() first and then hides why a module failed.
const loading = import(packageFile(`dist/src/${data.module}.js`).href) as Promise<{ tasks: Tasks }>;
// The first task reports the failure.
loading.catch(() => {});

export default async function runTask({ name, input, progressPort }: TaskCall): Promise<TaskReply> {
  const report = (progress: object): void => progressPort?.postMessage(progress);
  try {
    const { tasks } = await loading;
    return { result: await tasks[name](input as never, { sql, report }) };
  } catch (error) {
    return { failure: inputFailure(error) };
  } finally {
    progressPort?.close();
  }
}

/** A thread reads and writes large data itself, so none of it crosses the main event loop. */
function connect({ databaseUrl, outagePatienceS }: ThreadData): Sql {
  const pool = new pg.Pool({
    connectionString: databaseUrl,
    application_name: 'curbline',
    max: 2,
    keepAlive: true,
  });
  // The pool replaces an idle connection that broke.
  pool.on('error', () => {});
  return {
    async query<Rows>(text: string, parameters?: unknown[]): Promise<Rows> {
      const { rows } = await outlastOutage(() => pool.query(text, parameters), outagePatienceS);
      return rows as Rows;
    },
  };
}
