import { z } from 'zod';
import {
  extensionInstanceSchema,
  extensionOptionsSchema,
  type ExtensionResult,
} from '../../solver/extension/instance.js';
import { idSchema, workShape } from './common.js';

export const newExtensionSchema = extensionInstanceSchema.safeExtend(extensionOptionsSchema.shape);

const resultSchema: z.ZodType<ExtensionResult> = z.object({
  feasible: z.boolean(),
  extension: z.array(z.tuple([z.int(), z.int()])),
  weight: z.number().nullable(),
  method: z.string(),
});

export const extensionListItemSchema = z
  .object({ id: idSchema, ...workShape })
  .meta({ id: 'ExtensionListItem' });

export const extensionSchema = extensionListItemSchema
  .extend({ result: resultSchema.nullable() })
  .meta({ id: 'Extension' });

export type NewExtension = z.output<typeof newExtensionSchema>;
export type ExtensionListItem = z.infer<typeof extensionListItemSchema>;
export type ExtensionView = z.infer<typeof extensionSchema>;
