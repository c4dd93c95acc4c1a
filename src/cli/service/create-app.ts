import { Module, type LoggerService } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { ApiModule } from '../../api/api.module.js';
import { HttpModule } from '../../api/http.module.js';
import { OperationsModule } from '../../api/operations/operations.module.js';
import { StorageModule } from '../../api/storage/storage.module.js';
import type { Config } from '../../platform/config.js';
import type { OpenDatabase } from '../../platform/database/open-database.js';
import { log } from '../../platform/log.js';
import { PlatformModule } from '../../platform/platform.module.js';
import { WorkersModule } from '../../workers/workers.module.js';

/** What one process does. */
export interface Roles {
  api: boolean;
  worker: boolean;
}

@Module({})
class AppModule {}

const NEST_LOGGER: LoggerService = {
  log: (message: string) => log.debug(message),
  warn: (message: string) => log.warn(message),
  error: (error: unknown) => log.error({ err: error }, 'The framework reported an error'),
};

/** With `preview` nothing is constructed or connected, which is enough to describe the routes. */
export function createApp(
  config: Config,
  database: OpenDatabase,
  { api, worker }: Roles,
  preview = false,
): Promise<NestExpressApplication> {
  const imports = [
    PlatformModule.using(config, database),
    StorageModule,
    HttpModule,
    ...(api ? [ApiModule] : []),
    OperationsModule,
    ...(worker ? [WorkersModule] : []),
  ];
  const options = { logger: NEST_LOGGER, bodyParser: false, abortOnError: false, preview };
  return NestFactory.create<NestExpressApplication>({ module: AppModule, imports }, options);
}
