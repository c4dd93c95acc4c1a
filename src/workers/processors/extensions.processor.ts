import { Injectable } from '@nestjs/common';
import type { Extension } from '../../api/storage/tables/extension.js';
import type { Attempt, Processor } from '../processor.js';
import { watchdogS, WorkerThreads } from '../worker-threads.js';

@Injectable()
export class ExtensionsProcessor implements Processor<Extension> {
  readonly queue = 'extensions';
  readonly concurrency = 1;

  constructor(private readonly threads: WorkerThreads) {}

  async process({ item: { id, timeLimitS }, signal, succeed }: Attempt<Extension>): Promise<void> {
    const limits = { limitS: watchdogS(timeLimitS), signal };
    await succeed({
      result: await this.threads.solvers.run('solveExtension', { id, timeLimitS }, limits),
    });
  }
}
