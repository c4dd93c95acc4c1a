import { z } from 'zod';
import { coverageOptionsSchema } from '../../exports/export-coverage.js';
import { replanRequestSchema } from '../../planning/options/replan-request.js';
import { positionSchema } from '../../planning/rules/geojson-schema.js';
import { skipSchema } from './cab.js';
import { timeSchema } from './common.js';

export const periodQuerySchema = coverageOptionsSchema.pick({ since: true, until: true });

export const coverageReplanSchema = replanRequestSchema
  .omit({ served: true })
  .extend({ since: periodQuerySchema.shape.since })
  .meta({ id: 'CoverageReplan' });

export const truckSchema = z
  .object({
    vehicle: z.string(),
    tour: z
      .int()
      .nullable()
      .describe('Null for a truck that reports, but has no tour in this job.'),
    last: z
      .object({ time: timeSchema, position: positionSchema, working: z.boolean().nullable() })
      .nullable()
      .describe('Its last position. Null until it reports.'),
    progress: z
      .object({
        doneSteps: z.int().describe('The steps of its tour that lie behind it, served or skipped.'),
        steps: z.int(),
        doneM: z.number(),
        lengthM: z.number(),
        lateS: z
          .number()
          .describe('How far it was behind the plan at its last position. Negative if ahead.'),
        offRoute: z.boolean(),
      })
      .nullable()
      .describe('Null without a tour or a position.'),
    skipped: z
      .array(skipSchema)
      .describe('The streets that its driver found blocked in this shift.'),
  })
  .meta({ id: 'Truck' });

export type PeriodQuery = z.output<typeof periodQuerySchema>;
export type CoverageReplan = z.output<typeof coverageReplanSchema>;
export type TruckView = z.infer<typeof truckSchema>;
