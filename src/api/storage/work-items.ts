import type { EntityManager, FindOptionsWhere } from 'typeorm';
import type { z } from 'zod';
import type { WorkItem } from '../../platform/database/work-item.js';
import type { workShape } from '../http/common.schemas.js';
import { HttpProblem } from '../http/problem.js';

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

export async function refuseIfQueueFull<Item extends WorkItem>(
  manager: EntityManager,
  entity: new () => Item,
  limit: number,
  only: FindOptionsWhere<Item> = {},
): Promise<void> {
  if ((await manager.countBy<WorkItem>(entity, { ...only, status: 'queued' })) < limit) return;
  const message = `The queue is full, with ${limit} waiting: try again when some have finished.`;
  throw new HttpProblem(429, 'queue_full', message, QUEUE_RETRY_AFTER_S);
}
