import { Module } from '@nestjs/common';
import { ThreadsModule } from '../threads/threads.module.js';
import { NetworksController } from './networks.controller.js';
import { NetworksService } from './networks.service.js';
import { SegmentsService } from './segments.service.js';

@Module({
  imports: [ThreadsModule],
  controllers: [NetworksController],
  providers: [NetworksService, SegmentsService],
  exports: [NetworksService],
})
export class NetworksModule {}
