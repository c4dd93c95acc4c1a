import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource, IsNull, LessThanOrEqual, Not, type EntityManager } from 'typeorm';
import { isOutage } from '../../platform/database/outage.js';
import { NOW, UNFINISHED } from '../../platform/database/work-item.js';
import { log } from '../../platform/log.js';
import { nextSlot } from '../../platform/queue/next-slot.js';
import { Queues } from '../../platform/queue/queues.js';
import { conflict } from '../http/problem.js';
import { readJobSource } from '../jobs/job-source.js';
import { Job } from '../jobs/job.entity.js';
import { findLatestRun } from '../jobs/latest-run.js';
import { Table } from '../storage/table.js';
import { Schedule } from './schedule.entity.js';
import type { RunRequest } from './schedules.schemas.js';

/**
 * Turns schedules into jobs. A slot fires in one transaction with moving `nextRunAt` on, under the
 * schedule's lock, so it fires once however many processes are woken, and however late.
 */
@Injectable()
export class ScheduleRunner {
  constructor(
    private readonly database: DataSource,
    private readonly queues: Queues,
  ) {}

  async fireDue(): Promise<void> {
    const where = { nextRunAt: LessThanOrEqual(new Date()) };
    const due = await this.database.manager.find(Schedule, { select: { id: true }, where });
    for (const { id } of due) {
      // One schedule's fault must not hold up the others.
      await this.fire(id).catch((error: unknown) => {
        if (isOutage(error)) throw error;
        log.error({ err: error, id }, 'A schedule did not fire');
      });
    }
  }

  async runNow(scheduleId: string, jobId: string, request: RunRequest): Promise<void> {
    await new Table(this.database.manager, Job, 'job').createOnce(jobId, async () => {
      await this.database.transaction(async (transaction) => {
        const schedule = await new Table(transaction, Schedule, 'schedule').lock(scheduleId);
        if (await isBusy(transaction, scheduleId)) {
          throw conflict(
            'run_unfinished',
            'The last run has not finished: wait for it, or cancel it.',
          );
        }
        await insertRun(transaction, schedule, jobId, null, request);
      });
      this.queues.notify('jobs', jobId);
    });
  }

  /** Gives each schedule that is not paused a timer in the queue, which calls `fireDue`. */
  async syncTimers(): Promise<void> {
    const active = await this.database.manager.find(Schedule, {
      select: { id: true, cron: true, timezone: true },
      where: { nextRunAt: Not(IsNull()) },
    });
    await this.queues.setTimers(active);
  }

  private async fire(id: string): Promise<void> {
    const jobId = randomUUID();
    const hasFired = await this.database.transaction(async (transaction) => {
      const schedules = new Table(transaction, Schedule, 'schedule');
      const schedule = await schedules.lock(id);
      const now = new Date();
      if (!schedule.nextRunAt || schedule.nextRunAt > now) return false;
      const isSkipped = await isBusy(transaction, id);
      await schedules.update(id, {
        nextRunAt: nextSlot(schedule.cron, schedule.timezone, now),
        skippedSlots: schedule.skippedSlots + Number(isSkipped),
      });
      if (isSkipped) log.warn({ id }, 'Skipped a slot, as the run before it has not finished');
      else await insertRun(transaction, schedule, jobId, schedule.nextRunAt);
      return !isSkipped;
    });
    if (hasFired) this.queues.notify('jobs', jobId);
  }
}

function isBusy(transaction: EntityManager, scheduleId: string): Promise<boolean> {
  return transaction.existsBy(Job, { scheduleId, status: UNFINISHED });
}

/** A run on rules that no longer fit is recorded as failed, so that the history and webhooks tell. */
async function insertRun(
  transaction: EntityManager,
  { id: scheduleId, name, requiredSetId, options, layerIds }: Schedule,
  id: string,
  scheduledFor: Date | null,
  { afresh }: RunRequest = {},
): Promise<void> {
  const source = await readJobSource(transaction, requiredSetId);
  const previous = afresh ? null : await findLatestRun(transaction, scheduleId);
  await new Table(transaction, Job, 'job').insert({
    ...source,
    ...(source.error && { status: 'failed', finishedAt: NOW }),
    id,
    name,
    scheduleId,
    scheduledFor,
    options,
    layerIds,
    previousJobId: previous?.id,
    previousPlanId: previous?.planId,
  });
}
