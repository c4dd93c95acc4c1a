import type { Segment } from '../../streets/network.js';
import { arcOf } from '../geometry/junctions.js';
import type { ServedPass, Step } from '../plan.js';
import { passesOf, type Passes } from '../rules/passes.js';
import type { Conditions } from './job.js';

/** Passes that are still to be made. */
export interface Duty extends Passes {
  segment: Segment;
  priority: number | null;
}

/** The work that is still to be done. */
export function dutiesOf({ network, requirements, settings, served }: Conditions): Duty[] {
  const duties = [...requirements.values()].flatMap((requirement) => {
    const { segmentId, priority } = requirement;
    const segment = network.segments[segmentId];
    return passesOf(network, requirement, settings.drivingSide).map(
      ({ arcs, side, passes }): Duty => ({ segment, arcs, side, passes, priority }),
    );
  });
  return dutiesLeft(duties, served);
}

/** Finds the duties that a drive along an arc can serve. */
export class DutyFinder {
  private readonly byArc = new Map<number, number[]>();
  /** Duty → its passes not yet taken. */
  readonly passesLeft: number[];

  constructor(private readonly duties: Duty[]) {
    this.passesLeft = duties.map((duty) => duty.passes);
    duties.forEach((duty, index) => {
      for (const arc of duty.arcs) this.byArc.set(arc, [...(this.byArc.get(arc) ?? []), index]);
    });
  }

  /** Counts one pass, and returns its duty's index, if any is left. Without `side`, any curb will do. */
  take(arc: number, side?: Step['side']): number | undefined {
    const found = this.byArc
      .get(arc)
      ?.find(
        (duty) =>
          this.passesLeft[duty] > 0 && (side === undefined || this.duties[duty].side === side),
      );
    if (found !== undefined) this.passesLeft[found]--;
    return found;
  }
}

export function dutiesLeft(duties: Duty[], served: ServedPass[]): Duty[] {
  if (served.length === 0) return duties;
  const finder = new DutyFinder(duties);
  for (const { segmentId, reversed, side } of served) finder.take(arcOf(segmentId, reversed), side);
  return duties.flatMap((duty, index) => {
    const passes = finder.passesLeft[index];
    return passes > 0 ? [{ ...duty, passes }] : [];
  });
}
