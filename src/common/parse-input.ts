import type { z } from 'zod';
import { InputError } from './input-error.js';

/** Checks `value` against `schema`. `subject` names it in the error, as in "job options". */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  subject: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const place = issue.path.length > 0 ? ` at ${issue.path.join('.')}` : '';
  throw new InputError(
    'invalid_input',
    `Invalid ${subject}${place}: ${issue.message.replace(/^Invalid input: |\.$/g, '')}.`,
  );
}
