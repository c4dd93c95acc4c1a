import { isReversed, reverseOf, segmentIdOf } from '../geometry/junctions.js';
import type { Job, Truck } from '../job/job.js';
import { fromUnits, lengthUnits, timeMeasure } from '../job/measures.js';
import type { Task } from '../job/tasks.js';
import type { Step, Tour } from '../plan.js';
import { entriesOf } from './entries.js';

/** A drive along one street arc. */
export interface Move {
  arc: number;
  serves: Pick<Task, 'side' | 'priority'> | null;
  /** Whether the truck refills at its end. */
  refills?: boolean;
}

export interface Route {
  truck: Truck;
  moves: Move[];
}

/** Measures a route, and adds what a driver needs to follow it. */
export function buildTour(job: Job, route: Route, tour: number): Tour {
  const { junctions, turnShapes, settings, closed } = job;
  const time = timeMeasure(settings);
  const entries = entriesOf(job, route);
  const branchesAt = (arc: number, previous?: number): Step['branches'] =>
    [...junctions.exits(junctions.tail[arc])]
      .filter((exit) => exit !== arc && reverseOf(exit) !== previous)
      .map((exit) => ({
        bearingDeg: Math.round(junctions.exitBearingDeg(exit)) % 360,
        enterable: junctions.isLegal(exit) && !closed.has(segmentIdOf(exit)),
      }));

  const steps = route.moves.map(({ arc, serves, refills }, index): Step => {
    const segment = junctions.segment(arc);
    const { previous, turn, turnUnits, continuesTurn } = entries[index];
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
      durationS: fromUnits(driveUnits + turnUnits),
      turn,
      roundabout: turnShapes.isRoundabout(arc),
      branches: branchesAt(arc, previous),
    };
    if (continuesTurn) step.continuesTurn = true;
    if (refills) step.stop = { kind: 'refill', durationS: fromUnits(time.refill) };
    return step;
  });
  return { tour, vehicle: route.truck.vehicle, steps };
}
