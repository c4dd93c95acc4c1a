import express, { type Request, type Response } from 'express';
import { InputError } from '../../common/input-error.js';
import { MIB } from '../../platform/config.js';
import { LIMITS } from '../../streets/limits.js';
import { HttpProblem } from '../problem.js';

export type BodyReader = (request: Request, response: Response) => Promise<void>;

/** Reads a body as JSON whatever its Content-Type, since `curl -d` sends another by default. */
export function jsonBodyReader(limitMb: number): BodyReader {
  const parse = express.json({ limit: limitMb * MIB, type: () => true, strict: false });
  return async (request, response) => {
    const error = await new Promise((resolve) => parse(request, response, resolve));
    if (error) throw explain(error as Error, limitMb);
    if (request.body === undefined) request.body = {};
    if (isNestedDeeper(request.body, LIMITS.nestingDepth)) {
      throw new InputError(
        'invalid_input',
        `The body nests over ${LIMITS.nestingDepth} levels deep.`,
      );
    }
  };
}

function explain(error: Error & { type?: string }, limitMb: number): Error {
  if (error.type === 'entity.too.large') {
    return new HttpProblem(
      413,
      'body_too_large',
      `The body is over ${limitMb} MB: upload large zones, lines or id lists to /v1/layers instead.`,
    );
  }
  if (error.type !== 'entity.parse.failed') return error;
  return new HttpProblem(400, 'invalid_json', `The body is not JSON: ${error.message}.`);
}

function isNestedDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((member) => isNestedDeeper(member, levels - 1));
}
