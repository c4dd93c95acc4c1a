import { z } from 'zod';
import { jobOptionsSchema } from '../../planning/options/job-options.js';
import { replanRequestSchema } from '../../planning/options/replan-request.js';
import { idSchema, pageQuerySchema, timeSchema, workShape, workStatusSchema } from './common.js';
import { costShape, headlineSchema, summarySchema } from './summary.js';

export const newJobSchema = z
  .strictObject({ requiredSetId: idSchema, ...jobOptionsSchema.shape })
  .meta({ id: 'NewJob' });

export const jobQuerySchema = pageQuerySchema.extend({
  networkId: idSchema.optional(),
  requiredSetId: idSchema.optional(),
  scheduleId: idSchema.optional(),
  status: workStatusSchema.optional(),
});

const progressPointSchema = z.object({ elapsedS: z.number(), ...costShape });

const progressSchema = progressPointSchema.extend({
  history: z.array(progressPointSchema).describe('At most 100 points, oldest first.'),
});

const jobShape = {
  id: idSchema,
  name: z.string().describe('That of its schedule or required set.'),
  networkId: idSchema.nullable().describe('Null once the network is deleted.'),
  networkVersion: z.int(),
  requiredSetId: idSchema.nullable().describe('Null once the required set is deleted.'),
  scheduleId: idSchema.nullable(),
  scheduledFor: timeSchema.nullable().describe('The slot of its schedule; null if run by hand.'),
  previousJobId: idSchema.nullable().describe('The job that it re-plans or stays close to.'),
  ...workShape,
};

export const jobListItemSchema = z
  .object({ ...jobShape, summary: headlineSchema.nullable() })
  .meta({ id: 'JobListItem' });

export const jobSchema = z
  .object({
    ...jobShape,
    options: jobOptionsSchema,
    replan: replanRequestSchema.nullable(),
    stopRequested: z.boolean().describe('It was told to stop its search early.'),
    progress: progressSchema.nullable().describe('Null until the first tour is found.'),
    summary: summarySchema.nullable(),
  })
  .meta({ id: 'Job' });

export type NewJob = z.output<typeof newJobSchema>;
export type JobQuery = z.output<typeof jobQuerySchema>;
export type JobProgress = z.infer<typeof progressSchema>;
export type JobListItem = z.infer<typeof jobListItemSchema>;
export type JobView = z.infer<typeof jobSchema>;
