import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import {
  createPostgresBackend,
  Queue,
  setDefaultBackendFactory,
  Worker,
  type ConnectionOptions,
  type RepeatOptions,
} from 'bullmq';
import { CONFIG, type Config } from '../config.js';
import { DATABASE_URL } from '../database/open-database.js';
import { warnSparingly } from '../log.js';
import { withTimeout } from '../timing.js';
import { nextSlot } from './next-slot.js';
import { Renewed } from './renewed.js';

export const WORK_QUEUES = ['imports', 'jobs', 'replans', 'extensions', 'webhooks'] as const;

export type WorkQueue = (typeof WORK_QUEUES)[number];
type QueueName = WorkQueue | 'schedules';

/** Asks a worker to claim a row, if it still has had just this many attempts. */
export interface Ticket {
  id: string;
  attempts: number;
}

type TakeTicket = (ticket: Ticket) => Promise<void>;

export interface Timer {
  id: string;
  cron: string;
  timezone: string;
}

const ANSWER_WITHIN_MS = 3000;
const FORGET_WHEN_DONE = { removeOnComplete: true, removeOnFail: true };
const SETTINGS = {
  repeatStrategy: (after: number, { pattern, tz }: RepeatOptions): number =>
    nextSlot(pattern!, tz!, new Date(after)).getTime(),
};

/**
 * BullMQ, on Redis or else on PostgreSQL. It only wakes workers: all state is in the database, and
 * the sweep puts back whatever the queue loses.
 */
@Injectable()
export class Queues implements OnModuleInit, OnApplicationShutdown {
  private readonly queues: Record<QueueName, Renewed<Queue>>;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    @Inject(DATABASE_URL) private readonly databaseUrl: string,
  ) {
    setDefaultBackendFactory(config.REDIS_URL ? undefined : createPostgresBackend);
    const entries = [...WORK_QUEUES, 'schedules'].map((name) => [
      name,
      new Renewed(() => this.createQueue(name)),
    ]);
    this.queues = Object.fromEntries(entries) as Record<QueueName, Renewed<Queue>>;
  }

  /** On PostgreSQL, BullMQ first makes its tables. Redis is not waited for, as it may be away. */
  async onModuleInit(): Promise<void> {
    if (this.config.REDIS_URL) return;
    await Promise.allSettled(
      Object.values(this.queues).map(({ current }) => current.waitUntilReady()),
    );
  }

  /** Call it once the row is committed. It does not wait, as the sweep makes up for a failure. */
  notify(name: WorkQueue, id: string, attempts = 0): void {
    this.enqueue(name, [{ id, attempts }]).catch(warnOfOutage);
  }

  /** A ticket that is in the queue already is not added again. */
  async enqueue(name: WorkQueue, tickets: Ticket[]): Promise<void> {
    const jobs = tickets.map(({ id, attempts }) => ({
      name,
      data: { id, attempts },
      opts: { jobId: `${id}-${attempts}`, ...FORGET_WHEN_DONE },
    }));
    await withTimeout(this.queues[name].current.addBulk(jobs), ANSWER_WITHIN_MS);
  }

  countWaiting(name: WorkQueue): Promise<number> {
    return withTimeout(this.queues[name].current.getWaitingCount(), ANSWER_WITHIN_MS);
  }

  /** Makes the job schedulers that wake the `schedules` queue be exactly these. */
  async setTimers(timers: Timer[]): Promise<void> {
    const queue = this.queues.schedules.current;
    const schedulers = await withTimeout(queue.getJobSchedulers(), ANSWER_WITHIN_MS);
    const stale = new Map(schedulers.map((scheduler) => [scheduler.key, scheduler]));
    for (const { id, cron, timezone } of timers) {
      const present = stale.get(id);
      stale.delete(id);
      if (present?.pattern === cron && present.tz === timezone) continue;
      await queue.upsertJobScheduler(
        id,
        { pattern: cron, tz: timezone },
        { opts: FORGET_WHEN_DONE },
      );
    }
    for (const id of stale.keys()) await queue.removeJobScheduler(id);
  }

  consume(name: QueueName, concurrency: number, take: TakeTicket): Renewed<Worker> {
    return new Renewed(() => this.createWorker(name, concurrency, take));
  }

  async onApplicationShutdown(): Promise<void> {
    const closing = Object.values(this.queues).map((queue) => queue.close());
    await withTimeout(Promise.all(closing), ANSWER_WITHIN_MS).catch(warnOfOutage);
  }

  private createQueue(name: string): Queue {
    const queue = new Queue(name, {
      connection: this.connection({ enableOfflineQueue: false }),
      prefix: this.config.CURBLINE_QUEUE_PREFIX,
      settings: SETTINGS,
      // Nothing reads the stream of events.
      streams: { events: { maxLen: 100 } },
    });
    return queue.on('error', warnOfOutage);
  }

  private createWorker(name: QueueName, concurrency: number, take: TakeTicket): Worker {
    const leaseMs = this.config.CURBLINE_LEASE_S * 1000;
    const worker = new Worker<Ticket>(name, (job) => take(job.data), {
      connection: this.connection({ maxRetriesPerRequest: null }),
      prefix: this.config.CURBLINE_QUEUE_PREFIX,
      settings: SETTINGS,
      concurrency,
      lockDuration: leaseMs,
      stalledInterval: leaseMs / 2,
      runRetryDelay: 1000,
    });
    return worker.on('error', warnOfOutage);
  }

  private connection(redisOptions: object): ConnectionOptions {
    const { REDIS_URL: url } = this.config;
    if (url) return { url, retryStrategy: () => 500, ...redisOptions };
    // BullMQ migrates its own schema, under its own advisory lock.
    return { connectionString: this.databaseUrl, migrate: true, max: 2 };
  }
}

export function warnOfOutage(error: unknown): void {
  warnSparingly('The queue is out of reach', error);
}
