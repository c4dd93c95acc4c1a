import { Body, Controller, Post } from '@nestjs/common';
import { Caller, Id } from '../http/api-request.js';
import { Route } from '../http/route.js';
import { newSkipSchema, type NewSkip } from '../schemas/cab.js';
import type { CurrentKey } from '../schemas/keys.js';
import { CabService } from './cab.service.js';

/** What the driver's page calls. */
@Controller('v1')
export class CabController {
  constructor(private readonly cab: CabService) {}

  @Post('jobs/:id/skips')
  @Route({ summary: 'Report a street that a truck found blocked', role: 'planner', links: true })
  skip(
    @Caller() key: CurrentKey,
    @Id() jobId: string,
    @Body({ schema: newSkipSchema }) body: NewSkip,
  ): Promise<void> {
    return this.cab.skip(key, jobId, body);
  }
}
