import { Module } from '@nestjs/common';
import { CabModule } from './cab/cab.module.js';
import { CoverageModule } from './coverage/coverage.module.js';
import { ExtensionsModule } from './extensions/extensions.module.js';
import { JobsModule } from './jobs/jobs.module.js';
import { KeysModule } from './keys/keys.module.js';
import { LayersModule } from './layers/layers.module.js';
import { NetworksModule } from './networks/networks.module.js';
import { PositionsModule } from './positions/positions.module.js';
import { PublicationsModule } from './publications/publications.module.js';
import { RequiredSetsModule } from './required-sets/required-sets.module.js';
import { SampleTown } from './sample/sample-town.js';
import { SchedulesModule } from './schedules/schedules.module.js';
import { WebhooksModule } from './webhooks/webhooks.module.js';

/** All resources under /v1. */
@Module({
  imports: [
    NetworksModule,
    LayersModule,
    RequiredSetsModule,
    JobsModule,
    PublicationsModule,
    SchedulesModule,
    ExtensionsModule,
    WebhooksModule,
    PositionsModule,
    CoverageModule,
    CabModule,
    KeysModule,
  ],
  providers: [SampleTown],
})
export class ApiModule {}
