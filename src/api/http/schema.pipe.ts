import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { z } from 'zod';
import { parseInput } from '../../common/parse-input.js';
import { HttpProblem } from '../problem.js';

/** Checks each parameter that names a schema, in the same words as the command line. */
export class SchemaPipe implements PipeTransform {
  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    const schema = metadata.schema as z.ZodType | undefined;
    if (!schema) return value;
    if (metadata.type === 'query') return parseInput(schema, value, 'query');
    if (metadata.type === 'body') return parseInput(schema, value, 'request');
    const parsed = schema.safeParse(value);
    if (parsed.success) return parsed.data;
    throw new HttpProblem(404, 'not_found', `Nothing has the ${metadata.data} in this path.`);
  }
}
