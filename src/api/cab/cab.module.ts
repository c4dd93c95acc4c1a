import { Module } from '@nestjs/common';
import { KeysService } from '../keys/keys.service.js';
import { PublicationsModule } from '../publications/publications.module.js';
import { ThreadsModule } from '../threads/threads.module.js';
import { CabController } from './cab.controller.js';
import { CabService } from './cab.service.js';
import { LinksController } from './links.controller.js';
import { LinksService } from './links.service.js';

@Module({
  imports: [PublicationsModule, ThreadsModule],
  controllers: [LinksController, CabController],
  providers: [CabService, KeysService, LinksService],
})
export class CabModule {}
