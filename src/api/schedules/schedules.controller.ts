import { Body, Controller, Delete, Get, Patch, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { exportOptionsSchema, type ExportOptions } from '../../exports/export-options.js';
import { Id, NewId } from '../http/api-request.js';
import { Route, TOURS } from '../http/route.js';
import { STARTS_JOB } from '../jobs/jobs.controller.js';
import { pageQuerySchema, pageSchema, type Page, type PageQuery } from '../schemas/common.js';
import { jobListItemSchema, type JobListItem, type JobView } from '../schemas/jobs.js';
import {
  newScheduleSchema,
  runRequestSchema,
  scheduleEditSchema,
  scheduleQuerySchema,
  scheduleSchema,
  type NewSchedule,
  type RunRequest,
  type ScheduleEdit,
  type ScheduleQuery,
  type ScheduleView,
} from '../schemas/schedules.js';
import { Downloads } from '../threads/downloads.js';
import { SchedulesService } from './schedules.service.js';

@Controller('v1/schedules')
export class SchedulesController {
  constructor(
    private readonly schedules: SchedulesService,
    private readonly downloads: Downloads,
  ) {}

  @Post()
  @Route({
    summary: 'Plan tours again and again',
    role: 'planner',
    creates: true,
    status: 201,
    response: scheduleSchema,
  })
  create(
    @NewId() id: string,
    @Body({ schema: newScheduleSchema }) body: NewSchedule,
  ): Promise<ScheduleView> {
    return this.schedules.create(id, body);
  }

  @Get()
  @Route({ summary: 'List schedules', role: 'crew', response: pageSchema(scheduleSchema) })
  list(@Query({ schema: scheduleQuerySchema }) query: ScheduleQuery): Promise<Page<ScheduleView>> {
    return this.schedules.list(query);
  }

  @Get(':id')
  @Route({ summary: 'Read a schedule', role: 'crew', response: scheduleSchema })
  get(@Id() id: string): Promise<ScheduleView> {
    return this.schedules.get(id);
  }

  @Patch(':id')
  @Route({ summary: 'Change a schedule', role: 'planner', response: scheduleSchema })
  edit(
    @Id() id: string,
    @Body({ schema: scheduleEditSchema }) body: ScheduleEdit,
  ): Promise<ScheduleView> {
    return this.schedules.edit(id, body);
  }

  @Post(':id/pause')
  @Route({ summary: 'Pause a schedule', role: 'planner', response: scheduleSchema })
  pause(@Id() id: string): Promise<ScheduleView> {
    return this.schedules.edit(id, { paused: true });
  }

  @Post(':id/resume')
  @Route({ summary: 'Resume it from its next slot', role: 'planner', response: scheduleSchema })
  resume(@Id() id: string): Promise<ScheduleView> {
    return this.schedules.edit(id, { paused: false });
  }

  @Post(':id/run')
  @Route({ summary: 'Run it now', role: 'planner', ...STARTS_JOB })
  run(
    @Id() id: string,
    @NewId() jobId: string,
    @Body({ schema: runRequestSchema }) body: RunRequest,
  ): Promise<JobView> {
    return this.schedules.run(id, jobId, body);
  }

  @Get(':id/runs')
  @Route({ summary: 'List its runs', role: 'crew', response: pageSchema(jobListItemSchema) })
  listRuns(
    @Id() id: string,
    @Query({ schema: pageQuerySchema }) query: PageQuery,
  ): Promise<Page<JobListItem>> {
    return this.schedules.listRuns(id, query);
  }

  @Get(':id/latest/tours')
  @Route({
    summary: 'Download the tours of its newest successful run',
    role: 'crew',
    response: TOURS,
  })
  async downloadLatest(
    @Id() id: string,
    @Query({ schema: exportOptionsSchema }) options: ExportOptions,
    @Res() response: Response,
  ): Promise<void> {
    await this.downloads.send(response, await this.schedules.downloadLatest(id, options));
  }

  @Delete(':id')
  @Route({ summary: 'Delete a schedule, but not its runs', role: 'planner' })
  delete(@Id() id: string): Promise<void> {
    return this.schedules.delete(id);
  }
}
