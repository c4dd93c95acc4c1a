import { z } from 'zod';
import { positionSchema } from '../../planning/rules/geojson-schema.js';
import { timeSchema } from './common.js';
import { reportSchema } from './positions.js';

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

export type NewSkip = z.output<typeof newSkipSchema>;
export type SkipView = z.infer<typeof skipSchema>;
