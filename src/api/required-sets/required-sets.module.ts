import { Module } from '@nestjs/common';
import { NetworksModule } from '../networks/networks.module.js';
import { ThreadsModule } from '../threads/threads.module.js';
import { RequiredSetsController } from './required-sets.controller.js';
import { RequiredSetsService } from './required-sets.service.js';

@Module({
  imports: [NetworksModule, ThreadsModule],
  controllers: [RequiredSetsController],
  providers: [RequiredSetsService],
  exports: [RequiredSetsService],
})
export class RequiredSetsModule {}
