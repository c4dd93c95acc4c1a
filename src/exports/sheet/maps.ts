import type { Plan, Step, Tour } from '../../planning/plan.js';
import type { Direction } from '../directions/direction.js';
import { stepsOf } from '../directions/directions.js';
import type { Units } from '../export-options.js';
import { landmarksOf } from '../landmarks.js';
import { cutWhere } from '../legs.js';
import { boxOfSteps, junctionKey, lineOf, startOf } from '../steps.js';
import { oneLine } from '../text.js';
import { lengthM } from '../totals.js';
import { METRES_PER_FOOT, METRES_PER_MILE } from '../units.js';
import type { Point } from './map-frame.js';
import { coarseSvgPath, MapFrame, moved, shifted, svgNumber, svgPath } from './map-frame.js';
import { MapLabels } from './map-labels.js';
import type { Surroundings } from './surroundings.js';

export interface MapSettings {
  surroundings: Surroundings;
  units: Units;
  drivingSide: Plan['drivingSide'];
}

export const MAP_WIDTH = 720;
const LANE_OFFSET = 2.6;
const BRANCH_LENGTH = 13;
/** More background than this prints as a grey wash and swells the file. */
const MOST_BACKGROUND_STREETS = 4000;
/** At a smaller scale, bold streets would run into each other. */
const FINE_BELOW_UNITS_PER_METRE = 0.25;
const MOST_NAME_TRIES = 80;
/** A badge holds two digits. */
const MOST_PAGE_BADGES = 98;

/** The whole tour, with the number of each page of the turn list where that page starts. */
export function overviewMap(
  tour: Tour,
  pages: Direction[][],
  height: number,
  settings: MapSettings,
): string {
  const frame = new MapFrame(boxOfSteps(tour.steps), MAP_WIDTH, height);
  const labels = newLabels(frame, settings);
  const landmarks = new Map(
    landmarksOf(tour)
      .toReversed()
      .map((landmark) => [junctionKey(landmark.position), landmark]),
  );
  for (const { kind, position } of landmarks.values()) {
    labels.addFlag(kind.toUpperCase(), frame.point(position));
  }
  for (const [index, [first]] of pages.slice(0, MOST_PAGE_BADGES).entries()) {
    const point = frame.point(first.location);
    labels.addBadge(index + 2, 'page', [point, point]);
  }
  nameStreets(tour.steps, frame, labels);
  // Each street is drawn once, since dashes on top of dashes would look solid.
  const streets = new Map<number, Step>();
  for (const step of tour.steps) {
    if (step.action === 'service' || !streets.has(step.segmentId))
      streets.set(step.segmentId, step);
  }
  const linesOf = (action: Step['action']): Point[][] =>
    [...streets.values()]
      .filter((step) => step.action === action)
      .map(({ coordinates }) => frame.line(coordinates));
  const weight = frame.unitsPerMetre < FINE_BELOW_UNITS_PER_METRE ? ' fine' : '';
  const route =
    svgPath(`route deadhead${weight}`, linesOf('deadhead')) +
    svgPath(`route service${weight}`, linesOf('service'));
  return svgMap(frame, route + labels.toSvg(), settings);
}

/** The stretch that one page of the turn list covers, numbered as its lines are. */
export function pageMap(
  tour: Tour,
  directions: Direction[],
  height: number,
  settings: MapSettings,
): string {
  const steps = directions.flatMap((direction) => stepsOf(direction, tour.steps));
  const frame = new MapFrame(boxOfSteps(steps), MAP_WIDTH, height);
  const labels = newLabels(frame, settings);
  const laneOffset = settings.drivingSide === 'right' ? LANE_OFFSET : -LANE_OFFSET;
  const stretches = directions.flatMap((direction, index) => {
    if (direction.stepCount === 0) return [];
    const centre = frame.line(lineOf(stepsOf(direction, tour.steps)));
    // The second pass along a one-way street serves its far curb, and is drawn there.
    const farCurb = direction.curb !== null && direction.curb !== settings.drivingSide;
    const lane = shifted(centre, farCurb ? -laneOffset : laneOffset);
    return [{ number: index + 1, action: direction.action, lengthM: direction.lengthM, lane }];
  });

  labels.avoid(stretches.map(({ lane }) => lane));
  labels.addFlag(directions[0].seq === 1 ? 'START' : 'FROM HERE', stretches[0].lane[0]);
  for (const { type, location } of directions) {
    if (type === 'refill') labels.addFlag('REFILL', frame.point(location));
  }
  const endsTour = directions[directions.length - 1].type === 'arrive';
  const lastLane = stretches[stretches.length - 1].lane;
  labels.addFlag(endsTour ? 'END' : 'NEXT PAGE', lastLane[lastLane.length - 1]);
  const shortestFirst = stretches.toSorted((a, b) => a.lengthM - b.lengthM);
  for (const { number, action, lane } of shortestFirst) labels.addBadge(number, action, lane);
  for (const { action, lane } of shortestFirst) labels.addArrows(action, lane);
  nameStreets(steps, frame, labels);

  const lanesOf = (action: Step['action']): Point[][] =>
    stretches.filter((stretch) => stretch.action === action).map(({ lane }) => lane);
  const route =
    coarseSvgPath(streetClass(frame), branchLines(steps, frame)) +
    svgPath('route deadhead', lanesOf('deadhead')) +
    svgPath('route service', lanesOf('service'));
  return svgMap(frame, route + labels.toSvg(), settings);
}

/** Names each street once, the longest first. */
function nameStreets(steps: Step[], frame: MapFrame, labels: MapLabels): void {
  const runs = cutWhere(
    steps,
    (before, step) => before.name !== step.name || step.turn === 'u-turn',
  )
    .map((run) => ({ name: run[0].name, run, runM: lengthM(run) }))
    .sort((a, b) => b.runM - a.runM)
    .slice(0, MOST_NAME_TRIES);
  const named = new Set<string>();
  for (const { name, run } of runs) {
    if (name === null || named.has(name)) continue;
    if (labels.addName(oneLine(name), frame.line(lineOf(run)))) named.add(name);
  }
}

/** Stubs of the side streets, so that a driver can count junctions where no tour turns in. */
function branchLines(steps: Step[], frame: MapFrame): Point[][] {
  const length = Math.min(BRANCH_LENGTH, 20 * frame.unitsPerMetre);
  return steps.flatMap((step) => {
    const junction = frame.point(startOf(step));
    return step.branches.map(({ bearingDeg }) => [
      junction,
      moved(junction, ((bearingDeg - 90) * Math.PI) / 180, length),
    ]);
  });
}

function streetClass({ unitsPerMetre }: MapFrame): string {
  return unitsPerMetre < FINE_BELOW_UNITS_PER_METRE ? 'street fine' : 'street';
}

function newLabels(frame: MapFrame, { drivingSide }: MapSettings): MapLabels {
  const labels = new MapLabels(frame, drivingSide === 'right' ? 1 : -1);
  // The scale bar's corner.
  for (let x = 14; x < 160; x += 20) labels.take([x, frame.height - 12], 12);
  return labels;
}

function svgMap(frame: MapFrame, content: string, { surroundings, units }: MapSettings): string {
  const background = surroundings
    .busiestWithin(frame.box, MOST_BACKGROUND_STREETS)
    .map(({ coordinates }) => frame.line(coordinates));
  return `<svg class="map" viewBox="0 0 ${frame.width} ${frame.height}" role="img" aria-label="Map of the route">${coarseSvgPath(streetClass(frame), background)}${content}${scaleBar(frame, units)}</svg>`;
}

function scaleBar({ unitsPerMetre, height }: MapFrame, units: Units): string {
  const roomM = 80 / unitsPerMetre;
  const large =
    units === 'us' ? { name: 'mi', metres: METRES_PER_MILE } : { name: 'km', metres: 1000 };
  const small = units === 'us' ? { name: 'ft', metres: METRES_PER_FOOT } : { name: 'm', metres: 1 };
  const unit = roomM >= large.metres ? large : small;
  const power = 10 ** Math.floor(Math.log10(roomM / unit.metres));
  const count = power * ([5, 2].find((times) => times * power * unit.metres <= roomM) ?? 1);
  const width = svgNumber(count * unit.metres * unitsPerMetre);
  return `<g class="scale" transform="translate(10 ${height - 9})"><path d="M0-4v4h${width}v-4"/><text x="${width + 5}">${count} ${unit.name} · N ↑</text></g>`;
}
