import type { CoveredPass, DrivenSteps, TruckView } from '../api/types.js';
import { formatDuration } from './format.js';

const HOUR_MS = 3_600_000;
const LATE_S = 5 * 60;
/** Coverage claims nothing across a longer silence. */
const SILENT_S = 3 * 60;
const LONGEST_DEFAULT_MS = 12 * HOUR_MS;

export const AGE_BANDS = [
  { text: 'Served in the last 15 min', belowMs: HOUR_MS / 4 },
  { text: '15 min to 1 h ago', belowMs: HOUR_MS },
  { text: '1 to 3 h ago', belowMs: 3 * HOUR_MS },
  { text: 'Over 3 h ago', belowMs: Infinity },
];

/** Its place in `AGE_BANDS`. A pass that is not served comes after the last. */
export function ageBand(servedAt: string | null, nowMs: number): number {
  if (servedAt === null) return AGE_BANDS.length;
  return AGE_BANDS.findIndex(({ belowMs }) => nowMs - Date.parse(servedAt) < belowMs);
}

/** A plan may be used for many storms, and the last one's service must not count for this one. */
export function defaultSince(shiftStart: string, nowMs: number): string {
  const startMs = Date.parse(shiftStart);
  // Crews may be sent out before the planned start.
  const sinceMs = Math.max(startMs > nowMs ? nowMs - HOUR_MS : startMs, nowMs - LONGEST_DEFAULT_MS);
  return new Date(sinceMs).toISOString();
}

/** What the dispatcher should know of a truck. Empty while all is well. */
export function alertsOf({ last, progress }: TruckView, nowMs: number): string[] {
  if (!last) return ['No position yet'];
  if (!progress || progress.doneSteps === progress.steps) return [];
  const silentS = (nowMs - Date.parse(last.time)) / 1000;
  return [
    silentS > SILENT_S && `Silent for ${formatDuration(silentS)}`,
    progress.offRoute && 'Off route',
    progress.lateS > LATE_S && `${formatDuration(progress.lateS)} late`,
  ].filter((alert) => alert !== false);
}

const curbOf = ({ properties }: CoveredPass | DrivenSteps['features'][number]): string =>
  `${properties.segmentId} ${properties.side}`;

/** The steps that trucks were to serve and have left behind, and that nobody has served. */
export function missedSteps(
  steps: DrivenSteps['features'],
  trucks: TruckView[],
  passes: CoveredPass[],
): DrivenSteps['features'] {
  const doneSteps = new Map(trucks.map(({ tour, progress }) => [tour, progress?.doneSteps ?? 0]));
  const behind = steps.filter(
    ({ properties: { action, tour, seq } }) => action === 'service' && seq <= doneSteps.get(tour)!,
  );
  const served = passes.filter(({ properties }) => properties.servedAt);
  const servedCurbs = new Set(served.map(curbOf));
  // The curbs of a one-way street may be credited in another order, so the street must lack a pass too.
  const lacking = new Map<number, number>();
  for (const [some, count] of [
    [behind, 1],
    [served, -1],
  ] as const)
    for (const {
      properties: { segmentId },
    } of some)
      lacking.set(segmentId, (lacking.get(segmentId) ?? 0) + count);
  return behind.filter(
    (step) => !servedCurbs.has(curbOf(step)) && lacking.get(step.properties.segmentId)! > 0,
  );
}
