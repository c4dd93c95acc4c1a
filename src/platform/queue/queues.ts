import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import {
  createPostgresBackend,
  Queue,
  setDefaultBackendFactory,
  Worker,
  type Job,
  type RepeatOptions,
} from 'bullmq';
import { CONFIG, type Config } from '../config.js';
import { DATABASE_URL } from '../database/open-database.js';
import { warnSparingly } from '../log.js';
import { pause, withTimeout } from '../timing.js';
import { postgresBackend, redisBackend, type Backend } from './backends.js';
import { nextSlot } from './next-slot.js';
import { QueueClient } from './queue-client.js';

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
const RETRY_AFTER_MS = 1000;
const FORGET_WHEN_DONE = { removeOnComplete: true, removeOnFail: true };
const SETTINGS = {
  repeatStrategy: (after: number, { pattern, tz }: RepeatOptions): number =>
    nextSlot(pattern!, tz!, new Date(after)).getTime(),
};

/** BullMQ's own worker asks again at once, without end, after any fault but a closed connection. */
class PacedWorker extends Worker<Ticket> {
  protected override async moveToActive(token: string, name?: string): Promise<Job<Ticket>> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await pause(RETRY_AFTER_MS);
      throw error;
    }
  }
}

/**
 * BullMQ, on Redis or else on PostgreSQL. It only wakes workers: all state is in the database, and
 * the sweep puts back whatever the queue loses.
 */
@Injectable()
export class Queues implements OnModuleInit, OnApplicationShutdown {
  private readonly refusal = new AbortController();
  /** Aborts, with an InputError as its reason, when a first handshake has failed for good. */
  readonly refused: AbortSignal = this.refusal.signal;
  private readonly backend: Backend;
  private readonly queues: Record<QueueName, QueueClient<Queue>>;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    @Inject(DATABASE_URL) databaseUrl: string,
  ) {
    const { REDIS_URL: redisUrl, CURBLINE_QUEUE_PREFIX: prefix } = config;
    setDefaultBackendFactory(redisUrl ? undefined : createPostgresBackend);
    this.backend = redisUrl ? redisBackend(redisUrl, prefix) : postgresBackend(databaseUrl);
    const entries = [...WORK_QUEUES, 'schedules'].map((name) => [
      name,
      this.connect(
        () => this.createQueue(name),
        // Only a command shows whether the user has the rights that it needs.
        (queue) => queue.waitUntilReady().then(() => queue.getWaitingCount()),
      ),
    ]);
    this.queues = Object.fromEntries(entries) as Record<QueueName, QueueClient<Queue>>;
  }

  /** On PostgreSQL, BullMQ first makes its tables. Redis gets only a moment, as it may be away. */
  async onModuleInit(): Promise<void> {
    const connecting = Promise.all(Object.values(this.queues).map(({ connected }) => connected));
    const waiting = this.config.REDIS_URL ? withTimeout(connecting, ANSWER_WITHIN_MS) : connecting;
    await waiting.catch(warnOfOutage);
    this.refused.throwIfAborted();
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

  /** A Redis that is full or a replica still answers reads. */
  async checkWritable(): Promise<void> {
    const backend = this.queues.jobs.current.getBackend();
    await withTimeout(backend.setQueueMeta({ writable: 1 }), ANSWER_WITHIN_MS);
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

  consume(name: QueueName, concurrency: number, take: TakeTicket): QueueClient<Worker> {
    const client = this.connect(
      () => this.createWorker(name, concurrency, take),
      (worker) => worker.waitUntilReady(),
    );
    client.connected
      .then((isConnected) => (isConnected ? client.current.run() : undefined))
      .catch(warnOfOutage);
    return client;
  }

  async onApplicationShutdown(): Promise<void> {
    const closing = Object.values(this.queues).map((queue) => queue.close());
    await withTimeout(Promise.all(closing), ANSWER_WITHIN_MS).catch(warnOfOutage);
  }

  private connect<Kind extends Queue | Worker>(
    create: () => Kind,
    complete: (client: Kind) => Promise<unknown>,
  ): QueueClient<Kind> {
    const { backend } = this;
    const client = new QueueClient({
      create,
      complete,
      patienceS(error) {
        warnOfOutage(error);
        return backend.patienceS(error);
      },
    });
    client.connected.catch((error: Error) => this.refusal.abort(backend.explain(error)));
    return client;
  }

  private createQueue(name: string): Queue {
    const queue = new Queue(name, {
      ...this.backend.options('queue'),
      settings: SETTINGS,
      // Nothing reads the stream of events.
      streams: { events: { maxLen: 100 } },
    });
    return queue.on('error', warnOfOutage);
  }

  private createWorker(name: QueueName, concurrency: number, take: TakeTicket): Worker {
    const leaseMs = this.config.CURBLINE_LEASE_S * 1000;
    const worker = new PacedWorker(name, (job) => take(job.data), {
      ...this.backend.options('worker'),
      autorun: false,
      settings: SETTINGS,
      concurrency,
      lockDuration: leaseMs,
      stalledInterval: leaseMs / 2,
      runRetryDelay: RETRY_AFTER_MS,
    });
    return worker.on('error', warnOfOutage);
  }
}

export function warnOfOutage(error: unknown): void {
  warnSparingly('The queue is out of reach', error);
}
