import { formatPosition } from '../../streets/geometry/lines.js';
import type { Warning } from '../../streets/network.js';
import { spokenLength } from '../../streets/wording.js';
import { TurnCheck } from '../check/turn-check.js';
import { describeStreet } from '../geometry/describe-street.js';
import { arcOf, reverseOf } from '../geometry/junctions.js';
import type { Conditions } from '../job/job.js';
import type { Step, Tour } from '../plan.js';

const LONG_DRIVE_M = 500;
const MOST_WARNINGS = 20;

/** Warns of long drives that only turn a truck round, as it may not turn where it needs to. */
export function longTurnWarnings(conditions: Conditions, tours: Tour[]): Warning[] {
  const { junctions } = conditions;
  const longestM = new Map<number, number>();
  for (const { arc, lengthM } of tours.flatMap(({ steps }) => drivesThatTurnRound(steps)))
    if (lengthM >= LONG_DRIVE_M) longestM.set(arc, Math.max(lengthM, longestM.get(arc) ?? 0));
  if (longestM.size === 0) return [];

  const turnCheck = new TurnCheck(conditions);
  const longestFirst = [...longestM]
    .filter(([arc]) => turnCheck.isIllegalUTurn([arc], reverseOf(arc)))
    .sort((a, b) => b[1] - a[1]);
  const warnings = longestFirst.slice(0, MOST_WARNINGS).map(([arc, lengthM]): Warning => {
    const location = junctions.position(junctions.head(arc));
    const message = `A truck drives ${spokenLength(lengthM)} only to turn round at the end of ${describeStreet(junctions.segment(arc))}; if it can turn there, mark the place with the correction {"turnAt": ${formatPosition(location)}}.`;
    return { code: 'long_turn', message, location };
  });
  if (longestFirst.length > MOST_WARNINGS) {
    const message = `There are ${longestFirst.length - MOST_WARNINGS} more drives of over ${LONG_DRIVE_M} m only to turn round.`;
    warnings.push({ code: 'long_turn', message, location: null });
  }
  return warnings;
}

/** Each stretch of deadheading that follows `arc` and comes back along it. Of nested ones, the whole. */
function drivesThatTurnRound(steps: Step[]): { arc: number; lengthM: number }[] {
  const drives: { arc: number; lengthM: number; fromM: number }[] = [];
  /** Arc → how far the tour had come at its end, for the arcs since the last work. */
  const doneAtM = new Map<number, number>();
  let drivenM = 0;
  for (const { segmentId, reversed, lengthM, action, stop } of steps) {
    const [arc, back] = [arcOf(segmentId, reversed), arcOf(segmentId, !reversed)];
    const fromM = doneAtM.get(back);
    if (fromM !== undefined) {
      while (drives.length > 0 && drives.at(-1)!.fromM >= fromM) drives.pop();
      drives.push({ arc: back, lengthM: drivenM - fromM, fromM });
    }
    drivenM += lengthM;
    if (action === 'service' || stop) doneAtM.clear();
    if (!stop && !doneAtM.has(arc)) doneAtM.set(arc, drivenM);
  }
  return drives;
}
