import { middleOf } from '../../streets/geometry/lines.js';
import type { Conditions } from '../job/job.js';
import type { LocalAccessUse, Tour } from '../plan.js';

/** One entry for each local street that the tours drive. */
export function listLocalAccess({ local }: Conditions, tours: Tour[]): LocalAccessUse[] {
  const uses = new Map<number, LocalAccessUse>();
  for (const { segmentId, sourceId, name, coordinates, action } of tours.flatMap((t) => t.steps)) {
    const reason = local.get(segmentId);
    if (!reason) continue;
    if (!uses.has(segmentId)) {
      const location = middleOf(coordinates).position;
      uses.set(segmentId, { segmentId, sourceId, name, reason, location, passes: 0, deadheads: 0 });
    }
    uses.get(segmentId)![action === 'service' ? 'passes' : 'deadheads']++;
  }
  return [...uses.values()];
}
