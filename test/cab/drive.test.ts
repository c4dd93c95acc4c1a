import { Random } from '../../src/common/random.js';
import { courseOf, type Course } from '../../src/exports/guidance.js';
import { distanceM } from '../../src/streets/geometry/geodesy.js';
import type { Position } from '../../src/streets/network.js';
import { simulateTrace } from '../../src/streets/traces/simulate-trace.js';
import { Drive } from '../../web/cab/drive.js';
import { Prompts } from '../../web/cab/prompts.js';
import { at, gridParts, plan, town, type Point } from '../planning/town.js';

const WORDING = { language: 'en', units: 'metric' } as const;

/** A course through these points. A step serves unless its index is in `deadheads`. */
function courseThrough(points: Point[], deadheads: number[] = []): Course {
  const steps = points.slice(1).map((to, step) => ({
    arc: 2 * step,
    name: null,
    coordinates: [at(...points[step]), at(...to)],
    serves: !deadheads.includes(step),
    refills: false,
    due: step,
  }));
  const cues = steps.map(({ serves }, step) => ({
    step,
    type: 'turn' as const,
    modifier: null,
    text: `Turn ${step}`,
    action: serves ? ('service' as const) : ('deadhead' as const),
    change: null,
    notices: [],
  }));
  return { steps, cues };
}

function fixesThrough(points: Point[], startS = 0, working = true) {
  const steps = [{ coordinates: points.map((point) => at(...point)), working }];
  const simulation = { random: new Random(1), everyS: 1, noiseM: 3, startMs: 1000 * startS };
  return [...simulateTrace(steps, simulation)];
}

function driveThrough(drive: Drive, points: Point[], startS = 0) {
  for (const fix of fixesThrough(points, startS)) drive.move(fix);
  return drive;
}

/** Along a road, with a cul-de-sac of 80 m on the way. */
const CUL_DE_SAC = courseThrough([
  [0, 0],
  [200, 0],
  [200, 80],
  [200, 0],
  [500, 0],
]);

describe('following a tour', () => {
  it.each([1, 2, 5])(
    'keeps its place through crossings, cul-de-sacs and second passes, with a fix every %d s',
    async (everyS) => {
      const { points, streets } = gridParts(3, 3, 90);
      const network = town({ ...points, X: [-45, 90], Y: [90, 330], Z: [250, 0] }, [
        ...streets,
        'D-X',
        'H-Y',
        'C-Z',
      ]);
      const planned = await plan(network, [
        { service: 'both-sides' },
        { ids: ['DE', 'EF'], passes: 2 },
      ]);
      const course = courseOf(planned, planned.tours[0], WORDING);
      for (let seed = 0; seed < 10; seed++) {
        const drive = new Drive(course);
        const trace = (steps: { coordinates: Position[] }[], noiseM: number) => [
          ...simulateTrace(steps, { random: new Random(seed), everyS, noiseM }),
        ];
        // The same seed drives the same speeds, so a straight copy of the tour tells how far the truck is.
        const ends = drive.track.startsM.map((startM) => at(startM, 0));
        const truth = trace(
          course.steps.map((_, step) => ({ coordinates: ends.slice(step, step + 2) })),
          0,
        );
        let worstM = 0;
        for (const [index, fix] of trace(course.steps, 6).entries()) {
          const trueM = distanceM(ends[0], truth[index].position);
          drive.move(fix);
          expect(drive.status).not.toBe('off');
          worstM = Math.max(worstM, Math.abs(drive.alongM - trueM));
        }
        // Where a truck turns round, its place shows only once it has come some way back.
        expect(worstM).toBeLessThan(60 + 15 * everyS);
        expect(drive.track.lengthM - drive.alongM).toBeLessThan(30 + 15 * everyS);
      }
    },
  );

  it('notices a cul-de-sac that is left out, though the truck is on a later part of its tour', () => {
    const drive = driveThrough(new Drive(CUL_DE_SAC), [
      [0, 0],
      [400, 0],
    ]);
    expect([drive.status, drive.working]).toEqual(['off', false]);
    expect(drive.detourRequest).toMatchObject({ doneSteps: 1, arc: undefined });

    expect(drive.carryOnFromHere(0)).toBe(true);
    expect([drive.status, drive.track.stepAt(drive.alongM)]).toEqual(['on', 3]);
  });

  it('takes the tour up again where the truck comes back to it', () => {
    const drive = driveThrough(new Drive(CUL_DE_SAC), [
      [0, 0],
      [300, 0],
      [200, 0],
      [200, 70],
    ]);
    expect([drive.status, drive.track.stepAt(drive.alongM), drive.working]).toEqual([
      'on',
      1,
      true,
    ]);
  });

  it('leaves out a blocked street with no server, and never says to turn into it', () => {
    const course = structuredClone(CUL_DE_SAC);
    course.steps[2].arc = course.steps[1].arc + 1;
    const drive = driveThrough(new Drive(course), [
      [0, 0],
      [150, 0],
    ]);
    drive.block(drive.skippable.next!);
    const prompts = new Prompts({ ...WORDING, drivingSide: 'right', work: 'plow' } as any);
    expect(prompts.headline(drive)).toBe('Street blocked');
    expect(drive.detourRequest).toMatchObject({ doneSteps: 0, arc: 0, blocked: [1] });

    driveThrough(
      drive,
      [
        [150, 0],
        [300, 0],
      ],
      20,
    );
    expect([drive.status, drive.track.stepAt(drive.alongM)]).toEqual(['on', 3]);
    expect(drive.detourRequest).toBeUndefined();
  });

  it('shrugs off a lone fix far away, and finds the truck after a silence', () => {
    const drive = driveThrough(new Drive(CUL_DE_SAC), [
      [0, 0],
      [100, 0],
    ]);
    drive.move({ timeMs: 13_000, position: at(400, 0) });
    expect([drive.status, drive.track.stepAt(drive.alongM)]).toEqual(['on', 0]);
    driveThrough(
      drive,
      [
        [350, 0],
        [400, 0],
      ],
      120,
    );
    expect([drive.status, drive.track.stepAt(drive.alongM)]).toEqual(['on', 3]);
  });

  it('catches up with a re-plan, but not past work that the truck drove idle', () => {
    const way: Point[] = [
      [0, 0],
      [200, 0],
      [200, 80],
      [200, 0],
      [300, 0],
    ];
    const [worked, idle] = [true, false].map((working) => {
      const drive = new Drive(CUL_DE_SAC);
      drive.replay(fixesThrough(way, 0, working));
      return [drive.status, drive.track.stepAt(drive.alongM)];
    });
    expect([worked, idle]).toEqual([
      ['on', 3],
      ['off', 0],
    ]);
  });

  it('says each maneuver from afar and again near it, in the words of the work', () => {
    const course = courseThrough(
      [
        [0, 0],
        [400, 0],
        [400, 200],
      ],
      [0],
    );
    Object.assign(course.cues[1], { text: 'Tournez à gauche', change: 'start' });
    const prompts = new Prompts({ language: 'fr', units: 'metric', work: 'salt' } as any);
    const drive = new Drive(course);
    const said = fixesThrough([
      [0, 0],
      [400, 0],
    ]).flatMap((fix) => {
      drive.move(fix);
      return prompts.due(drive.next!) ?? [];
    });
    expect(said).toEqual([
      'Turn 0',
      expect.stringMatching(/^Dans 2[45]0 mètres.: Tournez à gauche$/),
      'Tournez à gauche. Épandeur en marche',
    ]);
  });
});
