import type { JobProgress } from '../../api/schemas/jobs.js';
import type { PlanProgress } from '../../planning/plan.js';

const MAX_POINTS = 100;

/** Adds a point. A history that is full loses the point whose neighbours are nearest in time. */
export function withPoint(earlier: JobProgress | null, point: PlanProgress): JobProgress {
  const history = [...(earlier?.history ?? []), point];
  if (history.length > MAX_POINTS) {
    const spans = history
      .slice(2)
      .map(({ elapsedS }, before) => elapsedS - history[before].elapsedS);
    history.splice(1 + spans.indexOf(Math.min(...spans)), 1);
  }
  return { ...point, history };
}
