import { z } from 'zod';
import { nameSchema } from '../schemas/common.js';

export interface UploadForm<Options> {
  name?: string;
  options?: Options;
}

/** The fields of a multipart upload. By the time it is checked, `file` holds the file's hash. */
export function uploadFormSchema<Options>(
  options: z.ZodType<Options>,
): z.ZodType<UploadForm<Options>> {
  return z.strictObject({
    file: z.string().meta({ format: 'binary', description: 'Its format is told by its content.' }),
    name: nameSchema.optional(),
    options: z.preprocess(parseJsonField, options).optional().describe('As JSON text.'),
  });
}

function parseJsonField(text: unknown, context: z.RefinementCtx): unknown {
  try {
    return text === '' ? {} : JSON.parse(text as string);
  } catch {
    context.addIssue({
      code: 'custom',
      message: 'expected JSON text, such as {"crs": "EPSG:2154"}',
    });
    return z.NEVER;
  }
}
