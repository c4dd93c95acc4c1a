import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { CONFIG, type Config } from '../../platform/config.js';
import { DATABASE_URL } from '../../platform/database/open-database.js';
import { ThreadPool } from '../../platform/threads/thread-pool.js';
import type { RequestFunctions } from './request-functions.js';

const CALL_LIMIT_S = 300;

@Injectable()
export class RequestThreads implements OnApplicationShutdown {
  private readonly pool: ThreadPool<RequestFunctions>;

  constructor(@Inject(CONFIG) config: Config, @Inject(DATABASE_URL) databaseUrl: string) {
    this.pool = new ThreadPool({
      module: 'api/threads/request-functions',
      minThreads: 1,
      maxThreads: 2,
      memoryMb: config.CURBLINE_THREAD_MEMORY_MB,
      background: false,
      databaseUrl,
      outagePatienceS: 2,
    });
  }

  run<Name extends keyof RequestFunctions>(
    name: Name,
    input: Parameters<RequestFunctions[Name]>[0],
    limitS = CALL_LIMIT_S,
  ): Promise<Awaited<ReturnType<RequestFunctions[Name]>>> {
    return this.pool.run(name, input, { limitS });
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.destroy();
  }
}
