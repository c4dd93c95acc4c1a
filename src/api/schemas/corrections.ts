import { z } from 'zod';
import { correctionSchema } from '../../corrections/correction-schema.js';
import { positionSchema } from '../../planning/rules/geojson-schema.js';
import { idSchema, timeSchema } from './common.js';

z.globalRegistry.add(correctionSchema, { id: 'Correction' });

export const networkCorrectionSchema = z
  .object({
    id: idSchema,
    number: z.int().describe('Its place in the order of applying, from 1. Warnings name it so.'),
    correction: correctionSchema,
    status: z
      .enum(['pending', 'applied', 'partial', 'unfit'])
      .describe('In the version in use; `pending` until that has it.'),
    message: z.string().nullable().describe('What does not fit.'),
    location: positionSchema.nullable(),
    createdAt: timeSchema,
  })
  .meta({ id: 'NetworkCorrection' });

export type CorrectionView = z.infer<typeof networkCorrectionSchema>;
