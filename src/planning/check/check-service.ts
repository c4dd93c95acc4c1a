import type { Segment } from '../../streets/network.js';
import type { Conditions } from '../job/job.js';
import type { Plan, ServedPass } from '../plan.js';
import type { Requirement } from '../rules/required-set.js';

/** Checks that each required pass is either made or listed as unserved, and that no other is made. */
export function checkService(
  { network, requirements, served, settings }: Conditions,
  plan: Plan,
): string[] {
  const faults: string[] = [];
  const made = new Map<number, ServedPass[]>();
  const planned = plan.tours.flatMap(({ steps }) =>
    steps.filter((step) => step.action === 'service'),
  );
  for (const { segmentId, priority } of planned) {
    if (requirements.get(segmentId)?.priority !== priority)
      faults.push(`Segment ${segmentId} is served, but not required with that priority.`);
  }
  for (const pass of [...served, ...planned]) {
    if (made.has(pass.segmentId)) made.get(pass.segmentId)!.push(pass);
    else made.set(pass.segmentId, [pass]);
  }

  const listed = new Map(plan.summary.unserved.map(({ segmentId, passes }) => [segmentId, passes]));
  for (const [segmentId, requirement] of requirements) {
    const missing = missingPasses(
      requirement,
      network.segments[segmentId],
      made.get(segmentId) ?? [],
      settings.drivingSide,
    );
    if (missing === null)
      faults.push(`Segment ${segmentId} is served too often, or on the wrong side.`);
    else if (missing !== (listed.get(segmentId) ?? 0))
      faults.push(`Segment ${segmentId} lacks ${missing} passes, which is not what the plan says.`);
  }
  return faults;
}

/** Null if one of the passes made was not asked for. */
function missingPasses(
  { service, passes }: Requirement,
  segment: Segment,
  made: ServedPass[],
  drivingSide: string,
): number | null {
  const wanted = {
    once: { any: passes },
    'both-sides': { left: passes, right: passes },
    left: { left: passes },
    right: { right: passes },
    'each-lane': {
      forward: passes * segment.lanesForward,
      backward: passes * segment.lanesBackward,
    },
  }[service] as Record<string, number>;
  for (const { side, reversed } of made) {
    const curbIsNear = (side === drivingSide) !== reversed;
    if (side && segment.direction === 'both' && !curbIsNear) return null;
    const part = side ?? (service === 'each-lane' ? (reversed ? 'backward' : 'forward') : 'any');
    if (!(wanted[part]-- > 0)) return null;
  }
  return Object.values(wanted).reduce((sum, count) => sum + count);
}
