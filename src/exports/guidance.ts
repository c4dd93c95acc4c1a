import { shiftOf } from '../planning/clock/shift.js';
import { arcOf } from '../planning/geometry/junctions.js';
import { streetIndex } from '../planning/geometry/line-index.js';
import type { Plan, Tour } from '../planning/plan.js';
import { boxNear } from '../streets/geometry/lines.js';
import type { Position, StreetNetwork } from '../streets/network.js';
import type { Instruction } from './directions/direction.js';
import { maneuversOf } from './directions/maneuvers.js';
import { Wording } from './directions/wording.js';
import type { ExportOptions } from './export-options.js';
import { round } from './totals.js';

/** The driver's map shows the streets this near to the tour. */
const MAP_MARGIN_M = 500;

export interface CourseStep {
  /** Twice the segment id, plus 1 against the line as drawn. */
  arc: number;
  name: string | null;
  coordinates: Position[];
  serves: boolean;
  refills: boolean;
  /** The index in the planned tour of this step, or of the one that it leads to. */
  due: number;
}

export interface Cue extends Pick<Instruction, 'type' | 'modifier' | 'text' | 'action' | 'change'> {
  /** The index of the step at whose start it is due. */
  step: number;
  /** All but "start" and "stop", which the page says in the words of the work. */
  notices: string[];
}

/** What the driver's page follows: a tour, or the rest of one after a detour. */
export interface Course {
  steps: CourseStep[];
  cues: Cue[];
}

export type CourseOptions = Pick<ExportOptions, 'language' | 'units'>;

export function courseOf(
  { drivingSide, summary }: Plan,
  { steps, elapsedS }: Pick<Tour, 'steps' | 'elapsedS'>,
  { language, units }: CourseOptions,
  due = [...steps.keys()],
): Course {
  const shift = shiftOf(summary);
  const options = { language, units, drivingSide, shift, work: summary.work, elapsedS };
  const wording = new Wording(options);
  const cues = maneuversOf(steps, options).map((maneuver): Cue => {
    const { type, modifier, place, action, change, curb, seq } = maneuver;
    // The page counts the distance down, and a second one in the sentence would mislead.
    const text = wording.text([
      { ...maneuver, place: place && 'distanceM' in place ? null : place },
    ]);
    const notices = wording
      .notices([maneuver])
      .filter((notice) => notice.change !== 'start' && notice.change !== 'stop')
      .map((notice) => notice.text);
    if (change === 'start' && curb && curb !== drivingSide)
      notices.push(wording.phrases.work.switchTo[curb]);
    return { type, modifier, text, action, change, step: seq - 1, notices };
  });
  return {
    steps: steps.map((step, at) => ({
      arc: arcOf(step.segmentId, step.reversed),
      name: step.name,
      coordinates: shortened(step.coordinates),
      serves: step.action === 'service',
      refills: step.stop !== undefined,
      due: due[at],
    })),
    cues,
  };
}

export function streetsNear(network: StreetNetwork, { steps }: Pick<Tour, 'steps'>): Position[][] {
  const index = streetIndex(network);
  const near = new Set<number>();
  for (const { coordinates } of steps)
    for (const id of index.inBox(boxNear(coordinates, MAP_MARGIN_M))) near.add(id);
  return [...near].map((id) => shortened(network.segments[id].coordinates));
}

function shortened(line: Position[]): Position[] {
  return line.map(([lon, lat]) => [round(lon, 6), round(lat, 6)]);
}
