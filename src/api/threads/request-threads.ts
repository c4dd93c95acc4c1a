import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { CONFIG, type Config } from '../../platform/config.js';
import { DATABASE_URL } from '../../platform/database/open-database.js';
import { ThreadPool } from '../../platform/threads/thread-pool.js';
import type { RequestTasks } from './request-tasks.js';

const TASK_LIMIT_S = 300;

@Injectable()
export class RequestThreads implements OnApplicationShutdown {
  private readonly pool: ThreadPool<RequestTasks>;

  constructor(@Inject(CONFIG) config: Config, @Inject(DATABASE_URL) databaseUrl: string) {
    this.pool = new ThreadPool({
      module: 'api/threads/request-tasks',
      minThreads: 1,
      maxThreads: 2,
      memoryMb: config.CURBLINE_THREAD_MEMORY_MB,
      background: false,
      databaseUrl,
      outagePatienceS: 2,
    });
  }

  run<Name extends keyof RequestTasks>(
    name: Name,
    input: Parameters<RequestTasks[Name]>[0],
    limitS = TASK_LIMIT_S,
  ): Promise<Awaited<ReturnType<RequestTasks[Name]>>> {
    return this.pool.run(name, input, { limitS });
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.destroy();
  }
}
