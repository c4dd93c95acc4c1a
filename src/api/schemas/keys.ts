import { z } from 'zod';
import { idSchema, nameSchema, timeSchema } from './common.js';

/** Each role may do all that those before it may. */
export const ROLES = ['crew', 'planner', 'admin'] as const;

/** A device stands outside that order: it may call only the routes that admit devices. */
const roleSchema = z.enum([...ROLES, 'device']);

const vehicleSchema = nameSchema.optional().describe('The one truck that a device reports.');

export const newKeySchema = z
  .strictObject({ name: nameSchema, role: roleSchema, vehicle: vehicleSchema })
  .refine(({ role, vehicle }) => (role === 'device') === (vehicle !== undefined), {
    path: ['vehicle'],
    error: 'expected with the role device, and with no other',
  });

export const currentKeySchema = z
  .object({
    id: idSchema,
    name: z.string(),
    role: roleSchema,
    vehicle: vehicleSchema,
    publicationId: idSchema
      .optional()
      .describe("Set for a cab link, which may also read its truck's tour there."),
  })
  .meta({ id: 'CurrentKey' });

export const keySchema = currentKeySchema
  .extend({
    prefix: z.string().describe('Its first characters, to tell it from others.'),
    createdAt: timeSchema,
  })
  .meta({ id: 'Key' });

export const createdKeySchema = keySchema
  .extend({ key: z.string().nullable().describe('Shown once: null in a repeated answer.') })
  .meta({ id: 'CreatedKey' });

export type Role = z.infer<typeof roleSchema>;
export type NewKey = z.output<typeof newKeySchema>;
export type CurrentKey = z.infer<typeof currentKeySchema>;
export type KeyView = z.infer<typeof keySchema>;
export type CreatedKey = z.infer<typeof createdKeySchema>;
