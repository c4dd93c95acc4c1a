import { Injectable } from '@nestjs/common';
import { warnSparingly } from '../../platform/log.js';
import { Queues } from '../../platform/queue/queues.js';
import { withTimeout } from '../../platform/timing.js';
import { HttpProblem } from '../problem.js';
import type { Readiness } from '../schemas/operations.js';
import { Database } from '../storage/database.js';

const ANSWER_WITHIN_MS = 3000;
const RETRY_AFTER_S = 2;

@Injectable()
export class ReadinessService {
  constructor(
    private readonly database: Database,
    private readonly queues: Queues,
  ) {}

  async check(): Promise<Readiness> {
    const probes = {
      database: withTimeout(this.database.checkWritable(), ANSWER_WITHIN_MS),
      queue: this.queues.checkWritable(),
    };
    const down: string[] = [];
    await Promise.all(
      Object.entries(probes).map(([name, probe]) =>
        probe.catch((error: unknown) => {
          warnSparingly(`The ${name} is not ready`, error);
          down.push(name);
        }),
      ),
    );
    if (down.length === 0) return { status: 'ok', database: 'ok', queue: 'ok' };
    const message = `Cannot write to the ${down.sort().join(' or the ')}: it is out of reach, full or read-only.`;
    throw new HttpProblem(503, 'not_ready', message, RETRY_AFTER_S);
  }
}
