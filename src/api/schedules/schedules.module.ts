import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module.js';
import { ThreadsModule } from '../threads/threads.module.js';
import { ScheduleRunner } from './schedule-runner.js';
import { SchedulesController } from './schedules.controller.js';
import { SchedulesService } from './schedules.service.js';

@Module({
  imports: [JobsModule, ThreadsModule],
  controllers: [SchedulesController],
  providers: [SchedulesService, ScheduleRunner],
})
export class SchedulesModule {}
