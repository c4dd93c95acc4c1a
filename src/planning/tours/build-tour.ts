import { isReversed, reverseOf, segmentIdOf } from '../geometry/junctions.js';
import type { Duty } from '../job/duties.js';
import type { Conditions, Truck } from '../job/job.js';
import { fromUnits, lengthUnits, timeMeasure } from '../job/measures.js';
import type { Step, Tour } from '../plan.js';

/** A drive along one street arc. */
export interface Move {
  arc: number;
  serves: Pick<Duty, 'side' | 'priority'> | null;
  /** Whether the truck refills at its end. */
  refills?: boolean;
}

export interface Route {
  truck: Truck;
  moves: Move[];
}

/** Measures a route, and adds what a driver needs to follow it. */
export function buildTour(
  { junctions, settings, closed }: Conditions,
  { truck, moves }: Route,
  tour: number,
): Tour {
  const time = timeMeasure(settings);
  const branchesAt = (arc: number, previous?: number): Step['branches'] =>
    [...junctions.exits(junctions.tail[arc])]
      .filter((exit) => exit !== arc && reverseOf(exit) !== previous)
      .map((exit) => ({
        bearingDeg: Math.round(junctions.exitBearingDeg(exit)) % 360,
        enterable: junctions.isLegal(exit) && !closed.has(segmentIdOf(exit)),
      }));

  const steps = moves.map(({ arc, serves, refills }, index): Step => {
    const segment = junctions.segment(arc);
    const previous = index > 0 ? moves[index - 1].arc : truck.underway?.arrivedBy.at(-1);
    const follows = previous !== undefined && junctions.head(previous) === junctions.tail[arc];
    const turn = follows ? junctions.turnKind(previous, arc) : null;
    const driveUnits = serves ? time.service(segment) : time.deadhead(segment);
    const step: Step = {
      segmentId: segment.id,
      sourceId: segment.sourceId,
      name: segment.name,
      reversed: isReversed(arc),
      coordinates: junctions.line(arc),
      action: serves ? 'service' : 'deadhead',
      side: serves?.side ?? null,
      priority: serves?.priority ?? null,
      lengthM: fromUnits(lengthUnits(segment)),
      durationS: fromUnits(driveUnits + (turn ? time.turn(turn) : 0)),
      turn,
      roundabout: segment.roundabout,
      branches: branchesAt(arc, previous),
    };
    if (refills) step.stop = { kind: 'refill', durationS: fromUnits(time.refill) };
    return step;
  });
  return { tour, vehicle: truck.vehicle, steps };
}
