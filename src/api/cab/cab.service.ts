import { Injectable } from '@nestjs/common';
import { InputError } from '../../common/input-error.js';
import { planOf } from '../jobs/base-job.js';
import { vehicleOf } from '../keys/own-vehicle.js';
import { notFound } from '../problem.js';
import type { DetourView, GuidanceQuery, NewDetour, NewSkip } from '../schemas/cab.js';
import type { CurrentKey } from '../schemas/keys.js';
import { Database } from '../storage/database.js';
import type { Job } from '../storage/tables/job.js';
import type { Publication } from '../storage/tables/publication.js';
import type { Download } from '../threads/downloads.js';
import type { PlannedInput } from '../threads/functions/coverage.js';
import { RequestThreads } from '../threads/request-threads.js';

/** Every cab asks for its guidance a few times a minute, so the job's large summary is left out. */
const select = {
  id: true,
  name: true,
  createdAt: true,
  status: true,
  error: true,
  requiredSetId: true,
  snapshotId: true,
  requirementsId: true,
  options: true,
  planId: true,
};

/** A link's key is kept to its own truck and publication. */
@Injectable()
export class CabService {
  constructor(
    private readonly database: Database,
    private readonly threads: RequestThreads,
  ) {}

  async guidance(key: CurrentKey, id: string, query: GuidanceQuery): Promise<Download> {
    const { vehicle: named, ...wording } = query;
    const vehicle = vehicleOf(key, named);
    if (key.publicationId && key.publicationId !== id) throw notFound('publication', id);
    const { jobId, publishedAt } = await this.database.publications.get(id);
    const job = await this.database.jobs.get(jobId, { select });
    const head = {
      jobId,
      name: job.name,
      plannedAt: job.createdAt.toISOString(),
      publishedAt: publishedAt.toISOString(),
    };
    return { renderer: 'renderGuidance', input: { ...inputOf(job), vehicle, wording, head } };
  }

  async detour(key: CurrentKey, jobId: string, body: NewDetour): Promise<DetourView> {
    const { vehicle: named, language, units, ...request } = body;
    const vehicle = vehicleOf(key, named);
    const job = await this.jobFor(key, jobId, ({ jobIds }) => jobIds.includes(jobId));
    const wording = { language, units };
    return this.threads.run('findDetour', { ...inputOf(job), vehicle, wording, request });
  }

  /** A report may arrive after another plan was published, so any job for the same work will do. */
  async skip(key: CurrentKey, jobId: string, skip: NewSkip): Promise<void> {
    const vehicle = vehicleOf(key, skip.vehicle);
    const { snapshotId } = await this.jobFor(
      key,
      jobId,
      (publication, job) => publication.requiredSetId === job.requiredSetId,
    );
    if (await this.database.skips.add(snapshotId, vehicle, skip)) return;
    throw new InputError('invalid_input', `The job's network has no segment ${skip.segmentId}.`);
  }

  private async jobFor(
    { publicationId }: CurrentKey,
    jobId: string,
    isOpenToLink: (publication: Publication, job: Job) => boolean,
  ): Promise<Job> {
    const job = await this.database.jobs.get(jobId, { select });
    if (!publicationId) return job;
    if (isOpenToLink(await this.database.publications.get(publicationId), job)) return job;
    throw notFound('job', jobId);
  }
}

function inputOf(job: Job): PlannedInput {
  const { snapshotId, requirementsId, options } = job;
  return { snapshotId, requirementsId, options, planId: planOf(job) };
}
