import { middleOf } from '../../src/streets/geometry/lines.js';
import { Random } from '../../src/common/random.js';
import { coverPasses, servicesOf } from '../../src/planning/coverage/coverage.js';
import {
  replanRequestFrom,
  shiftStartOf,
  truckStatuses,
} from '../../src/planning/coverage/dispatch.js';
import { requiredPasses } from '../../src/planning/coverage/required-passes.js';
import { tourProgress } from '../../src/planning/coverage/tour-progress.js';
import { arcOf, junctionsOf } from '../../src/planning/geometry/junctions.js';
import { planTours } from '../../src/planning/index.js';
import { matchTrace } from '../../src/planning/match/match-trace.js';
import type { StreetNetwork } from '../../src/streets/network.js';
import { simulateTrace } from '../../src/streets/traces/simulate-trace.js';
import { at, grid, gridParts, job, town, type Point } from './town.js';

async function coverer(network: StreetNetwork, rules: object[] = [{ service: 'both-sides' }]) {
  const [, requiredSet, options] = job(network, rules);
  const plan = await planTours(network, requiredSet, options, { threads: 1 });
  const passes = requiredPasses({ network, requiredSet, options, layers: {} }, plan);
  const cover = (fixes: any[]) => coverPasses(passes, servicesOf(network, fixes));
  /** The junctions of each pass that is served, in the direction driven. */
  const served = (fixes: any[]) =>
    cover(fixes)
      .filter(({ service }) => service)
      .map(({ segment: { sourceId }, service }) =>
        service!.arc % 2 ? sourceId![1] + sourceId![0] : sourceId,
      )
      .sort()
      .join(' ');
  return { plan, cover, served };
}

/** A fix at each of these places, `everyS` apart. */
const fixesAt = (everyS: number, ...points: [...Point, boolean?][]) =>
  points.map(([east, north, working], index) => ({
    vehicle: 'Truck 1',
    timeMs: 1000 * everyS * index,
    position: at(east, north),
    working,
  }));

/** Every 25 m along straight lines between the corners. */
function along(...corners: Point[]): Point[] {
  const points = corners.slice(1).flatMap(([east, north], index) => {
    const [fromEast, fromNorth] = corners[index];
    const count = Math.hypot(east - fromEast, north - fromNorth) / 25;
    return Array.from({ length: count }, (_, step): Point => [
      fromEast + ((east - fromEast) * step) / count,
      fromNorth + ((north - fromNorth) * step) / count,
    ]);
  });
  return [...points, corners.at(-1)!];
}

describe('coverage', () => {
  it('finds a tour in noisy fixes that come twice, out of order and far off', async () => {
    const { plan, cover } = await coverer(grid(5, 5));
    const random = new Random(2);
    const steps = plan.tours[0].steps.map(({ coordinates }) => ({ coordinates, working: true }));
    const fixes = [...simulateTrace(steps, { random, everyS: 5 })].map((fix, index) => ({
      ...fix,
      vehicle: 'Truck 1',
      position: index % 40 === 20 ? at(400 * random.next(), 3000) : fix.position,
    }));
    const passes = cover(random.shuffle([...fixes, ...fixes.slice(0, 50)]));
    expect(passes).toHaveLength(80);
    expect(passes.filter(({ service }) => service).length).toBeGreaterThan(77);
    expect(passes).toEqual(cover(fixes));
  });

  it('goes by direction, and needs the whole street', async () => {
    const { served } = await coverer(grid(3, 3));
    expect(served(fixesAt(4, ...along([200, 0], [0, 0], [0, 50])))).toBe('BA CB');
  });

  it('claims nothing for a truck that stands, or turns round in mid-street', async () => {
    const { served } = await coverer(town({ A: [0, 0], B: [100, 0], C: [500, 0] }, ['A-B', 'B-C']));
    const steps = [{ coordinates: [at(100, 0), at(101, 0)], working: true }];
    const standing = Array.from({ length: 200 }, (_, index) => ({
      ...[...simulateTrace(steps, { random: new Random(index), everyS: 0.05 })][0],
      vehicle: 'Truck 1',
      timeMs: 5000 * index,
    }));
    expect(served(standing)).toBe('');
    expect(served(fixesAt(4, ...along([0, 0], [300, 0], [0, 0])))).toBe('AB BA');
  });

  it('fills a gap with one way across, and leaves one with two ways or a long silence undone', async () => {
    const { served } = await coverer(grid(4, 3));
    expect(served(fixesAt(30, [0, 0], [300, 0]))).toBe('AB BC CD');
    expect(served(fixesAt(30, [0, 0], [200, 100]))).toBe('');
    expect(served(fixesAt(600, [0, 0], [300, 0]))).toBe('');
  });

  it('leaves a gap undone in which there was time for a detour', async () => {
    const { served } = await coverer(grid(6, 2));
    const fixes = fixesAt(4, ...along([0, 0], [200, 0]), ...along([300, 0], [500, 0]));
    for (const fix of fixes.slice(9)) fix.timeMs += 45_000;
    expect(served(fixes)).not.toContain('CD');
    expect(served(fixes)).toMatch(/AB BC.*EF/);
  });

  it('claims few streets that were not driven, from a fix a minute among short blocks', async () => {
    const network = grid(25, 25);
    const junctions = junctionsOf(network);
    const random = new Random(3);
    let [claimed, right] = [0, 0];
    for (let walk = 0; walk < 6; walk++) {
      const arcs = [1100 + 2 * walk];
      while (arcs.length < 150) {
        const exits = [...junctions.exits(junctions.head(arcs.at(-1)!))];
        const onward = exits.filter((arc) => arc >> 1 !== arcs.at(-1)! >> 1);
        const straight = onward.filter(
          (arc) => Math.abs(junctions.turnDeg(arcs.at(-1)!, arc)) < 30,
        );
        arcs.push(random.shuffle([...onward, ...straight, ...straight])[0]);
      }
      const steps = arcs.map((arc) => ({ coordinates: junctions.line(arc) }));
      const { drives } = matchTrace(network, [...simulateTrace(steps, { random, everyS: 60 })]);
      const served = drives.filter((drive) => drive.served);
      claimed += served.length;
      right += served.filter(({ arc }) => arcs.includes(arc)).length;
    }
    expect(claimed).toBeGreaterThan(120);
    expect(right / claimed).toBeGreaterThan(0.93);
  });

  it('takes the blade as a state or as events', async () => {
    const { served } = await coverer(grid(4, 2));
    const points = along([0, 0], [300, 0]);
    const withState = (stateAt: (east: number) => boolean | undefined) =>
      served(fixesAt(4, ...points.map(([east, north]) => [east, north, stateAt(east)] as any)));
    expect(withState((east) => east >= 100 && east <= 200)).toBe('BC');
    expect(withState((east) => ({ 100: true, 200: false })[east])).toBe('BC');
    expect(withState((east) => ({ 175: true })[east])).toBe('CD');
    expect(withState(() => false)).toBe('');
  });

  it('needs a drive for each curb of a one-way street, and tells the last service', async () => {
    const { points } = gridParts(2, 2);
    const { cover } = await coverer(town(points, ['A>B', 'B>D', 'D>C', 'C>A']));
    const round = along([0, 0], [100, 0], [100, 100], [0, 100], [0, 0]).slice(1);
    const roundsOfBD = (rounds: number) =>
      cover(fixesAt(4, [0, 0], ...Array(rounds).fill(round).flat()))
        .filter(({ segment }) => segment.sourceId === 'BD')
        .map(({ service }) => service && Math.ceil(service.timeMs / 64_000));
    expect([1, 2, 3].map(roundsOfBD)).toEqual([
      [1, null],
      [1, 2],
      [2, 3],
    ]);
  });
});

describe('progress along a tour', () => {
  it('follows the order, through a wrong turn and a skipped part', async () => {
    const { steps } = (await coverer(grid(4, 4))).plan.tours[0];
    const arcs = steps.map(({ segmentId, reversed }) => arcOf(segmentId, reversed));
    const progress = (driven: number[], step: number) =>
      tourProgress(steps, driven, steps[step].coordinates[0]);
    expect(progress(arcs.slice(0, 10), 10)).toMatchObject({
      doneSteps: 10,
      doneM: 1000,
      offRoute: false,
    });
    expect(progress([...arcs.slice(0, 10), arcs[30]], 10).doneSteps).toBe(10);
    expect(progress([...arcs.slice(0, 10), ...arcs.slice(25, 32)], 32).doneSteps).toBe(32);
    expect(tourProgress(steps, arcs.slice(0, 10), at(900, 900)).offRoute).toBe(true);
  });
});

describe('dispatch', () => {
  it('starts the clock anew when a plan is used for a later storm', async () => {
    const { plan } = await coverer(grid(3, 3));
    const startAt = '2027-01-05T06:00:00Z';
    expect(shiftStartOf({ startAt }, plan, '2027-01-05T06:01:00Z')).toBe(Date.parse(startAt));
    expect(shiftStartOf({ startAt }, plan, '2027-01-19T06:00:00Z')).toBeUndefined();
  });

  it('re-plans from the step that the last fix lies on, though the drives before it are not matched', async () => {
    const network = grid(4, 4);
    const { plan } = await coverer(network);
    const [{ vehicle, steps }] = plan.tours;
    const position = middleOf(steps[2].coordinates).position;
    const sighting = { vehicle, timeMs: 1, position, working: null, arcs: [], firstDriveMs: null };
    const { trucks } = replanRequestFrom(network, [], truckStatuses(plan, [sighting]), {});
    expect(trucks).toEqual([{ tour: 1, doneSteps: 2, elapsedS: 0 }]);
  });

  it('re-plans from a last fix off the tour, but not from one far from all streets', async () => {
    const network = grid(3, 3);
    const { plan } = await coverer(network);
    const startOf = (position: any) => {
      const { vehicle } = plan.tours[0];
      const sighting = {
        vehicle,
        timeMs: 1,
        position,
        working: null,
        arcs: [],
        firstDriveMs: null,
      };
      return replanRequestFrom(network, [], truckStatuses(plan, [sighting]), {}).trucks![0]
        .position;
    };
    expect([at(260, 260), at(5000, 0)].map(startOf)).toEqual([at(260, 260), undefined]);
  });
});
