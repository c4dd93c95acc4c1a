import { z } from 'zod';

const ok = z.literal('ok');

export const healthSchema = z.object({ status: ok });

export const readinessSchema = z.object({ status: ok, database: ok, queue: ok });

export const settingsSchema = z
  .object({
    version: z.string(),
    basemapUrl: z.string().nullable().describe('A raster tile template with {z}, {x} and {y}.'),
    basemapAttribution: z.string().nullable(),
    limits: z.object({
      uploadBytes: z.int(),
      bodyBytes: z.int(),
      segments: z.int(),
      queuedJobs: z.int(),
      readsPerMinute: z.int(),
      writesPerMinute: z.int(),
      retentionDays: z.number().describe('Finished jobs are deleted after this; 0 keeps them.'),
    }),
  })
  .meta({ id: 'Settings' });

export type Health = z.infer<typeof healthSchema>;
export type Readiness = z.infer<typeof readinessSchema>;
export type Settings = z.infer<typeof settingsSchema>;
