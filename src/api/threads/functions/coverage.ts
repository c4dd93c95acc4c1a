import { LRUCache } from 'lru-cache';
import { exportCoverage, type CoverageOptions } from '../../../exports/export-coverage.js';
import { coverPasses, type CoveredPass } from '../../../planning/coverage/coverage.js';
import {
  replanRequestFrom,
  shiftStartOf,
  truckStatuses,
  type TruckStatus,
} from '../../../planning/coverage/dispatch.js';
import { requiredPasses, type RequiredPass } from '../../../planning/coverage/required-passes.js';
import { layersOfJob, type ReplanRequest } from '../../../planning/index.js';
import type { JobRequest } from '../../../planning/job/conditions.js';
import type { Plan } from '../../../planning/plan.js';
import type { Sql } from '../../../platform/database/sql.js';
import type { CallContext } from '../../../platform/threads/calls.js';
import type { TruckView } from '../../schemas/coverage.js';
import { newestServices, sightings, type Period } from '../../storage/drive-store.js';
import { loadJobLayers } from '../../storage/feature-store.js';
import { matchNewFixes } from '../../storage/match-store.js';
import { loadNetwork } from '../../storage/network-store.js';
import { loadPlan } from '../../storage/plan-store.js';
import { loadRequirements } from '../../storage/requirements-store.js';
import { render, type RenderedFile } from '../rendered-file.js';
import type { JobInput } from './jobs.js';

export interface PlannedInput extends JobInput {
  planId: string;
}

export interface CoverageInput extends PlannedInput {
  name: string;
  period: Period;
  /** A re-plan's tours begin later than its shift. */
  replannedAt?: string;
}

interface PlannedWork {
  request: JobRequest;
  plan: Plan;
  passes: RequiredPass[];
}

/** By plan id. A dispatcher asks about the same job every few seconds. */
const loaded = new LRUCache<string, PlannedWork>({ max: 2 });

export async function loadPlannedWork(sql: Sql, input: PlannedInput): Promise<PlannedWork> {
  const { options, planId } = input;
  const known = loaded.get(planId);
  if (known) return known;
  const request = {
    network: await loadNetwork(sql, input.snapshotId),
    requiredSet: await loadRequirements(sql, input.requirementsId),
    options,
    layers: await loadJobLayers(sql, layersOfJob(options)),
  };
  const plan = await loadPlan(sql, planId);
  const work = {
    request,
    plan,
    passes: plan.tours.length > 0 || plan.carried ? requiredPasses(request, plan) : [],
  };
  loaded.set(planId, work);
  return work;
}

export async function renderCoverage(
  input: CoverageInput & Pick<CoverageOptions, 'report'>,
  { sql }: CallContext,
): Promise<RenderedFile> {
  const passes = await cover(sql, input, await catchUp(sql, input));
  return render(exportCoverage(passes, input, input.name));
}

export async function readTrucks(
  input: CoverageInput,
  { sql }: CallContext,
): Promise<Omit<TruckView, 'skipped'>[]> {
  const statuses = await locate(sql, input, await catchUp(sql, input));
  return statuses.map(({ vehicle, tour, sighting, progress }) => ({
    vehicle,
    tour,
    last: sighting && {
      time: new Date(sighting.timeMs).toISOString(),
      position: sighting.position,
      working: sighting.working,
    },
    progress,
  }));
}

export async function replanFromCoverage(
  input: CoverageInput & { given: ReplanRequest },
  { sql }: CallContext,
): Promise<ReplanRequest> {
  const work = await catchUp(sql, input);
  return replanRequestFrom(
    work.request.network,
    await cover(sql, input, work),
    await locate(sql, input, work),
    input.given,
  );
}

/** An answer holds every fix that was acknowledged before it, however far behind the workers are. */
async function catchUp(sql: Sql, input: CoverageInput): Promise<PlannedWork> {
  const work = await loadPlannedWork(sql, input);
  await matchNewFixes(sql, input.snapshotId, work.request.network);
  return work;
}

async function cover(
  sql: Sql,
  { snapshotId, period }: CoverageInput,
  { passes }: PlannedWork,
): Promise<CoveredPass[]> {
  return coverPasses(passes, await newestServices(sql, snapshotId, passes, period));
}

async function locate(
  sql: Sql,
  { snapshotId, period, replannedAt }: CoverageInput,
  { request, plan }: PlannedWork,
): Promise<TruckStatus[]> {
  const startMs = shiftStartOf(request.options, plan, period.since);
  return truckStatuses(plan, await sightings(sql, snapshotId, period, replannedAt), startMs);
}
