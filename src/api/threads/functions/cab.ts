import { courseOf, streetsNear, type CourseOptions } from '../../../exports/guidance.js';
import { planDetour, type DetourRequest } from '../../../planning/detour/detour.js';
import type { CallContext } from '../../../platform/threads/calls.js';
import type { DetourView, Guidance } from '../../schemas/cab.js';
import { render, type RenderedFile } from '../rendered-file.js';
import { loadPlannedWork, type PlannedInput } from './coverage.js';

type TruckInput = PlannedInput & { vehicle: string; wording: CourseOptions };

export async function renderGuidance(
  input: TruckInput & { head: Pick<Guidance, 'jobId' | 'name' | 'plannedAt' | 'publishedAt'> },
  { sql }: CallContext,
): Promise<RenderedFile> {
  const { request, plan } = await loadPlannedWork(sql, input);
  // A re-plan may leave a truck with nothing to do.
  const tour = plan.tours.find(({ vehicle }) => vehicle === input.vehicle) ?? { steps: [] };
  const guidance: Guidance = {
    ...input.head,
    ...input.wording,
    work: plan.summary.work ?? null,
    drivingSide: plan.drivingSide,
    course: courseOf(plan, tour, input.wording),
    streets: streetsNear(request.network, tour),
  };
  const chunks = [JSON.stringify(guidance)];
  return render({ contentType: 'application/json', fileName: 'guidance.json', chunks });
}

export async function findDetour(
  input: TruckInput & { request: DetourRequest },
  { sql }: CallContext,
): Promise<DetourView> {
  const { request, plan } = await loadPlannedWork(sql, input);
  const tour = plan.tours.find(({ vehicle }) => vehicle === input.vehicle);
  const detour = tour && planDetour(request, plan, tour, input.request);
  if (!detour) return { course: null, turnsBack: false, unreachable: 0 };
  const { turnsBack, unreachable, due } = detour;
  return { course: courseOf(plan, detour.tour, input.wording, due), turnsBack, unreachable };
}
