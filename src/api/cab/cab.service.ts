import { Injectable } from '@nestjs/common';
import { InputError } from '../../common/input-error.js';
import { vehicleOf } from '../keys/own-vehicle.js';
import { notFound } from '../problem.js';
import type { NewSkip } from '../schemas/cab.js';
import type { CurrentKey } from '../schemas/keys.js';
import { Database } from '../storage/database.js';
import type { Job } from '../storage/tables/job.js';

@Injectable()
export class CabService {
  constructor(private readonly database: Database) {}

  async skip(key: CurrentKey, jobId: string, skip: NewSkip): Promise<void> {
    const vehicle = vehicleOf(key, skip.vehicle);
    const { snapshotId } = await this.jobFor(key, jobId);
    if (await this.database.skips.add(snapshotId, vehicle, skip)) return;
    throw new InputError('invalid_input', `The job's network has no segment ${skip.segmentId}.`);
  }

  /** A report may arrive after another plan was published, so any job for the same work will do. */
  private async jobFor({ publicationId }: CurrentKey, jobId: string): Promise<Job> {
    const job = await this.database.jobs.get(jobId);
    if (!publicationId) return job;
    const { requiredSetId } = await this.database.publications.get(publicationId);
    if (job.requiredSetId !== requiredSetId) throw notFound('job', jobId);
    return job;
  }
}
