import { Module } from '@nestjs/common';
import { ThreadsModule } from '../threads/threads.module.js';
import { CorrectionsController } from './corrections.controller.js';
import { CorrectionsService } from './corrections.service.js';
import { NetworksController } from './networks.controller.js';
import { NetworksService } from './networks.service.js';
import { SegmentsService } from './segments.service.js';

@Module({
  imports: [ThreadsModule],
  controllers: [NetworksController, CorrectionsController],
  providers: [CorrectionsService, NetworksService, SegmentsService],
  exports: [NetworksService],
})
export class NetworksModule {}
