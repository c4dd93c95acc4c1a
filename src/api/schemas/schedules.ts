import { z } from 'zod';
import {
  failureSchema,
  idSchema,
  nameSchema,
  pageQuerySchema,
  timeSchema,
  workStatusSchema,
} from './common.js';
import { newJobSchema } from './jobs.js';

const cron = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .describe('Minute, hour, day, month and weekday, as in `0 3 * * *`. A sixth, first, is seconds.');
const timezone = z.string().trim().min(1).max(100).describe('An IANA name, as `America/Chicago`.');

export const newScheduleSchema = z.strictObject({
  name: nameSchema.optional(),
  cron,
  timezone,
  job: newJobSchema,
  paused: z.boolean().optional(),
});

export const scheduleEditSchema = newScheduleSchema.partial();

export const runRequestSchema = z.strictObject({
  afresh: z
    .boolean()
    .optional()
    .describe('Plan without regard to the last run. Later runs start from this one.'),
});

export const scheduleQuerySchema = pageQuerySchema.extend({
  networkId: idSchema.optional(),
  requiredSetId: idSchema.optional(),
});

export const scheduleSchema = z
  .object({
    id: idSchema,
    name: z.string(),
    networkId: idSchema,
    cron,
    timezone,
    job: newJobSchema,
    paused: z.boolean(),
    nextRunAt: timeSchema.nullable().describe('Null while paused.'),
    lastRun: z
      .object({
        jobId: idSchema,
        status: workStatusSchema,
        error: failureSchema.nullable(),
        createdAt: timeSchema,
      })
      .nullable(),
    latest: z
      .object({ jobId: idSchema, finishedAt: timeSchema, ageS: z.int() })
      .nullable()
      .describe('The newest successful run, which `latest/tours` serves.'),
    skippedSlots: z.int().describe('Slots that came while the run before was still unfinished.'),
    createdAt: timeSchema,
  })
  .meta({ id: 'Schedule' });

export type NewSchedule = z.output<typeof newScheduleSchema>;
export type ScheduleEdit = z.output<typeof scheduleEditSchema>;
export type RunRequest = z.output<typeof runRequestSchema>;
export type ScheduleQuery = z.output<typeof scheduleQuerySchema>;
export type ScheduleView = z.infer<typeof scheduleSchema>;
