import { z } from 'zod';
import type { AttributeSummary, NetworkReport } from '../../streets/report.js';
import { warningSchema } from './common.js';

const text = z.string().nullable();

export const attributeValueSchema = z.union([z.string(), z.number(), z.boolean(), z.null()]);
export const directionSchema = z.enum(['both', 'forward', 'backward']);

export const bboxSchema = z
  .tuple([z.number(), z.number(), z.number(), z.number()])
  .describe('[west, south, east, north].');

export const attributeSummarySchema: z.ZodType<AttributeSummary> = z
  .object({
    name: z.string(),
    filled: z.int().describe('How many features have a value.'),
    values: z.array(z.object({ value: attributeValueSchema, count: z.int() })),
    complete: z.boolean().describe('Whether `values` lists all values, or only the commonest.'),
  })
  .meta({ id: 'AttributeSummary' });

export const reportSchema: z.ZodType<NetworkReport> = z
  .object({
    format: z.string(),
    layer: text,
    layers: z.array(z.string()),
    encoding: text,
    crs: z.string(),
    bbox: bboxSchema,
    features: z.int(),
    segments: z.int(),
    junctions: z.int(),
    lengthM: z.number(),
    serviceableLengthM: z.number().describe('What a rule without selectors requires.'),
    oneWaySegments: z.int(),
    turnRestrictions: z.int(),
    reachableShare: z
      .number()
      .describe('The share of length in the largest strongly connected part.'),
    fields: z.object({
      id: text,
      name: text,
      oneway: text,
      class: text,
      speed: text,
      lanes: text,
      fromLevel: text,
      toLevel: text,
      status: text.optional(),
      ownership: text.optional(),
      maxHeight: text.optional(),
      maxWidth: text.optional(),
      maxWeight: text.optional(),
      truckBan: text.optional(),
    }),
    onewayValues: z.array(
      z.object({
        value: attributeValueSchema,
        direction: z.enum([...directionSchema.options, 'closed']).nullable(),
        count: z.int(),
      }),
    ),
    speedUnit: z.enum(['kph', 'mph']).nullable(),
    attributes: z.array(attributeSummarySchema),
    snapM: z.number(),
    crossings: z.enum(['join', 'separate']),
    repairs: z.record(z.string(), z.int()),
    skipped: z.array(z.object({ reason: z.string(), features: z.int(), lengthM: z.number() })),
    skippedLengthM: z.number(),
    warnings: z.array(warningSchema),
  })
  .meta({ id: 'NetworkReport' });
