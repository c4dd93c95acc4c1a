import type { Extension } from '../../api/extensions/extension.entity.js';
import type { Job } from '../../api/jobs/job.entity.js';
import type { JobInput } from '../../api/jobs/jobs.tasks.js';
import { loadJobLayers } from '../../api/storage/feature-store.js';
import { addStreetRows } from '../../api/storage/gis-store.js';
import { loadNetwork } from '../../api/storage/network-store.js';
import { loadPlan, savePlan } from '../../api/storage/plan-store.js';
import { loadRequirements } from '../../api/storage/requirements-store.js';
import { planTours, replanTours } from '../../planning/index.js';
import type { Summary } from '../../planning/plan.js';
import type { TaskContext } from '../../platform/threads/tasks.js';
import { extend, type ExtensionResult } from '../../solver/extension/extend.js';

type PlanInput = JobInput &
  Pick<Job, 'layerIds' | 'replan' | 'previousPlanId'> & { threads: 1 | 2; stopFlag: Int32Array };

async function plan(
  input: PlanInput,
  { sql, report }: TaskContext,
): Promise<{ planId: string; summary: Summary }> {
  const { options, replan, previousPlanId, threads, stopFlag } = input;
  const network = await loadNetwork(sql, input.snapshotId);
  const set = await loadRequirements(sql, input.requirementsId);
  const previous = previousPlanId ? await loadPlan(sql, previousPlanId) : undefined;
  const context = {
    layers: await loadJobLayers(sql, input.layerIds),
    threads,
    stopFlag,
    onProgress: report,
  };
  const planned = await (replan
    ? replanTours(network, set, options, previous!, replan, context)
    : planTours(network, set, options, { ...context, previous }));
  // After an upgrade or a restore, the attributes that `gis.tours` shows may still be missing.
  await addStreetRows(sql, input.snapshotId, network);
  return { planId: await savePlan(sql, planned), summary: planned.summary };
}

async function solveExtension(
  { id, timeLimitS }: Pick<Extension, 'id' | 'timeLimitS'>,
  { sql }: TaskContext,
): Promise<ExtensionResult> {
  const [{ request }] = await sql.query<Extension[]>(
    'SELECT request FROM extension WHERE id = $1',
    [id],
  );
  const { method, ...instance } = request;
  return extend(instance, { method, timeLimitS });
}

export const tasks = { plan, solveExtension };

export type SolveTasks = typeof tasks;
