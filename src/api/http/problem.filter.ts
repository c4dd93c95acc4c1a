import { STATUS_CODES } from 'node:http';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { Request, Response } from 'express';
import { InputError } from '../../common/input-error.js';
import { isOutage } from '../../platform/database/outage.js';
import { log, warnSparingly } from '../../platform/log.js';
import { conflict, HttpProblem } from '../problem.js';
import type { Problem } from '../schemas/common.js';

const FOREIGN_KEY_VIOLATION = '23503';

/** An InputError is a 422, but for these. */
const INPUT_STATUS: Record<string, number> = { invalid_input: 400, tour_not_found: 404 };

/** Answers every error with an RFC 9457 problem document. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<Request>();
    const response = host.switchToHttp().getResponse<Response>();
    const requestId = request.id as string;
    const { status, code, message, retryAfterS } = asProblem(error);
    if (status === 500) log.error({ err: error, requestId }, 'A request failed');
    if (isOutage(error)) warnSparingly('The database is out of reach', error);
    if (response.headersSent) return void response.destroy();

    if (retryAfterS) response.set('Retry-After', String(retryAfterS));
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    const title = STATUS_CODES[status]!;
    const problem: Problem = {
      type: 'about:blank',
      title,
      status,
      code,
      detail: message,
      requestId,
    };
    response.status(status).type('application/problem+json').json(problem);
  }
}

export function asProblem(error: unknown): HttpProblem {
  if (error instanceof HttpProblem) return error;
  if (error instanceof InputError) {
    return new HttpProblem(INPUT_STATUS[error.code] ?? 422, error.code, error.message);
  }
  if (isOutage(error)) {
    return new HttpProblem(
      503,
      'unavailable',
      'The database is out of reach, full or read-only: try again soon.',
      2,
    );
  }
  const { code, status: expressStatus = 500, message = '' } = error as Partial<HttpProblem>;
  if (code === FOREIGN_KEY_VIOLATION) {
    return conflict('conflict', 'Another request changed this at the same time: try again.');
  }
  const status = error instanceof HttpException ? error.getStatus() : expressStatus;
  if (status === 404) {
    return new HttpProblem(404, 'unknown_route', 'There is no such route: /docs lists them all.');
  }
  if (status >= 400 && status < 500) return new HttpProblem(status, 'bad_request', message);
  return new HttpProblem(
    500,
    'internal_error',
    'The server failed: its log has the cause under this requestId.',
  );
}
