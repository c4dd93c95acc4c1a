import type { BeforeApplicationShutdown, OnApplicationBootstrap } from '@nestjs/common';
import type { Config } from '../platform/config.js';
import { warnSparingly } from '../platform/log.js';
import type { ThreadFunctions } from '../platform/threads/calls.js';
import { ThreadPool } from '../platform/threads/thread-pool.js';
import { pause } from '../platform/timing.js';

const CHECK_EVERY_MS = 3000;

/** Work on stored data that nothing waits for, such as what an upgrade leaves to do. */
export abstract class BackgroundChore<Served extends ThreadFunctions>
  implements OnApplicationBootstrap, BeforeApplicationShutdown
{
  protected readonly shutdown = new AbortController();
  /** Its own, so that no upload or job waits for it. It has a thread only while it has work. */
  protected readonly pool: ThreadPool<Served>;
  /** For the log, as in "Could not update the GIS layers". */
  protected abstract readonly purpose: string;

  constructor(module: string, config: Config, databaseUrl: string) {
    this.pool = new ThreadPool({
      module,
      minThreads: 0,
      maxThreads: 1,
      memoryMb: config.CURBLINE_THREAD_MEMORY_MB,
      background: true,
      databaseUrl,
      outagePatienceS: 0,
    });
  }

  onApplicationBootstrap(): void {
    void this.run();
  }

  /** What is cut short here is taken up at the next start. */
  beforeApplicationShutdown(): Promise<void> {
    this.shutdown.abort();
    return this.pool.destroy();
  }

  protected abstract catchUp(): Promise<void>;

  private async run(): Promise<void> {
    const { signal } = this.shutdown;
    do {
      await this.catchUp().catch((error: unknown) => {
        if (!signal.aborted) warnSparingly(`Could not ${this.purpose}`, error);
      });
    } while (await pause(CHECK_EVERY_MS, signal));
  }
}
