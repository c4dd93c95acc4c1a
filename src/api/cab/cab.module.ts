import { Module } from '@nestjs/common';
import { CabController } from './cab.controller.js';
import { CabService } from './cab.service.js';

@Module({ controllers: [CabController], providers: [CabService] })
export class CabModule {}
