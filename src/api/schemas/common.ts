import { z } from 'zod';
import { positionSchema } from '../../planning/rules/geojson-schema.js';

export const idSchema = z.guid({ error: 'expected an id, which is a UUID' }).toLowerCase();

export const timeSchema = z.iso.datetime();

export const nameSchema = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .refine((name) => !/[\p{Cc}\p{Cs}]/u.test(name), 'expected text without control characters');

/** The body of a request that takes none. */
export const emptySchema = z.strictObject({});

export const flagSchema = z.stringbool({ error: 'expected true or false' });

export const failureSchema = z
  .object({ code: z.string().describe('Stable, in snake_case.'), message: z.string() })
  .meta({ id: 'Failure' });

export const warningSchema = z
  .object({ code: z.string(), message: z.string(), location: positionSchema.nullable() })
  .meta({ id: 'Warning' });

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe('Stable, in snake_case.'),
    detail: z.string().describe('The cause and the way out, in words.'),
    requestId: z.string(),
  })
  .meta({ id: 'Problem', description: 'An RFC 9457 problem document.' });

export const workStatusSchema = z.enum(['queued', 'running', 'succeeded', 'failed', 'cancelled']);

/** What every resource that a worker runs says of its state. */
export const workShape = {
  status: workStatusSchema,
  error: failureSchema.nullable(),
  attempts: z.int().describe('How often a worker has taken it up.'),
  createdAt: timeSchema,
  startedAt: timeSchema.nullable(),
  finishedAt: timeSchema.nullable(),
};

export const pageQuerySchema = z.strictObject({
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  cursor: z
    .string()
    .regex(/^\d{1,18}$/, 'expected the nextCursor of an earlier page')
    .optional()
    .describe('The `nextCursor` of the page before.'),
});

/** Newest first. */
export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export function pageSchema<Item>(item: z.ZodType<Item>): z.ZodType<Page<Item>> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}

export const featureCollectionSchema = z
  .object({ type: z.literal('FeatureCollection'), features: z.array(z.looseObject({})) })
  .meta({ id: 'FeatureCollection', description: 'GeoJSON, as in RFC 7946.' });

export type Problem = z.infer<typeof problemSchema>;
export type PageQuery = z.output<typeof pageQuerySchema>;
