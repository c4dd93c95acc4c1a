import { createParamDecorator, Param, type ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import { idSchema } from '../schemas/common.js';
import type { CurrentKey } from '../schemas/keys.js';

export interface StoredFile {
  blobId: string;
  name: string;
  sha256: string;
}

/** What the guard and the interceptors add to a request. */
export interface ApiRequest extends Request {
  key: CurrentKey;
  storedFile?: StoredFile;
  newId: string;
}

export function requestOf(context: ExecutionContext): ApiRequest {
  return context.switchToHttp().getRequest<ApiRequest>();
}

const fromRequest = (
  member: Exclude<keyof ApiRequest, keyof Request>,
): (() => ParameterDecorator) =>
  createParamDecorator((_, context): unknown => requestOf(context)[member]);

/** The id in the path. */
export const Id = (): ParameterDecorator => Param('id', { schema: idSchema });

/** The id for what this request creates. A repeat with the same Idempotency-Key gets the same id. */
export const NewId = fromRequest('newId');

export const Uploaded = fromRequest('storedFile');

export const Caller = fromRequest('key');
