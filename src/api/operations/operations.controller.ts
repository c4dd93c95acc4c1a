import { Controller, Get, Inject, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Registry } from 'prom-client';
import { CONFIG, MIB, type Config } from '../../platform/config.js';
import { VERSION } from '../../platform/version.js';
import { LIMITS } from '../../streets/limits.js';
import { Route } from '../http/route.js';
import {
  healthSchema,
  readinessSchema,
  settingsSchema,
  type Health,
  type Readiness,
  type Settings,
} from '../schemas/operations.js';
import { MetricsService } from './metrics.service.js';
import { ReadinessService } from './readiness.service.js';

@Controller()
export class OperationsController {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly readiness: ReadinessService,
    private readonly metrics: MetricsService,
  ) {}

  @Get('health')
  @Route({ summary: 'Whether the process is alive', role: 'anyone', response: healthSchema })
  health(): Health {
    return { status: 'ok' };
  }

  @Get('health/ready')
  @Route({
    summary: 'Whether database and queue take writes',
    role: 'anyone',
    response: readinessSchema,
  })
  ready(): Promise<Readiness> {
    return this.readiness.check();
  }

  @Get('metrics')
  @Route({ summary: 'Prometheus metrics', role: 'planner', response: ['text/plain'] })
  async scrape(@Res() response: Response): Promise<void> {
    const text = await this.metrics.scrape();
    response.type(Registry.PROMETHEUS_CONTENT_TYPE).send(text);
  }

  @Get('v1/settings')
  @Route({
    summary: 'Read the version, basemap and limits',
    role: 'crew',
    response: settingsSchema,
  })
  settings(): Settings {
    const { config } = this;
    return {
      version: VERSION,
      basemapUrl: config.CURBLINE_BASEMAP_URL ?? null,
      basemapAttribution: config.CURBLINE_BASEMAP_ATTRIBUTION ?? null,
      limits: {
        uploadBytes: config.CURBLINE_MAX_UPLOAD_MB * MIB,
        bodyBytes: config.CURBLINE_MAX_BODY_MB * MIB,
        segments: LIMITS.segments,
        queuedJobs: config.CURBLINE_MAX_QUEUED,
        readsPerMinute: config.CURBLINE_READS_PER_MINUTE,
        writesPerMinute: config.CURBLINE_WRITES_PER_MINUTE,
        retentionDays: config.CURBLINE_RETENTION_DAYS,
      },
    };
  }
}
