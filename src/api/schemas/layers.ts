import { z } from 'zod';
import { idSchema, timeSchema, warningSchema } from './common.js';
import { attributeSummarySchema } from './report.js';

const contentsSchema = z.object({
  kind: z.enum(['polygons', 'lines', 'points', 'table']),
  format: z.string(),
  crs: z.string().nullable(),
  layer: z.string().nullable().describe("The file's layer or sheet that was read."),
  layers: z.array(z.string()).describe('All that the file has.'),
  features: z.int(),
  attributes: z.array(attributeSummarySchema),
  idField: z.string().nullable().describe('The column that `ids` reads by default.'),
  warnings: z.array(warningSchema),
});

export const layerSchema = z
  .object({ id: idSchema, name: z.string(), ...contentsSchema.shape, createdAt: timeSchema })
  .meta({ id: 'Layer' });

export type LayerContents = z.infer<typeof contentsSchema>;
export type LayerView = z.infer<typeof layerSchema>;
