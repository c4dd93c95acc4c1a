import { z } from 'zod';
import { idSchema, nameSchema, timeSchema } from './common.js';

/** Each role may do all that those before it may. */
export const ROLES = ['crew', 'planner', 'admin'] as const;

const roleSchema = z.enum(ROLES);

export const newKeySchema = z.strictObject({ name: nameSchema, role: roleSchema });

export const currentKeySchema = z
  .object({ id: idSchema, name: z.string(), role: roleSchema })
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
