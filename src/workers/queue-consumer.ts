import { Database } from '../api/storage/database.js';
import type { WorkLedger } from '../api/storage/work-ledger.js';
import type { WorkTable } from '../api/storage/work-table.js';
import { InputError } from '../common/input-error.js';
import type { Columns } from '../platform/database/columns.js';
import { outlastOutage } from '../platform/database/outage.js';
import type { WorkItem } from '../platform/database/work-item.js';
import { inputFailure, type Failure } from '../platform/failure.js';
import { log, warnSparingly } from '../platform/log.js';
import type { Metrics } from '../platform/metrics.js';
import type { Queues, Ticket } from '../platform/queue/queues.js';
import { pause } from '../platform/timing.js';
import { PassingFault, type Processor } from './processor.js';

type Outcome = 'succeeded' | 'failed' | 'crashed' | 'handed_back' | 'withdrawn';

/** How long finished work is held on to while the database is away. */
export const OUTAGE_PATIENCE_S = 120;

/** Also how soon progress shows and a cancellation takes effect. */
const HEARTBEAT_MS = 500;
const TICKETS_PER_CALL = 200;

const CRASHED: Failure = {
  code: 'crashed',
  message: "The work crashed on every attempt: the worker's log has the cause under this id.",
};
const ABANDONED: Failure = {
  code: 'worker_lost',
  message: 'The worker died on every attempt: check its memory and its log.',
};

/** One queue as a worker sees it: claims what tickets name, keeps the lease, records the end. */
export class QueueConsumer<Item extends WorkItem> {
  /** The items whose lease had run out at the last sweep. */
  private lapsedIds = new Set<string>();

  constructor(
    readonly processor: Processor<Item>,
    private readonly ledger: WorkLedger<Item>,
    private readonly queues: Queues,
    private readonly metrics: Metrics,
    private readonly shutdown: AbortSignal,
  ) {}

  async take(ticket: Ticket): Promise<void> {
    if (this.shutdown.aborted) return;
    if (!(await this.persist(() => this.ledger.claim(ticket)))) return;
    const item = await this.persist(() => this.ledger.readClaimed(ticket));
    if (!item) return;
    const { queue } = this.processor;
    const stopTimer = this.metrics.attemptSeconds.startTimer({ queue });
    const outcome = await this.attempt(item).catch((error: unknown) => this.settle(item, error));
    const durationS = stopTimer({ outcome });
    log.info(
      { queue, id: item.id, attempt: item.attempts, outcome, durationS },
      'An attempt ended',
    );
    await this.processor.followUp?.();
  }

  /** Takes work back from dead workers, and gives the queue the tickets that it lacks. */
  async sweep(): Promise<void> {
    const { queue } = this.processor;
    await this.reclaimAbandoned();
    await this.processor.followUp?.();
    const due = await this.ledger.due();
    if (due.length === 0 || due.length <= (await this.queues.countWaiting(queue))) return;
    while (due.length > 0) await this.queues.enqueue(queue, due.splice(0, TICKETS_PER_CALL));
  }

  /** An outage lets the leases of live workers run out too, so they get until the next sweep to renew. */
  private async reclaimAbandoned(): Promise<void> {
    const suspects = this.lapsedIds;
    this.lapsedIds = new Set();
    const lapsed = await this.ledger.lapsed();
    this.lapsedIds = new Set(lapsed.map(({ id }) => id));
    for (const item of lapsed.filter(({ id }) => suspects.has(id))) {
      if (!(await this.ledger.reclaim(item, ABANDONED))) continue;
      const { queue } = this.processor;
      log.warn({ queue, id: item.id }, 'Took work back from a worker that stopped answering');
    }
  }

  private async attempt(item: Item): Promise<Outcome> {
    const hold = new AbortController();
    const release = (): void => hold.abort();
    this.shutdown.addEventListener('abort', release);
    if (this.shutdown.aborted) release();
    const unsaved: { progress?: object } = {};
    void this.keepLease(item, unsaved, hold);
    try {
      await this.processor.process({
        item,
        signal: hold.signal,
        persist: (query) => this.persist(query),
        report: (progress) => (unsaved.progress = progress),
        succeed: (result, transaction) => this.succeed(item, result, transaction),
      });
      return 'succeeded';
    } finally {
      this.shutdown.removeEventListener('abort', release);
      release();
    }
  }

  private async keepLease(
    item: Item,
    unsaved: { progress?: object },
    hold: AbortController,
  ): Promise<void> {
    while (await pause(HEARTBEAT_MS, hold.signal)) {
      const { progress } = unsaved;
      try {
        if (!(await this.ledger.renew(item, progress))) hold.abort();
        if (unsaved.progress === progress) delete unsaved.progress;
      } catch (error) {
        // The work goes on. If another worker takes it over meanwhile, the ledger keeps this one out.
        warnSparingly('Could not renew a lease', error);
      }
    }
  }

  private async succeed(item: Item, result: Columns<Item>, transaction?: Database): Promise<void> {
    const isHeld = await (transaction
      ? this.ledger
          .on(transaction.queues[this.processor.queue] as WorkTable<Item>)
          .succeed(item, result)
      : this.persist(() => this.ledger.succeed(item, result)));
    if (!isHeld) throw new DOMException('The item is no longer held.', 'AbortError');
  }

  private async settle(item: Item, error: unknown): Promise<Outcome> {
    const { ledger, processor } = this;
    if (error instanceof InputError) {
      return (await this.persist(() => ledger.fail(item, inputFailure(error))))
        ? 'failed'
        : 'withdrawn';
    }
    if (this.shutdown.aborted && (await ledger.handBack(item))) {
      this.queues.notify(processor.queue, item.id, item.attempts);
      return 'handed_back';
    }
    const failure =
      error instanceof PassingFault ? { code: error.code, message: error.message } : CRASHED;
    if (!(await this.persist(() => ledger.retry(item, failure)))) return 'withdrawn';
    const level = failure === CRASHED ? 'error' : 'warn';
    log[level]({ err: error, queue: processor.queue, id: item.id }, 'An attempt failed');
    return 'crashed';
  }

  private persist<Result>(write: () => Promise<Result>): Promise<Result> {
    return outlastOutage(write, OUTAGE_PATIENCE_S, this.shutdown);
  }
}
