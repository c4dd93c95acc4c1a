import type { Position } from '../../streets/network.js';
import { arcOf } from '../geometry/junctions.js';
import type { Job, Truck } from '../job/job.js';
import type { Step, Tour, Violation } from '../plan.js';
import { describeStreet } from '../tours/describe-street.js';
import { TurnCheck } from './turn-check.js';

/** Reports that the step with this index breaks a rule. `fault` comes before the street's name. */
type Report = (step: number, code: string, fault: string) => void;

/** Far below the 0.01 that steps are rounded to, and far above the error of adding them up. */
const SUM_ERROR = 1e-4;

/** Everything that makes these tours illegal or impossible to drive. */
export function checkDriving(job: Job, tours: Tour[]): Violation[] {
  const violations: Violation[] = [];
  const turnCheck = new TurnCheck(job);
  for (const { tour, vehicle, steps } of tours) {
    const truck = job.trucks.find((candidate) => candidate.vehicle === vehicle)!;
    const report: Report = (step, code, fault) => {
      const street = describeStreet(job.network.segments[steps[step].segmentId]);
      const message = `Tour ${tour} ${fault} ${street}.`;
      violations.push({ code, message, location: steps[step].coordinates[0], tour, step });
    };
    checkStreets(job, truck, steps, report);
    checkJunctions(job, truck, steps, turnCheck, report);
    checkLoad(job, truck, steps, report);
    checkShift(truck, steps, report);
  }
  return violations.sort((a, b) => a.tour - b.tour || a.step - b.step);
}

const samePosition = (a: Position, b: Position): boolean => a[0] === b[0] && a[1] === b[1];

function checkStreets({ network, closed }: Job, truck: Truck, steps: Step[], report: Report): void {
  steps.forEach(({ segmentId, reversed, coordinates, lengthM }, index) => {
    const segment = network.segments[segmentId];
    if (segment.direction === (reversed ? 'forward' : 'backward'))
      report(index, 'wrong_way', 'drives against traffic on');
    if (closed.has(segmentId)) report(index, 'closed', 'drives through the closure of');
    if (truck.avoid.has(segmentId))
      report(index, 'avoided', 'takes a truck that must avoid it onto');
    const faithful =
      Math.abs(lengthM - segment.lengthM) <= 0.011 &&
      coordinates.length === segment.coordinates.length &&
      segment.coordinates.every((position, at) =>
        samePosition(position, coordinates.at(reversed ? -1 - at : at)!),
      );
    if (!faithful) report(index, 'wrong_geometry', 'departs from the shape of');
  });
}

function checkJunctions(
  { junctions }: Job,
  truck: Truck,
  steps: Step[],
  turnCheck: TurnCheck,
  report: Report,
): void {
  const before = truck.underway?.arrivedBy ?? [];
  const arcs = [...before, ...steps.map((step) => arcOf(step.segmentId, step.reversed))];
  const restricted = turnCheck.brokenRestrictions(arcs);
  if (junctions.tail[arcs[before.length]] !== truck.start)
    report(0, 'wrong_start', 'starts away from its depot, on');
  for (let at = Math.max(1, before.length); at < arcs.length; at++) {
    const step = at - before.length;
    if (junctions.head(arcs[at - 1]) !== junctions.tail[arcs[at]]) report(step, 'gap', 'jumps to');
    else if (restricted.has(at)) report(step, 'restricted_turn', 'makes a forbidden turn into');
    else if (turnCheck.isIllegalUTurn(arcs[at - 1], arcs[at]))
      report(step, 'u_turn', 'turns round where it may not, into');
  }
  if (truck.end !== 'anywhere' && junctions.head(arcs.at(-1)!) !== truck.end)
    report(steps.length - 1, 'wrong_end', 'stops short of its end, on');
}

function checkLoad({ junctions, refills }: Job, truck: Truck, steps: Step[], report: Report): void {
  let leftM = truck.underway?.rangeLeftM ?? truck.rangeM;
  steps.forEach((step, index) => {
    if (step.action === 'service') leftM -= step.lengthM;
    if (leftM < -SUM_ERROR) {
      report(index, 'over_capacity', 'runs empty on');
      leftM = Infinity; // Once for each load is enough.
    }
    if (!step.stop) return;
    if (!refills.includes(junctions.head(arcOf(step.segmentId, step.reversed))))
      report(index, 'no_refill_site', 'refills where there is no site, after');
    leftM = truck.rangeM;
  });
}

/** A truck that has run over its shift must still drive home, so only one that serves is at fault. */
function checkShift(truck: Truck, steps: Step[], report: Report): void {
  if (truck.underway && steps.every((step) => step.action === 'deadhead')) return;
  let clockS = truck.underway?.elapsedS ?? 0;
  const late = steps.findIndex(
    (step) => (clockS += step.durationS + (step.stop?.durationS ?? 0)) > truck.shiftS + SUM_ERROR,
  );
  if (late >= 0) report(late, 'over_shift', 'runs over its shift on');
}
