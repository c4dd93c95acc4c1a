import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { ExportOptions } from '../../exports/export-options.js';
import { layersOfJob } from '../../planning/options/job-options.js';
import { nextSlot } from '../../platform/queue/next-slot.js';
import { warnOfOutage } from '../../platform/queue/queues.js';
import type { Page, PageQuery } from '../http/common.schemas.js';
import { conflict, HttpProblem } from '../http/problem.js';
import { readJobSource } from '../jobs/job-source.js';
import { Job } from '../jobs/job.entity.js';
import type { JobListItem, JobView, NewJob } from '../jobs/jobs.schemas.js';
import { JobsService } from '../jobs/jobs.service.js';
import { findLatestRun, type LatestRun } from '../jobs/latest-run.js';
import { Table } from '../storage/table.js';
import { WORK_COLUMNS } from '../storage/work-items.js';
import type { Download } from '../threads/downloads.js';
import { RequestThreads } from '../threads/request-threads.js';
import { ScheduleRunner } from './schedule-runner.js';
import { Schedule } from './schedule.entity.js';
import type {
  NewSchedule,
  RunRequest,
  ScheduleEdit,
  ScheduleQuery,
  ScheduleView,
} from './schedules.schemas.js';

type JobColumns = Pick<Schedule, 'networkId' | 'requiredSetId' | 'options' | 'layerIds'>;

@Injectable()
export class SchedulesService {
  private readonly schedules: Table<Schedule>;

  constructor(
    private readonly database: DataSource,
    private readonly jobs: JobsService,
    private readonly runner: ScheduleRunner,
    private readonly threads: RequestThreads,
  ) {
    this.schedules = new Table(database.manager, Schedule, 'schedule');
  }

  async create(
    id: string,
    { name, cron, timezone, job, paused }: NewSchedule,
  ): Promise<ScheduleView> {
    await this.schedules.createOnce(id, async () => {
      const { setName, jobColumns } = await this.checkJob(job);
      const slot = nextSlot(cron, timezone, new Date());
      const timing = { cron, timezone, nextRunAt: paused ? null : slot };
      await this.schedules.insert({ id, name: name ?? setName, ...timing, ...jobColumns });
    });
    this.syncTimers();
    return this.get(id);
  }

  async edit(id: string, edit: ScheduleEdit): Promise<ScheduleView> {
    const checked = edit.job && (await this.checkJob(edit.job));
    await this.database.transaction(async (transaction) => {
      const old = await this.schedules.in(transaction).lock(id);
      const { name = old.name, cron = old.cron, timezone = old.timezone } = edit;
      const { paused = old.nextRunAt === null } = edit;
      const newSlot = nextSlot(cron, timezone, new Date());
      // A slot that is due but has not fired yet outlives an edit of anything else.
      const keptSlot = cron === old.cron && timezone === old.timezone ? old.nextRunAt : null;
      const timing = { cron, timezone, nextRunAt: paused ? null : (keptSlot ?? newSlot) };
      await this.schedules.in(transaction).update(id, { name, ...timing, ...checked?.jobColumns });
    });
    this.syncTimers();
    return this.get(id);
  }

  async list(query: ScheduleQuery): Promise<Page<ScheduleView>> {
    const page = await this.schedules.page(query);
    return { ...page, items: await Promise.all(page.items.map((schedule) => this.view(schedule))) };
  }

  async get(id: string): Promise<ScheduleView> {
    return this.view(await this.schedules.get(id));
  }

  async run(id: string, jobId: string, request: RunRequest): Promise<JobView> {
    await this.runner.runNow(id, jobId, request);
    return this.jobs.get(jobId);
  }

  async listRuns(id: string, query: PageQuery): Promise<Page<JobListItem>> {
    await this.schedules.get(id);
    return this.jobs.list({ ...query, scheduleId: id });
  }

  async downloadLatest(id: string, options: ExportOptions): Promise<Download> {
    const run = await findLatestRun(this.database.manager, id);
    if (!run) {
      await this.schedules.get(id);
      throw new HttpProblem(
        404,
        'no_tours',
        'No run of this schedule has succeeded yet: run it now, or wait for its slot.',
      );
    }
    const headers = {
      'Curbline-Job-Id': run.id,
      'Curbline-Tours-Age-S': String(ageS(run)),
      'Last-Modified': run.finishedAt.toUTCString(),
    };
    return {
      task: 'renderTours',
      input: { planId: run.planId, title: run.name, options },
      headers,
    };
  }

  /** Its runs stay, as ordinary jobs. */
  async delete(id: string): Promise<void> {
    await this.schedules.delete(id);
    this.syncTimers();
  }

  /** A job that cannot be planned is refused now, rather than in the night. */
  private async checkJob(job: NewJob): Promise<{ setName: string; jobColumns: JobColumns }> {
    const { requiredSetId, ...options } = job;
    const source = await readJobSource(this.database.manager, requiredSetId);
    const { name, networkId, snapshotId, requirementsId, error } = source;
    if (error) throw conflict(error.code, error.message);
    await this.threads.run('checkOptions', { snapshotId, requirementsId, options });
    const layerIds = layersOfJob(options);
    return { setName: name, jobColumns: { networkId, requiredSetId, options, layerIds } };
  }

  /** Not waited for: the sweep does the same. */
  private syncTimers(): void {
    this.runner.syncTimers().catch(warnOfOutage);
  }

  private async view(schedule: Schedule): Promise<ScheduleView> {
    const { id, name, networkId, cron, timezone, requiredSetId, options, nextRunAt } = schedule;
    const last = await this.database.manager.findOne(Job, {
      select: WORK_COLUMNS,
      where: { scheduleId: id },
      order: { seq: 'DESC' },
    });
    const latest = await findLatestRun(this.database.manager, id);
    return {
      id,
      name,
      networkId,
      cron,
      timezone,
      job: { requiredSetId, ...options },
      paused: nextRunAt === null,
      nextRunAt: nextRunAt?.toISOString() ?? null,
      lastRun: last && {
        jobId: last.id,
        status: last.status,
        error: last.error,
        createdAt: last.createdAt.toISOString(),
      },
      latest: latest && {
        jobId: latest.id,
        finishedAt: latest.finishedAt.toISOString(),
        ageS: ageS(latest),
      },
      skippedSlots: schedule.skippedSlots,
      createdAt: schedule.createdAt.toISOString(),
    };
  }
}

function ageS({ finishedAt }: LatestRun): number {
  return Math.max(0, Math.floor((Date.now() - finishedAt.getTime()) / 1000));
}
