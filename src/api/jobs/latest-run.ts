import type { EntityManager } from 'typeorm';
import { Job } from './job.entity.js';

export type LatestRun = Pick<Job, 'id' | 'name'> & { planId: string; finishedAt: Date };

/** A schedule's newest successful run: the tours that crews drive until there is a newer one. */
export async function findLatestRun(
  manager: EntityManager,
  scheduleId: string,
): Promise<LatestRun | null> {
  const job = await manager.findOne(Job, {
    select: { id: true, name: true, planId: true, finishedAt: true },
    where: { scheduleId, status: 'succeeded' },
    order: { seq: 'DESC' },
  });
  return job as LatestRun | null;
}
