import { z } from 'zod';
import { positionSchema } from '../../planning/rules/geojson-schema.js';
import { nameSchema } from './common.js';

/** An earlier or later year is a device's default, or a time in the wrong unit. */
export const isPlausibleTime = (timeMs: number): boolean =>
  timeMs >= Date.UTC(2000, 0) && timeMs < Date.UTC(2200, 0);

export const reportSchema = z.strictObject({
  vehicle: nameSchema
    .optional()
    .describe("The truck's name, as in the job. A device's key may leave it out."),
  time: z.iso
    .datetime({ offset: true, error: 'expected a time such as 2027-01-05T06:30:00Z' })
    .refine((time) => isPlausibleTime(Date.parse(time)), 'expected a year from 2000 to 2199'),
  position: positionSchema,
  working: z
    .boolean()
    .nullish()
    .describe('Whether the blade, spreader or broom is at work. Left out, the last state holds.'),
});

export const newPositionsSchema = z
  .strictObject({ positions: z.array(reportSchema).max(100_000) })
  .meta({ id: 'NewPositions' });

/** Traccar sends much more, and adds to it with each release. */
export const traccarSchema = z
  .looseObject({
    device: z.looseObject({ name: nameSchema.describe("The truck's name.") }),
    position: z
      .looseObject({
        fixTime: z.union([z.string(), z.number()]),
        longitude: z.number(),
        latitude: z.number(),
        valid: z.boolean().optional(),
        outdated: z.boolean().optional(),
        attributes: z.record(z.string(), z.unknown()).optional(),
      })
      .optional(),
  })
  .meta({ id: 'TraccarPosition' });

export const receiptSchema = z
  .object({
    stored: z.int(),
    duplicates: z.int().describe('Those whose truck and time were stored before.'),
    ignored: z.int().describe('Messages in which the tracker itself had no valid position.'),
  })
  .meta({ id: 'PositionReceipt' });

export type NewPositions = z.output<typeof newPositionsSchema>;
export type TraccarMessage = z.output<typeof traccarSchema>;
export type Receipt = z.infer<typeof receiptSchema>;
