import { turnsInYard, type Job } from '../job/job.js';
import { timeMeasure } from '../job/measures.js';
import type { TurnKind } from '../plan.js';
import type { Route } from './build-tour.js';

/** How a truck comes into a move. */
export interface Entry {
  /** The arc before, unless the truck starts from rest. */
  previous?: number;
  turn: TurnKind | null;
  turnUnits: number;
  continuesTurn?: true;
}

/** A U-turn through a median is counted, and all its time taken, where it begins. */
export function entriesOf(job: Job, { truck, moves }: Route): Entry[] {
  const { junctions, turnShapes, settings } = job;
  const time = timeMeasure(settings);
  const entries: Entry[] = [];
  let driven = [...(truck.underway?.arrivedBy ?? [])];
  for (const { arc, refills } of moves) {
    const previous = driven.at(-1);
    if (previous === undefined || junctions.head(previous) !== junctions.tail[arc]) {
      entries.push({ turn: null, turnUnits: 0 });
    } else {
      const turnUnits = time.turn(turnShapes.priced(driven, arc));
      entries.push({ previous, turn: turnShapes.kind(previous, arc), turnUnits });
      const uTurn = turnShapes.medianUTurnEnding(driven, arc);
      if (uTurn) joinAsUTurn(entries.slice(1 - uTurn.length));
    }
    if (refills && turnsInYard(job, arc)) driven = [];
    else driven.push(arc);
  }
  return entries;
}

function joinAsUTurn([first, ...later]: Entry[]): void {
  first.turn = 'u-turn';
  delete first.continuesTurn;
  for (const entry of later) {
    first.turnUnits += entry.turnUnits;
    Object.assign(entry, { turn: 'straight', turnUnits: 0, continuesTurn: true });
  }
}
