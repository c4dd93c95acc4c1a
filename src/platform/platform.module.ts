import { Global, Module, type DynamicModule } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { CONFIG, type Config } from './config.js';
import { DATABASE_URL, type OpenDatabase } from './database/open-database.js';
import { Metrics } from './metrics.js';
import { Queues } from './queue/queues.js';

@Global()
@Module({})
export class PlatformModule {
  static using(config: Config, database: OpenDatabase): DynamicModule {
    const providers = [
      { provide: CONFIG, useValue: config },
      { provide: DataSource, useValue: database.dataSource },
      { provide: DATABASE_URL, useValue: database.url },
      Metrics,
      Queues,
    ];
    return { module: PlatformModule, providers, exports: providers };
  }
}
