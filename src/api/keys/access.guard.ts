import { Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Response } from 'express';
import { CONFIG, type Config } from '../../platform/config.js';
import { requestOf, type ApiRequest } from '../http/api-request.js';
import { readOsmAndParameters } from '../http/osmand-parameters.js';
import { routeOf } from '../http/route.js';
import { HttpProblem } from '../problem.js';
import { ROLES, type CurrentKey } from '../schemas/keys.js';
import { KeysService } from './keys.service.js';
import { RateLimiter } from './rate-limiter.js';

/** Checks the key, its rate of requests and its role, on every route that is not open to anyone. */
@Injectable()
export class AccessGuard implements CanActivate {
  private readonly limiters: Record<'reads' | 'writes', RateLimiter>;

  constructor(
    @Inject(CONFIG) config: Config,
    private readonly keys: KeysService,
  ) {
    this.limiters = {
      reads: new RateLimiter(config.CURBLINE_READS_PER_MINUTE),
      writes: new RateLimiter(config.CURBLINE_WRITES_PER_MINUTE),
    };
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const { role, devices, links, osmAnd } = routeOf(context);
    if (role === 'anyone') return true;
    const request = requestOf(context);
    const deviceId = osmAnd
      ? await readOsmAndParameters(request, context.switchToHttp().getResponse<Response>())
      : undefined;
    const key = (request.key = await this.authenticate(request, deviceId));
    this.limitRate(key, !osmAnd && ['GET', 'HEAD'].includes(request.method) ? 'reads' : 'writes');
    if (links && key.publicationId) return true;
    if (key.role === 'device' ? devices : ROLES.indexOf(key.role) >= ROLES.indexOf(role))
      return true;
    throw new HttpProblem(
      403,
      'forbidden',
      `This needs a key with the role ${role}, and yours has ${key.role}.`,
    );
  }

  private async authenticate(request: ApiRequest, deviceId?: string): Promise<CurrentKey> {
    const secret = /^Bearer +(\S+)$/i.exec(request.get('Authorization') ?? '')?.[1];
    if (!secret && deviceId !== undefined) return this.authenticateDevice(deviceId);
    const key = secret && (await this.keys.identify(secret));
    if (key) return key;
    const advice = secret
      ? 'The API key is unknown or revoked: ask an admin for a new one.'
      : 'Send an API key in the header "Authorization: Bearer KEY".';
    throw new HttpProblem(401, 'unauthorized', advice);
  }

  /** Proxies log addresses, so no stronger key than a device's is taken from one. */
  private async authenticateDevice(secret: string): Promise<CurrentKey> {
    const key = await this.keys.identify(secret);
    if (key?.role === 'device') return key;
    const advice =
      "The device's id must be a key with the role device that is not revoked: ask an admin for one.";
    throw new HttpProblem(401, 'unauthorized', advice);
  }

  private limitRate(key: CurrentKey, kind: 'reads' | 'writes'): void {
    const limiter = this.limiters[kind];
    const waitS = limiter.take(key.id);
    if (waitS === 0) return;
    const message = `This key is over its ${limiter.perMinute} ${kind} a minute: try again in ${waitS} s.`;
    throw new HttpProblem(429, 'rate_limited', message, waitS);
  }
}
