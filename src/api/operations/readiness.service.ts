import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Queues } from '../../platform/queue/queues.js';
import { withTimeout } from '../../platform/timing.js';
import { HttpProblem } from '../http/problem.js';
import type { Readiness } from './operations.schemas.js';

const ANSWER_WITHIN_MS = 3000;
const RETRY_AFTER_S = 2;

@Injectable()
export class ReadinessService {
  constructor(
    private readonly database: DataSource,
    private readonly queues: Queues,
  ) {}

  async check(): Promise<Readiness> {
    const [database, queue] = await Promise.allSettled([
      withTimeout(this.database.query('SELECT 1'), ANSWER_WITHIN_MS),
      this.queues.countWaiting('jobs'),
    ]);
    const down = Object.entries({ database, queue }).filter(
      ([, { status }]) => status === 'rejected',
    );
    if (down.length === 0) return { status: 'ok', database: 'ok', queue: 'ok' };
    const message = `No answer from the ${down.map(([name]) => name).join(' or the ')}.`;
    throw new HttpProblem(503, 'not_ready', message, RETRY_AFTER_S);
  }
}
