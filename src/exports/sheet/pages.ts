import type { Step } from '../../planning/plan.js';
import type { Direction } from '../directions/direction.js';
import { stepsOf } from '../directions/directions.js';
import { boxOfSteps } from '../steps.js';
import { distance, MapFrame, type Point } from './map-frame.js';
import { MAP_WIDTH } from './maps.js';

const MOST_LINES = 32;
const FEWEST_LINES = 16;

// In map units. The page is what A4 and Letter both have below the header and the legend.
const PAGE_HEIGHT = 905;
const LINE_HEIGHT = 29;
/** A text of about this many characters wraps, and makes its line taller. */
const WRAP_CHARACTERS = 42;
const WRAP_HEIGHT = 10;

/** A turn is crowded where two others are this near it on the map. */
const CROWD_DISTANCE = 18;
const MOST_CROWDED_TURNS = 8;

/** Splits a turn list into pages, each with some driving to draw. */
export function paginate(directions: Direction[], steps: Step[]): Direction[][] {
  const pages: Direction[][] = [];
  for (let first = 0; first < directions.length; first += pages[pages.length - 1].length) {
    pages.push(pageFrom(first, directions, steps));
  }
  return pages;
}

/** The map gets the room that the two columns of the list leave. */
export function mapHeight(directions: Direction[]): number {
  const wrapped = directions.filter(({ text, notice }) => notice && text.length > WRAP_CHARACTERS);
  const rows = Math.ceil(directions.length / 2);
  return PAGE_HEIGHT - rows * LINE_HEIGHT - Math.min(wrapped.length, rows) * WRAP_HEIGHT;
}

/** As many lines as leave the map readable: fewer lines give it more room and a larger scale. */
function pageFrom(first: number, directions: Direction[], steps: Step[]): Direction[] {
  const take = (count: number): Direction[] => {
    let end = first + count;
    // A refill or the arrival stays with the drive that leads to it.
    while (directions[end]?.stepCount === 0) end++;
    return directions.slice(first, end);
  };
  let count = MOST_LINES;
  while (count > FEWEST_LINES && crowdedTurns(take(count), steps) > MOST_CROWDED_TURNS) count -= 4;
  return take(count);
}

function crowdedTurns(directions: Direction[], steps: Step[]): number {
  const box = boxOfSteps(directions.flatMap((direction) => stepsOf(direction, steps)));
  const frame = new MapFrame(box, MAP_WIDTH, mapHeight(directions));
  const turns = directions.map(({ location }) => frame.point(location));
  const isCrowded = (turn: Point): boolean =>
    turns.filter((other) => other !== turn && distance(turn, other) < CROWD_DISTANCE).length >= 2;
  return turns.filter(isCrowded).length;
}
