import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { InputError } from '../../common/input-error.js';
import { packageFile } from '../../common/package-file.js';
import { log } from '../log.js';
import type { Call, Reply, ThreadData, ThreadFunctions } from './calls.js';

export interface PoolOptions extends ThreadData {
  minThreads: number;
  maxThreads: number;
  memoryMb: number;
}

export interface RunOptions<Progress> {
  /** The thread is killed after this long, or when `signal` aborts. */
  limitS: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** A thread is kept between calls, with its code compiled and its last networks loaded. */
const IDLE_MS = 120_000;

/** Runs the named functions of one module in threads that can be killed and have a capped heap. */
export class ThreadPool<Served extends ThreadFunctions> {
  private readonly pool: Piscina<Call, Reply>;

  constructor(private readonly options: PoolOptions) {
    const { minThreads, maxThreads, memoryMb, ...data } = options;
    this.pool = new Piscina({
      filename: packageFile('dist/src/platform/threads/thread-entry.js').href,
      workerData: data satisfies ThreadData,
      minThreads,
      maxThreads,
      idleTimeout: IDLE_MS,
      resourceLimits: { maxOldGenerationSizeMb: memoryMb },
      // An idle thread must still tend its database connections.
      atomics: 'disabled',
    });
    this.pool.on('error', (error) => log.error({ err: error }, 'An idle thread crashed'));
  }

  async run<Name extends keyof Served & string, Progress>(
    name: Name,
    input: Parameters<Served[Name]>[0],
    options: RunOptions<Progress>,
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    const reply = await this.call(name, input, options);
    if ('failure' in reply) throw new InputError(reply.failure.code, reply.failure.message);
    if ('outage' in reply) throw Object.assign(new Error(), reply.outage);
    return reply.result as Awaited<ReturnType<Served[Name]>>;
  }

  destroy(): Promise<void> {
    return this.pool.destroy();
  }

  private async call<Progress>(
    name: string,
    input: unknown,
    { limitS, signal, onProgress }: RunOptions<Progress>,
  ): Promise<Reply> {
    signal?.throwIfAborted();
    const killer = new AbortController();
    const kill = (): void => killer.abort();
    const timer = setTimeout(kill, limitS * 1000);
    signal?.addEventListener('abort', kill);
    const channel = onProgress && new MessageChannel();
    channel?.port1.on('message', (progress: Progress) => onProgress?.(progress));
    try {
      return await this.pool.run(
        { name, input, progressPort: channel?.port2 },
        { signal: killer.signal, transferList: channel && [channel.port2] },
      );
    } catch (error) {
      signal?.throwIfAborted();
      if (killer.signal.aborted) throw tookTooLong(limitS);
      const { code } = error as NodeJS.ErrnoException;
      throw code === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfMemory(this.options.memoryMb) : error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', kill);
      channel?.port1.close();
    }
  }
}

function tookTooLong(limitS: number): InputError {
  return new InputError(
    'timed_out',
    `The work was stopped after ${Math.round(limitS)} s without a result: try a smaller input.`,
  );
}

function outOfMemory(memoryMb: number): InputError {
  return new InputError(
    'out_of_memory',
    `The work needs more than the ${memoryMb} MB of memory that it may use: try a smaller input, or raise CURBLINE_THREAD_MEMORY_MB.`,
  );
}
