import { Body, Controller, Get, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Caller, Id } from '../http/api-request.js';
import { Route } from '../http/route.js';
import {
  detourSchema,
  guidanceQuerySchema,
  guidanceSchema,
  newDetourSchema,
  newSkipSchema,
  type DetourView,
  type GuidanceQuery,
  type NewDetour,
  type NewSkip,
} from '../schemas/cab.js';
import type { CurrentKey } from '../schemas/keys.js';
import { Downloads } from '../threads/downloads.js';
import { CabService } from './cab.service.js';

const ACCESS = { role: 'planner', links: true } as const;

/** What the driver's page calls. */
@Controller('v1')
export class CabController {
  constructor(
    private readonly cab: CabService,
    private readonly downloads: Downloads,
  ) {}

  @Get('publications/:id/guidance')
  @Route({
    summary: "Read one truck's published tour as its driver's page follows it",
    ...ACCESS,
    response: guidanceSchema,
  })
  async guidance(
    @Caller() key: CurrentKey,
    @Id() id: string,
    @Query({ schema: guidanceQuerySchema }) query: GuidanceQuery,
    @Res() response: Response,
  ): Promise<void> {
    await this.downloads.send(response, await this.cab.guidance(key, id, query));
  }

  @Post('jobs/:id/detour')
  @Route({
    summary: 'Find the legal way back to a tour, and round blocked streets',
    ...ACCESS,
    response: detourSchema,
  })
  detour(
    @Caller() key: CurrentKey,
    @Id() jobId: string,
    @Body({ schema: newDetourSchema }) body: NewDetour,
  ): Promise<DetourView> {
    return this.cab.detour(key, jobId, body);
  }

  @Post('jobs/:id/skips')
  @Route({ summary: 'Report a street that a truck found blocked', ...ACCESS })
  skip(
    @Caller() key: CurrentKey,
    @Id() jobId: string,
    @Body({ schema: newSkipSchema }) body: NewSkip,
  ): Promise<void> {
    return this.cab.skip(key, jobId, body);
  }
}
