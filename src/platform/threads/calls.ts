import type { MessagePort } from 'node:worker_threads';
import type { Sql } from '../database/sql.js';
import type { Failure } from '../failure.js';

export interface CallContext {
  /** Repeats a query through a short outage, so each must be safe to repeat. */
  sql: Sql;
  report: (progress: object) => void;
}

export type ThreadFunctions = Record<
  string,
  (input: never, context: CallContext) => Promise<unknown>
>;

export interface Call {
  name: string;
  input: unknown;
  progressPort?: MessagePort;
}

/** An InputError or an outage travels as a value, since an error loses its class and code between threads. */
export type Reply =
  | { result: unknown }
  | { failure: Failure }
  | { outage: Pick<NodeJS.ErrnoException, 'message' | 'code' | 'syscall'> };

export interface ThreadData {
  /** The path under src/, without its extension, of a module that exports `functions`. */
  module: string;
  /** Whether the thread gives way even to those that a request waits for. */
  background: boolean;
  databaseUrl: string;
  outagePatienceS: number;
}
