import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { CONFIG, type Config } from '../platform/config.js';
import { DATABASE_URL } from '../platform/database/open-database.js';
import { ThreadPool } from '../platform/threads/thread-pool.js';
import type { ImportFunctions } from './functions/import.js';
import type { SolveFunctions } from './functions/solve.js';
import { OUTAGE_PATIENCE_S } from './queue-consumer.js';

/** A solver keeps to its time limit by itself. This is for one that hangs. */
export function watchdogS(timeLimitS: number): number {
  return 2 * timeLimitS + 600;
}

/** At least two, so that one long re-plan does not hold up the next. */
export function concurrentReplans(config: Config): number {
  return Math.max(2, config.CURBLINE_CONCURRENT_JOBS);
}

@Injectable()
export class WorkerThreads implements OnApplicationShutdown {
  /** Ends when idle, which returns the memory of the file readers. */
  readonly imports: ThreadPool<ImportFunctions>;
  /** One for each concurrent job, and one for extensions. */
  readonly solvers: ThreadPool<SolveFunctions>;
  /** They get the cores before other jobs do. */
  readonly replans: ThreadPool<SolveFunctions>;

  constructor(@Inject(CONFIG) config: Config, @Inject(DATABASE_URL) databaseUrl: string) {
    const shared = {
      memoryMb: config.CURBLINE_THREAD_MEMORY_MB,
      background: true,
      databaseUrl,
      outagePatienceS: OUTAGE_PATIENCE_S,
    };
    this.imports = new ThreadPool({
      module: 'workers/functions/import',
      minThreads: 0,
      maxThreads: 1,
      ...shared,
    });
    this.solvers = new ThreadPool({
      module: 'workers/functions/solve',
      minThreads: 1,
      maxThreads: config.CURBLINE_CONCURRENT_JOBS + 1,
      ...shared,
    });
    this.replans = new ThreadPool({
      module: 'workers/functions/solve',
      minThreads: 0,
      maxThreads: concurrentReplans(config),
      ...shared,
      background: false,
    });
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.imports.destroy(), this.solvers.destroy(), this.replans.destroy()]);
  }
}
