import type { EntityManager, FindOptionsWhere } from 'typeorm';
import type { z } from 'zod';
import type { WorkItem } from '../../platform/database/work-item.js';
import { HttpProblem } from '../problem.js';
import type { workShape } from '../schemas/common.js';
import { Table } from './table.js';

type WorkView = { id: string } & z.infer<z.ZodObject<typeof workShape>>;

const QUEUE_RETRY_AFTER_S = 30;

/** The columns that `workView` and paging read. */
export const WORK_COLUMNS = {
  id: true,
  seq: true,
  status: true,
  error: true,
  attempts: true,
  createdAt: true,
  startedAt: true,
  finishedAt: true,
} as const;

export function workView(item: WorkItem): WorkView {
  return {
    id: item.id,
    status: item.status,
    error: item.error,
    attempts: item.attempts,
    createdAt: item.createdAt.toISOString(),
    startedAt: item.startedAt?.toISOString() ?? null,
    finishedAt: item.finishedAt?.toISOString() ?? null,
  };
}

export interface StatusCount {
  status: string;
  count: number;
  longestWaitS: number;
}

/** A table whose rows a queue delivers to workers. */
export class WorkTable<Item extends WorkItem> extends Table<Item> {
  constructor(
    manager: EntityManager,
    entity: new () => Item,
    noun: string,
    /** The rows that are this queue's own, where two queues share a table. */
    readonly only: FindOptionsWhere<Item> = {},
  ) {
    super(manager, entity, noun);
  }

  async refuseIfQueueFull(limit: number): Promise<void> {
    const queued = { ...this.only, status: 'queued' as const };
    if ((await this.manager.countBy<WorkItem>(this.entity, queued)) < limit) return;
    const message = `The queue is full, with ${limit} waiting: try again when some have finished.`;
    throw new HttpProblem(429, 'queue_full', message, QUEUE_RETRY_AFTER_S);
  }

  countByStatus(): Promise<StatusCount[]> {
    const { tableName } = this.manager.dataSource.getMetadata(this.entity);
    return this.manager.query(
      `SELECT status, count(*)::int,
         extract(epoch FROM now() - min(available_at))::float8 AS "longestWaitS"
       FROM ${tableName} GROUP BY status`,
    );
  }
}
