import { z } from 'zod';

const name = z.string().trim().min(1).max(200);

/** How to read any file, be it streets, zones, lines or an id list. */
export const readOptionsSchema = z.strictObject({
  crs: z
    .union([z.string().trim().min(1).max(10_000), z.int().positive()])
    .optional()
    .describe('An EPSG or ESRI code, WKT or a PROJ string. Overrides what the file declares.'),
  layer: name.optional().describe('The layer, sheet or archive member to read.'),
  encoding: name.optional().describe('The text encoding, such as "windows-1252".'),
});

const field = name.nullable().optional();
const codes = z
  .array(z.union([z.string().max(200), z.number(), z.boolean(), z.null()]))
  .max(100)
  .optional();

export const importOptionsSchema = readOptionsSchema.extend({
  snapM: z
    .number()
    .min(0)
    .max(50)
    .optional()
    .describe('Loose ends join a street this near. Default: 2, and 0 for OpenStreetMap.'),
  crossings: z
    .enum(['auto', 'join', 'separate'])
    .optional()
    .describe('Whether lines meet where they cross and neither ends. Default: auto.'),
  speedUnit: z.enum(['kph', 'mph']).optional().describe('The unit of the speed field.'),
  lengthUnit: z
    .enum(['m', 'cm', 'ft', 'in'])
    .optional()
    .describe('The unit of the height and width limit fields.'),
  weightUnit: z
    .enum(['t', 'kg', 'st', 'lbs'])
    .optional()
    .describe('The unit of the weight limit field; st is the short ton.'),
  fields: z
    .strictObject({
      id: field,
      name: field,
      oneway: field,
      class: field,
      speed: field,
      lanes: field,
      fromLevel: field,
      toLevel: field,
      status: field,
      ownership: field,
      maxHeight: field,
      maxWidth: field,
      maxWeight: field,
      truckBan: field,
    })
    .optional()
    .describe('Which attribute holds what. null turns a recognised field off.'),
  onewayValues: z
    .strictObject({ forward: codes, backward: codes, both: codes })
    .optional()
    .describe('What the values of the one-way field mean. They override the usual codings.'),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
export type ImportOptions = z.infer<typeof importOptionsSchema>;
export type FieldRole = keyof NonNullable<ImportOptions['fields']>;
