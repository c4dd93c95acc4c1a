import { Module } from '@nestjs/common';
import { Downloads } from './downloads.js';
import { RequestThreads } from './request-threads.js';

@Module({ providers: [RequestThreads, Downloads], exports: [RequestThreads, Downloads] })
export class ThreadsModule {}
