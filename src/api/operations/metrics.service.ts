import { Injectable } from '@nestjs/common';
import { Gauge, Registry } from 'prom-client';
import { Metrics } from '../../platform/metrics.js';
import { workStatusSchema } from '../schemas/common.js';
import { Database } from '../storage/database.js';

/** This process's own metrics, and the state of all work, which every process reports alike. */
@Injectable()
export class MetricsService {
  constructor(
    private readonly database: Database,
    private readonly metrics: Metrics,
  ) {}

  async scrape(): Promise<string> {
    const state = new Registry();
    await this.measureWork(state);
    await this.measureSchedules(state);
    return `${await this.metrics.registry.metrics()}\n${await state.metrics()}`;
  }

  private async measureWork(registry: Registry): Promise<void> {
    const items = new Gauge({
      name: 'curbline_work_items',
      help: 'Stored imports, jobs, extensions and webhook deliveries, by status.',
      labelNames: ['queue', 'status'],
      registers: [registry],
    });
    const oldestWait = new Gauge({
      name: 'curbline_oldest_queued_seconds',
      help: 'How long the oldest queued item has been waiting for a worker.',
      labelNames: ['queue'],
      registers: [registry],
    });
    const { versions: imports, jobs, extensions, deliveries: webhooks } = this.database;
    for (const [queue, table] of Object.entries({ imports, jobs, extensions, webhooks })) {
      const rows = await table.countByStatus();
      const byStatus = new Map(rows.map((row) => [row.status, row]));
      for (const status of workStatusSchema.options) {
        items.set({ queue, status }, byStatus.get(status)?.count ?? 0);
      }
      oldestWait.set({ queue }, Math.max(byStatus.get('queued')?.longestWaitS ?? 0, 0));
    }
  }

  private async measureSchedules(registry: Registry): Promise<void> {
    const toursAge = new Gauge({
      name: 'curbline_schedule_tours_age_seconds',
      help: 'Time since a schedule that is not paused last succeeded, or else since it was made.',
      labelNames: ['schedule'],
      registers: [registry],
    });
    const rows = await this.database.schedules.toursAges();
    for (const { id, ageS } of rows) toursAge.set({ schedule: id }, ageS);
  }
}
