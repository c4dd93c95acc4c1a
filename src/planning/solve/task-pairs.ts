import Flatbush from 'flatbush';
import { groupBy } from '../../common/group-by.js';
import { Random } from '../../common/random.js';
import type { TaskPair } from '../../solver/fleet/fleet-problem.js';
import { offsetM } from '../../streets/geometry/geodesy.js';
import { middleOf } from '../../streets/geometry/lines.js';
import type { Measure } from '../job/measures.js';
import type { Task } from '../job/tasks.js';

/** In times the cost of serving it: leaving a street half done, and sharing it between trucks. */
const HALF_DONE_PRICE = 9;
const SHARED_STREET_PRICE = 60;
/** The same for leaving all of a street's neighbourhood for later, and to another truck. */
const NEIGHBOURHOOD_PRICE = 13;
const SHARED_NEIGHBOURHOOD_PRICE = 10;
const NEIGHBOURHOOD_M = 400;
/** A few random neighbours stand for all. */
const NEIGHBOURS_PAIRED = 4;

/** The tasks that a driver would do together: those of one street, and of one neighbourhood, priority and window. */
export function taskPairsOf(tasks: Task[], measure: Measure): TaskPair[] {
  const costs = tasks.map(({ segment }) => measure.service(segment));
  const groups = groupBy(tasks.keys(), (at) => groupOf(tasks[at]));
  return [
    ...streetPairs(tasks, costs),
    ...[...groups.values()].flatMap((alike) => neighbourPairs(tasks, alike, costs)),
  ];
}

function groupOf({ priority, windows }: Task): string {
  return windows ? JSON.stringify([priority, windows]) : String(priority);
}

/** The tasks of a segment follow each other in the list. */
function streetPairs(tasks: Task[], costs: number[]): TaskPair[] {
  return tasks.flatMap((task, first) => {
    const next = tasks.at(first + 1);
    const seconds = [
      ...(task.passes > 1 ? [first] : []),
      ...(next?.segment === task.segment && groupOf(next) === groupOf(task) ? [first + 1] : []),
    ];
    const [pausePrice, sharedPrice] = [
      HALF_DONE_PRICE * costs[first],
      SHARED_STREET_PRICE * costs[first],
    ];
    return seconds.map((second) => ({ first, second, pausePrice, sharedPrice }));
  });
}

function neighbourPairs(tasks: Task[], alike: number[], costs: number[]): TaskPair[] {
  const middles = alike.map((task) => middleOf(tasks[task].segment.coordinates).position);
  const points = middles.map((middle) => offsetM(middles[0], middle));
  const index = new Flatbush(points.length);
  for (const [east, north] of points) index.add(east, north);
  index.finish();
  const random = new Random(1);
  return alike.flatMap((first, at) => {
    const [east, north] = points[at];
    const isNeighbour = (other: number): boolean =>
      (points[other][0] - east) ** 2 + (points[other][1] - north) ** 2 <= NEIGHBOURHOOD_M ** 2 &&
      tasks[alike[other]].segment !== tasks[first].segment;
    const near = index.search(
      east - NEIGHBOURHOOD_M,
      north - NEIGHBOURHOOD_M,
      east + NEIGHBOURHOOD_M,
      north + NEIGHBOURHOOD_M,
      isNeighbour,
    );
    const paired = random.shuffle(near).slice(0, NEIGHBOURS_PAIRED);
    const share = costs[first] / paired.length;
    return paired.map((other) => ({
      first,
      second: alike[other],
      pausePrice: NEIGHBOURHOOD_PRICE * share,
      sharedPrice: SHARED_NEIGHBOURHOOD_PRICE * share,
    }));
  });
}
