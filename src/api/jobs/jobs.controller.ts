import { Body, Controller, Delete, Get, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { exportOptionsSchema, type ExportOptions } from '../../exports/export-options.js';
import { replanRequestSchema, type ReplanRequest } from '../../planning/options/replan-request.js';
import { scoreRequestSchema, type ScoreRequest } from '../../planning/options/score-request.js';
import { rulesSchema, type Rules } from '../../planning/rules/rules-schema.js';
import { Id, NewId } from '../http/api-request.js';
import { Route, TOURS } from '../http/route.js';
import { pageSchema, type Page } from '../schemas/common.js';
import {
  jobListItemSchema,
  jobQuerySchema,
  jobSchema,
  newJobSchema,
  type JobListItem,
  type JobQuery,
  type JobView,
  type NewJob,
} from '../schemas/jobs.js';
import { scoreSchema, type ScoreView } from '../schemas/summary.js';
import { Downloads } from '../threads/downloads.js';
import { JobsService } from './jobs.service.js';

export const STARTS_JOB = { creates: true, status: 202, response: jobSchema };

@Controller('v1/jobs')
export class JobsController {
  constructor(
    private readonly jobs: JobsService,
    private readonly downloads: Downloads,
  ) {}

  @Post()
  @Route({ summary: 'Plan tours', role: 'planner', ...STARTS_JOB })
  create(@NewId() id: string, @Body({ schema: newJobSchema }) body: NewJob): Promise<JobView> {
    return this.jobs.create(id, body);
  }

  @Get()
  @Route({ summary: 'List jobs', role: 'crew', response: pageSchema(jobListItemSchema) })
  list(@Query({ schema: jobQuerySchema }) query: JobQuery): Promise<Page<JobListItem>> {
    return this.jobs.list(query);
  }

  @Get(':id')
  @Route({ summary: 'Read a job, its progress and its summary', role: 'crew', response: jobSchema })
  get(@Id() id: string): Promise<JobView> {
    return this.jobs.get(id);
  }

  @Get(':id/tours')
  @Route({ summary: 'Download the tours', role: 'crew', response: TOURS })
  async download(
    @Id() id: string,
    @Query({ schema: exportOptionsSchema }) options: ExportOptions,
    @Res() response: Response,
  ): Promise<void> {
    await this.downloads.send(response, await this.jobs.download(id, options));
  }

  @Get(':id/rules')
  @Route({
    summary: 'Read the rules that it was made with',
    role: 'planner',
    response: rulesSchema,
  })
  rules(@Id() id: string): Promise<Rules> {
    return this.jobs.rules(id);
  }

  @Post(':id/cancel')
  @Route({ summary: 'Cancel a job', role: 'planner', status: 202, response: jobSchema })
  cancel(@Id() id: string): Promise<JobView> {
    return this.jobs.cancel(id);
  }

  @Post(':id/stop')
  @Route({
    summary: 'Stop its search and keep the best tours',
    role: 'planner',
    status: 202,
    response: jobSchema,
  })
  stop(@Id() id: string): Promise<JobView> {
    return this.jobs.stop(id);
  }

  @Post(':id/replan')
  @Route({
    summary: 'Plan what remains in mid-shift, as a new job',
    role: 'planner',
    ...STARTS_JOB,
  })
  replan(
    @Id() earlierId: string,
    @NewId() id: string,
    @Body({ schema: replanRequestSchema }) body: ReplanRequest,
  ): Promise<JobView> {
    return this.jobs.replan(earlierId, id, body);
  }

  @Post(':id/score')
  @Route({
    summary: "Score today's routes against the plan",
    role: 'planner',
    response: scoreSchema,
  })
  score(
    @Id() id: string,
    @Body({ schema: scoreRequestSchema }) body: ScoreRequest,
  ): Promise<ScoreView> {
    return this.jobs.score(id, body);
  }

  @Delete(':id')
  @Route({ summary: 'Delete a finished job', role: 'planner' })
  delete(@Id() id: string): Promise<void> {
    return this.jobs.delete(id);
  }
}
