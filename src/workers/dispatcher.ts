import { setMaxListeners } from 'node:events';
import {
  Inject,
  Injectable,
  type BeforeApplicationShutdown,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { ScheduleRunner } from '../api/schedules/schedule-runner.js';
import { Database } from '../api/storage/database.js';
import { keepHouse } from '../api/storage/housekeeping.js';
import { WorkLedger } from '../api/storage/work-ledger.js';
import { CONFIG, type Config } from '../platform/config.js';
import type { WorkItem } from '../platform/database/work-item.js';
import { warnSparingly } from '../platform/log.js';
import { Metrics } from '../platform/metrics.js';
import { Queues, warnOfOutage } from '../platform/queue/queues.js';
import { pause, withTimeout } from '../platform/timing.js';
import type { Processor } from './processor.js';
import { QueueConsumer } from './queue-consumer.js';

/** The injection token of the list of all processors. */
export const PROCESSORS = Symbol('Processors');

const SWEEP_EVERY_MS = 2000;
const HOUSEKEEPING_EVERY_MS = 10 * 60_000;
const STOP_WITHIN_MS = 12_000;

/** Runs a consumer for each queue, and the chores that make up for whatever the queue or a worker loses. */
@Injectable()
export class Dispatcher implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly shutdown = new AbortController();
  private readonly subscriptions: { close(): Promise<void> }[] = [];
  private readonly chores: Promise<void>[] = [];

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    @Inject(PROCESSORS) private readonly processors: Processor<WorkItem>[],
    private readonly database: Database,
    private readonly metrics: Metrics,
    private readonly queues: Queues,
    private readonly schedules: ScheduleRunner,
  ) {
    setMaxListeners(0, this.shutdown.signal);
  }

  onApplicationBootstrap(): void {
    for (const processor of this.processors) {
      const { queue, concurrency } = processor;
      const consumer = this.createConsumer(processor);
      this.subscriptions.push(
        this.queues.consume(queue, concurrency, (ticket) => consumer.take(ticket)),
      );
      this.repeat(`sweep the ${queue}`, SWEEP_EVERY_MS, () => consumer.sweep());
    }
    this.subscriptions.push(this.queues.consume('schedules', 1, () => this.schedules.fireDue()));
    this.repeat('fire overdue schedules', SWEEP_EVERY_MS, () => this.schedules.fireDue());
    this.repeat('set the timers of schedules', SWEEP_EVERY_MS, () => this.schedules.syncTimers());
    this.repeat('delete what has expired', HOUSEKEEPING_EVERY_MS, () =>
      keepHouse(this.database.sql, this.config.CURBLINE_RETENTION_DAYS),
    );
  }

  /** Takes no more work, and hands back what is running. */
  async beforeApplicationShutdown(): Promise<void> {
    const closing = this.subscriptions.map((subscription) => subscription.close());
    this.shutdown.abort();
    await withTimeout(Promise.all([...closing, ...this.chores]), STOP_WITHIN_MS).catch(
      warnOfOutage,
    );
  }

  private createConsumer(processor: Processor<WorkItem>): QueueConsumer<WorkItem> {
    const { CURBLINE_LEASE_S: leaseS, CURBLINE_MAX_ATTEMPTS: maxFailures } = this.config;
    const policy = processor.retryPolicy ?? { maxFailures, delayS: (failures) => failures - 1 };
    const ledger = new WorkLedger(this.database.queues[processor.queue], leaseS, policy);
    return new QueueConsumer(processor, ledger, this.queues, this.metrics, this.shutdown.signal);
  }

  private repeat(purpose: string, everyMs: number, chore: () => Promise<void>): void {
    const loop = async (): Promise<void> => {
      do await chore().catch((error: unknown) => warnSparingly(`Could not ${purpose}`, error));
      while (await pause(everyMs, this.shutdown.signal));
    };
    this.chores.push(loop());
  }
}
