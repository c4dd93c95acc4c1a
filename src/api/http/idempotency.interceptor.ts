import { createHash, randomUUID } from 'node:crypto';
import {
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { catchError, type Observable } from 'rxjs';
import { InputError } from '../../common/input-error.js';
import { Database } from '../storage/database.js';
import { requestOf, type ApiRequest } from './api-request.js';
import { asProblem } from './problem.filter.js';
import { routeOf } from './route.js';

const LONGEST_KEY = 255;

/**
 * Ties an Idempotency-Key to the id of the resource before that is made. However often the request
 * is repeated, and wherever a process dies, the primary key then admits only one.
 */
@Injectable()
export class IdempotencyInterceptor implements NestInterceptor {
  constructor(private readonly database: Database) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    if (!routeOf(context).creates) return next.handle();
    const request = requestOf(context);
    const key = request.get('Idempotency-Key');
    request.newId = key === undefined ? randomUUID() : await this.reserve(request, key);
    if (key === undefined) return next.handle();
    return next.handle().pipe(
      catchError(async (error) => {
        if (asProblem(error).status < 500)
          await this.database.idempotencyKeys.markRefused(request.key.id, key);
        throw error;
      }),
    );
  }

  private async reserve(request: ApiRequest, key: string): Promise<string> {
    if (key.length === 0 || key.length > LONGEST_KEY) {
      throw new InputError(
        'invalid_input',
        `An Idempotency-Key has 1 to ${LONGEST_KEY} characters.`,
      );
    }
    const content = JSON.stringify([request.method, request.path, request.body]);
    const fingerprint = createHash('sha256').update(content).digest('hex');
    const id = await this.database.idempotencyKeys.reserve(
      request.key.id,
      key,
      fingerprint,
      randomUUID(),
    );
    if (id) return id;
    throw new InputError(
      'idempotency_key_reused',
      'This Idempotency-Key was used for a different request: send a new one for each request.',
    );
  }
}
