import { Injectable } from '@nestjs/common';
import type { WorkQueue } from '../../platform/queue/queues.js';
import { concurrentReplans } from '../worker-threads.js';
import { JobsProcessor } from './jobs.processor.js';

/** Trucks stand still until a re-plan is done, so it has a queue and threads that no other job takes. */
@Injectable()
export class ReplansProcessor extends JobsProcessor {
  override readonly queue: WorkQueue = 'replans';
  override readonly concurrency = concurrentReplans(this.config);
  protected override readonly pool = this.threads.replans;
}
