import { Raw, type FindOptionsWhere } from 'typeorm';
import { columns, type Columns } from '../../platform/database/columns.js';
import { NOW, type WorkItem } from '../../platform/database/work-item.js';
import type { Failure } from '../../platform/failure.js';
import type { Ticket } from '../../platform/queue/queues.js';
import type { WorkTable } from './work-table.js';

export interface RetryPolicy {
  maxFailures: number;
  /** The wait after the failure with this number, from 1. */
  delayS(failures: number): number;
}

type Attempted = Pick<WorkItem, 'id' | 'attempts' | 'failures'>;

const inSeconds = (seconds: number) => (): string => `now() + interval '${seconds} seconds'`;
const PAST = Raw((column) => `${column} <= now()`);

/**
 * Moves the rows of one table through their states. Each move is one conditional update that names
 * the attempt, so a worker that was given up for dead, or whose job was cancelled, changes nothing.
 * Each tells whether it was made.
 *
 *     queued ─claim→ running ─succeed, fail→ succeeded, failed
 *        ↑──handBack, retry──┘
 */
export class WorkLedger<Item extends WorkItem> {
  constructor(
    private readonly table: WorkTable<Item>,
    private readonly leaseS: number,
    private readonly policy: RetryPolicy,
  ) {}

  /** The same ledger, on the table as a transaction has it. */
  on(table: WorkTable<Item>): WorkLedger<Item> {
    return new WorkLedger(table, this.leaseS, this.policy);
  }

  claim({ id, attempts }: Ticket): Promise<boolean> {
    return this.update(
      { id, attempts, status: 'queued' },
      {
        status: 'running',
        attempts: attempts + 1,
        startedAt: NOW,
        leaseUntil: inSeconds(this.leaseS),
      },
    );
  }

  readClaimed({ id, attempts }: Ticket): Promise<Item | null> {
    const where = { id, attempts: attempts + 1 } as FindOptionsWhere<Item>;
    return this.table.manager.findOneBy(this.table.entity, where);
  }

  renew(item: Attempted, progress?: object): Promise<boolean> {
    return this.move(item, { leaseUntil: inSeconds(this.leaseS), progress });
  }

  succeed(item: Attempted, result: Columns<Item>): Promise<boolean> {
    return this.move(item, { ...ended('succeeded', null), ...result });
  }

  fail(item: Attempted, error: Failure): Promise<boolean> {
    return this.move(item, ended('failed', error));
  }

  /** Returns it to the queue through no fault of its own. */
  handBack(item: Attempted): Promise<boolean> {
    return this.move(item, queuedAgain(0));
  }

  /** Counts a failure, and fails with `error` if that was the last one allowed. */
  retry(
    item: Attempted,
    error: Failure,
    condition: FindOptionsWhere<WorkItem> = {},
  ): Promise<boolean> {
    const failures = item.failures + 1;
    const isLast = failures >= this.policy.maxFailures;
    const next = isLast ? ended('failed', error) : queuedAgain(this.policy.delayS(failures));
    return this.move(item, { ...next, failures }, condition);
  }

  /** The attempts whose workers have stopped renewing their lease. */
  lapsed(): Promise<Attempted[]> {
    return this.find({ status: 'running', leaseUntil: PAST });
  }

  /** Retries a lapsed attempt, unless its worker has come back meanwhile. */
  reclaim(item: Attempted, error: Failure): Promise<boolean> {
    return this.retry(item, error, { leaseUntil: PAST });
  }

  /** What ought to be waiting in the queue, oldest first. */
  due(): Promise<Ticket[]> {
    return this.find({ status: 'queued', availableAt: PAST });
  }

  private find(where: FindOptionsWhere<WorkItem>): Promise<Attempted[]> {
    const select = { id: true, attempts: true, failures: true };
    return this.table.manager.find<WorkItem>(this.table.entity, {
      select,
      where: { ...where, ...this.table.only },
      order: { seq: 'ASC' },
    });
  }

  private move(
    { id, attempts }: Attempted,
    values: Columns<WorkItem>,
    condition: FindOptionsWhere<WorkItem> = {},
  ): Promise<boolean> {
    return this.update({ id, attempts, status: 'running', ...condition }, values);
  }

  private async update(
    where: FindOptionsWhere<WorkItem>,
    values: Columns<WorkItem>,
  ): Promise<boolean> {
    const { affected } = await this.table.manager.update<WorkItem>(
      this.table.entity,
      where,
      columns(values),
    );
    return affected === 1;
  }
}

function ended(status: 'succeeded' | 'failed', error: Failure | null): Columns<WorkItem> {
  return { status, error, finishedAt: NOW, leaseUntil: null };
}

function queuedAgain(delayS: number): Columns<WorkItem> {
  return { status: 'queued', availableAt: inSeconds(delayS), leaseUntil: null, progress: null };
}
