import { z } from 'zod';
import { exportOptionsSchema } from '../../exports/export-options.js';
import type { Course } from '../../exports/guidance.js';
import { WORKS } from '../../planning/options/work.js';
import { positionSchema } from '../../planning/rules/geojson-schema.js';
import { idSchema, nameSchema, pageQuerySchema, timeSchema } from './common.js';
import { reportSchema } from './positions.js';

const { language, units } = exportOptionsSchema.shape;

export const newLinkSchema = z
  .strictObject({ publicationId: idSchema, vehicle: nameSchema })
  .meta({ id: 'NewCabLink' });

export const linkQuerySchema = pageQuerySchema.extend({ publicationId: idSchema.optional() });

export const guidanceQuerySchema = z.strictObject({
  vehicle: reportSchema.shape.vehicle,
  language,
  units,
});

const courseSchema = z
  .looseObject({})
  .describe(
    "Steps and cues for the driver's page. Their shape may change with it.",
  ) as z.ZodType as z.ZodType<Course>;

export const guidanceSchema = z
  .object({
    jobId: idSchema,
    name: z.string(),
    plannedAt: timeSchema,
    publishedAt: timeSchema.describe('A re-plan does not change it.'),
    language,
    units,
    work: z.enum(WORKS).nullable(),
    drivingSide: z.enum(['left', 'right']),
    course: courseSchema,
    streets: z.array(z.array(z.tuple([z.number(), z.number()]))).describe('For the map.'),
  })
  .meta({ id: 'Guidance' });

export const newDetourSchema = guidanceQuerySchema
  .extend({
    doneSteps: z.int().min(0).describe('How many steps of its tour lie behind the truck.'),
    trail: z.array(positionSchema).min(1).max(100).describe('Its last positions, oldest first.'),
    arc: z
      .int32()
      .min(0)
      .optional()
      .describe(
        'The street that it is on, if known: twice the segment id, plus 1 against the line.',
      ),
    blocked: z.array(z.int().min(0)).max(1000).default([]).describe('Segments to keep off.'),
  })
  .meta({ id: 'NewDetour' });

export const detourSchema = z
  .object({
    course: courseSchema.nullable().describe('The rest of the tour. Null without a legal way.'),
    turnsBack: z.boolean().describe('The truck must first turn round in its blocked street.'),
    unreachable: z.int().describe('The passes and stops that blocked streets cut off.'),
  })
  .meta({ id: 'Detour' });

export const newSkipSchema = reportSchema
  .omit({ working: true })
  .extend({ segmentId: z.int().min(0).describe('The street that is blocked.') })
  .meta({ id: 'NewSkip' });

export const skipSchema = z
  .object({
    segmentId: z.int(),
    sourceId: z.string().nullable(),
    name: z.string().nullable(),
    time: timeSchema,
    position: positionSchema.describe('Where the truck was.'),
  })
  .meta({ id: 'Skip' });

export type NewLink = z.output<typeof newLinkSchema>;
export type LinkQuery = z.output<typeof linkQuerySchema>;
export type GuidanceQuery = z.output<typeof guidanceQuerySchema>;
export type Guidance = z.infer<typeof guidanceSchema>;
export type NewDetour = z.output<typeof newDetourSchema>;
export type DetourView = z.infer<typeof detourSchema>;
export type NewSkip = z.output<typeof newSkipSchema>;
export type SkipView = z.infer<typeof skipSchema>;
