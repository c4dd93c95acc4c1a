import type { Segment } from '../../streets/network.js';
import { arcOf } from '../geometry/junctions.js';
import type { ServedPass, Step } from '../plan.js';
import type { Requirement } from '../rules/required-set.js';
import type { Conditions } from './job.js';

/** One curb, one direction's lanes or a whole street, to be served `passes` times by any of `arcs`. */
export interface Duty {
  segment: Segment;
  arcs: number[];
  side: Step['side'];
  passes: number;
  priority: number | null;
}

/** The work that is still to be done. */
export function dutiesOf({ network, requirements, settings, served }: Conditions): Duty[] {
  const duties = [...requirements.values()].flatMap((requirement) =>
    expand(requirement, network.segments[requirement.segmentId], settings.drivingSide),
  );
  return dutiesLeft(duties, served);
}

function expand(
  { service, passes, priority }: Requirement,
  segment: Segment,
  drivingSide: string,
): Duty[] {
  const [forward, backward] = [arcOf(segment.id, false), arcOf(segment.id, true)];
  const legal = { both: [forward, backward], forward: [forward], backward: [backward] }[
    segment.direction
  ];
  const duty = (arcs: number[], side: Step['side'], count = 1): Duty => ({
    segment,
    arcs,
    side,
    passes: passes * count,
    priority,
  });
  const curb = (side: 'left' | 'right'): Duty =>
    duty(legal.length === 1 ? legal : [side === drivingSide ? forward : backward], side);

  if (service === 'once') return [duty(legal, null)];
  if (service === 'both-sides') return [curb('right'), curb('left')];
  if (service !== 'each-lane') return [curb(service)];
  return legal.map((arc) =>
    duty([arc], null, arc === forward ? segment.lanesForward : segment.lanesBackward),
  );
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
