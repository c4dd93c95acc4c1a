import { createHash, randomUUID } from 'node:crypto';
import {
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { catchError, type Observable } from 'rxjs';
import { DataSource } from 'typeorm';
import { InputError } from '../../common/input-error.js';
import { requestOf, type ApiRequest } from './api-request.js';
import { asProblem } from './problem.filter.js';
import { routeOf } from './route.js';

const LONGEST_KEY = 255;

/** Gives no row if the key belongs to another request. A refused request does not use its key up. */
const RESERVE = `
  INSERT INTO idempotency_key AS earlier (api_key_id, key, fingerprint, resource_id)
  VALUES ($1, $2, $3, $4)
  ON CONFLICT (api_key_id, key) DO UPDATE SET
    refused = false,
    fingerprint = $3,
    resource_id = CASE WHEN earlier.fingerprint = $3 THEN earlier.resource_id ELSE $4 END
  WHERE earlier.fingerprint = $3 OR earlier.refused
  RETURNING resource_id AS id`;

/**
 * Ties an Idempotency-Key to the id of the resource before that is made. However often the request
 * is repeated, and wherever a process dies, the primary key then admits only one.
 */
@Injectable()
export class IdempotencyInterceptor implements NestInterceptor {
  constructor(private readonly database: DataSource) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    if (!routeOf(context).creates) return next.handle();
    const request = requestOf(context);
    const key = request.get('Idempotency-Key');
    request.newId = key === undefined ? randomUUID() : await this.reserve(request, key);
    if (key === undefined) return next.handle();
    return next.handle().pipe(
      catchError(async (error) => {
        if (asProblem(error).status < 500) await this.markRefused(request, key);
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
    const parameters = [request.key.id, key, fingerprint, randomUUID()];
    const [reserved] = await this.database.query<{ id: string }[]>(RESERVE, parameters);
    if (reserved) return reserved.id;
    throw new InputError(
      'idempotency_key_reused',
      'This Idempotency-Key was used for a different request: send a new one for each request.',
    );
  }

  private async markRefused(request: ApiRequest, key: string): Promise<void> {
    await this.database.query(
      'UPDATE idempotency_key SET refused = true WHERE api_key_id = $1 AND key = $2',
      [request.key.id, key],
    );
  }
}
