import { Global, Module } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Database } from './database.js';

const provider = {
  provide: Database,
  useFactory: ({ manager }: DataSource): Database => new Database(manager),
  inject: [DataSource],
};

@Global()
@Module({ providers: [provider], exports: [Database] })
export class StorageModule {}
