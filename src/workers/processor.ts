import { Database } from '../api/storage/database.js';
import type { RetryPolicy } from '../api/storage/work-ledger.js';
import type { Columns } from '../platform/database/columns.js';
import type { WorkItem } from '../platform/database/work-item.js';
import type { WorkQueue } from '../platform/queue/queues.js';

/** One worker's hold on one item. */
export interface Attempt<Item extends WorkItem> {
  item: Item;
  /** Aborts when the item is cancelled, deleted or given to another worker, and at a shutdown. */
  signal: AbortSignal;
  /** Repeats a query or transaction through an outage of the database. */
  persist: <Result>(query: () => Promise<Result>) => Promise<Result>;
  /** It is stored with the next heartbeat. */
  report: (progress: NonNullable<Item['progress']>) => void;
  /** Ends the item with this result. If the hold is lost it throws, which undoes `transaction`. */
  succeed: (result: Columns<Item>, transaction?: Database) => Promise<void>;
}

/** Does the work of one queue. */
export interface Processor<Item extends WorkItem> {
  queue: WorkQueue;
  concurrency: number;
  retryPolicy?: RetryPolicy;
  /** Ends by calling `succeed`. An InputError fails the item for good; other errors are retried. */
  process(attempt: Attempt<Item>): Promise<void>;
  /** Runs after each attempt and in each sweep. */
  followUp?(): Promise<void>;
}

/** A fault elsewhere that may pass. Unlike that of a bug, its message is fit for the user. */
export class PassingFault extends Error {
  override readonly name = 'PassingFault';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
