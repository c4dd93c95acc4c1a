import { Injectable } from '@nestjs/common';
import type { CoverageOptions } from '../../exports/export-coverage.js';
import { planOf } from '../jobs/base-job.js';
import { JobsService } from '../jobs/jobs.service.js';
import type { CoverageReplan, PeriodQuery, TruckView } from '../schemas/coverage.js';
import type { JobView } from '../schemas/jobs.js';
import { Database } from '../storage/database.js';
import type { CoverageInput } from '../threads/functions/coverage.js';
import type { RenderedFile } from '../threads/rendered-file.js';
import { RequestThreads } from '../threads/request-threads.js';

@Injectable()
export class CoverageService {
  constructor(
    private readonly database: Database,
    private readonly jobs: JobsService,
    private readonly threads: RequestThreads,
  ) {}

  async render(id: string, { report, ...query }: CoverageOptions): Promise<RenderedFile> {
    return this.threads.run('renderCoverage', { ...(await this.inputOf(id, query)), report });
  }

  async trucks(id: string, query: PeriodQuery): Promise<TruckView[]> {
    const input = await this.inputOf(id, query);
    const trucks = await this.threads.run('readTrucks', input);
    const skips = await this.database.skips.byVehicle(input.snapshotId, input.period);
    return trucks.map((truck) => ({ ...truck, skipped: skips.get(truck.vehicle) ?? [] }));
  }

  async replan(
    earlierId: string,
    id: string,
    { since, ...given }: CoverageReplan,
  ): Promise<JobView> {
    const input = { ...(await this.inputOf(earlierId, { since })), given };
    return this.jobs.replan(earlierId, id, await this.threads.run('replanFromCoverage', input));
  }

  /** By default a shift begins at its `startAt`, or else with the positions that came after it was planned. */
  private async inputOf(id: string, { since, until }: PeriodQuery): Promise<CoverageInput> {
    const job = await this.database.jobs.get(id);
    const { name, snapshotId, requirementsId, options } = job;
    const start = since ?? options.startAt;
    const receivedSince = start
      ? undefined
      : (await this.database.drives.shiftCreatedAt(id)).toISOString();
    return {
      name,
      snapshotId,
      requirementsId,
      options,
      planId: planOf(job),
      period: { since: start, until, receivedSince },
      replannedAt: job.replan ? job.createdAt.toISOString() : undefined,
    };
  }
}
