import { Injectable } from '@nestjs/common';
import { Gauge, Registry } from 'prom-client';
import { DataSource } from 'typeorm';
import { Metrics } from '../../platform/metrics.js';
import { WORK_ENTITIES } from '../entities.js';
import { workStatusSchema } from '../http/common.schemas.js';

const TOURS_AGE = `
  SELECT schedule.id,
    extract(epoch FROM now() - coalesce(max(job.finished_at), schedule.created_at))::float8 AS age
  FROM schedule LEFT JOIN job ON job.schedule_id = schedule.id AND job.status = 'succeeded'
  WHERE schedule.next_run_at IS NOT NULL GROUP BY schedule.id`;

/** This process's own metrics, and the state of all work, which every process reports alike. */
@Injectable()
export class MetricsService {
  constructor(
    private readonly database: DataSource,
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
    for (const [queue, entity] of Object.entries(WORK_ENTITIES)) {
      const rows = await this.database.query<{ status: string; count: number; wait: number }[]>(
        `SELECT status, count(*)::int, extract(epoch FROM now() - min(available_at))::float8 AS wait
         FROM ${this.database.getMetadata(entity).tableName} GROUP BY status`,
      );
      const byStatus = new Map(rows.map((row) => [row.status, row]));
      for (const status of workStatusSchema.options) {
        items.set({ queue, status }, byStatus.get(status)?.count ?? 0);
      }
      oldestWait.set({ queue }, Math.max(byStatus.get('queued')?.wait ?? 0, 0));
    }
  }

  private async measureSchedules(registry: Registry): Promise<void> {
    const toursAge = new Gauge({
      name: 'curbline_schedule_tours_age_seconds',
      help: 'Time since a schedule that is not paused last succeeded, or else since it was made.',
      labelNames: ['schedule'],
      registers: [registry],
    });
    const rows = await this.database.query<{ id: string; age: number }[]>(TOURS_AGE);
    for (const { id, age } of rows) toursAge.set({ schedule: id }, age);
  }
}
