import { Injectable } from '@nestjs/common';
import { quote } from '../../streets/wording.js';
import { baseOf, planOf } from '../jobs/base-job.js';
import { JobsService } from '../jobs/jobs.service.js';
import { conflict, HttpProblem } from '../problem.js';
import type { Page } from '../schemas/common.js';
import type {
  PublicationQuery,
  PublicationView,
  PublishedToursQuery,
} from '../schemas/publications.js';
import { Database } from '../storage/database.js';
import type { Publication } from '../storage/tables/publication.js';
import type { Download } from '../threads/downloads.js';

@Injectable()
export class PublicationsService {
  constructor(
    private readonly database: Database,
    private readonly jobs: JobsService,
  ) {}

  async publish(jobId: string): Promise<PublicationView> {
    const job = await this.database.jobs.get(jobId);
    planOf(job);
    const { requiredSetId } = job;
    if (!requiredSetId)
      throw conflict(
        'required_set_deleted',
        "The job's required set has been deleted: base a new job on it, and publish that.",
      );
    const base = await baseOf(this.database, jobId);
    const publication = await this.database.transaction(async ({ publications, schedules }) => {
      await publications.publish(requiredSetId, jobId);
      await schedules.startNextRunsFrom(requiredSetId, base);
      return publications.findOne({ requiredSetId });
    });
    return this.view(publication!);
  }

  async list(query: PublicationQuery): Promise<Page<PublicationView>> {
    const page = await this.database.publications.page(query);
    return { ...page, items: await Promise.all(page.items.map((item) => this.view(item))) };
  }

  async get(id: string): Promise<PublicationView> {
    return this.view(await this.database.publications.get(id));
  }

  async download(id: string, { vehicle, ...options }: PublishedToursQuery): Promise<Download> {
    if (vehicle !== undefined && options.tour !== undefined)
      throw new HttpProblem(400, 'invalid_input', 'Give either vehicle or tour, not both.');
    const publication = await this.get(id);
    const { jobId } = publication;
    const tour = vehicle === undefined ? options.tour : tourOf(publication, vehicle);
    const download = await this.jobs.download(jobId, { ...options, tour });
    return { ...download, headers: { 'Curbline-Job-Id': jobId } };
  }

  delete(id: string): Promise<void> {
    return this.database.publications.delete(id);
  }

  private async view(publication: Publication): Promise<PublicationView> {
    const { id, requiredSetId, jobId, jobIds } = publication;
    const select = { id: true, name: true, networkId: true, summary: true };
    const { name, networkId, summary } = await this.database.jobs.get(jobId, { select });
    return {
      id,
      name,
      networkId,
      requiredSetId,
      signedOffJobId: jobIds[0],
      jobId,
      tours: summary!.tours.map(({ tour, vehicle }) => ({ tour, vehicle })),
      publishedAt: publication.publishedAt.toISOString(),
      createdAt: publication.createdAt.toISOString(),
    };
  }
}

/** Throws for a truck that has none. */
export function tourOf({ tours }: PublicationView, vehicle: string): number {
  const found = tours.find((each) => each.vehicle === vehicle);
  if (found) return found.tour;
  throw new HttpProblem(
    404,
    'tour_not_found',
    `The published plan has no tour for ${quote(vehicle)}.`,
  );
}
