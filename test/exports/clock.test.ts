import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { Random } from '../../src/common/random.js';
import { LANGUAGES } from '../../src/exports/export-options.js';
import { plan as planFile } from '../../src/index.js';
import type { Plan, Step, Summary } from '../../src/planning/plan.js';
import { clockAfterS, stepStartsS } from '../../src/planning/tours/sums.js';
import { drive, exported, exportedJson, planOf, sum, twoTours } from './drive.js';
import { randomTour, SEEDS } from './random-tour.js';

const START = { startAt: '2027-01-05T06:00:00-08:00' };

function timed(steps: Step[], summary: Partial<Summary> = START): Plan {
  const plan = planOf([steps]);
  Object.assign(plan.summary, summary);
  Object.assign(plan.summary.tours[0], {
    leavesS: steps[0].waitS ?? 0,
    finishedS: clockAfterS(steps),
  });
  return plan;
}

/** Each step takes a minute. It leaves at 06:12, waits for 08:00, and takes a break at 08:01. */
const morning = () =>
  drive(
    [0, 0],
    { to: [600, 0], waitS: 720, window: { fromS: 0, toS: 3600 } },
    {
      to: [600, 600],
      name: 'Elm Avenue',
      exits: [90],
      waitS: 6420,
      window: { fromS: 7200, toS: 14400 },
    },
    { to: [600, 1200], name: 'Elm Avenue', waitS: 1800, breakS: 1800, lanes: 3 },
    { to: [600, 1800], name: 'Elm Avenue', waitS: 60, stop: { kind: 'refill', durationS: 600 } },
  );

const linesOf = (plan: Plan, language = 'en') =>
  exportedJson(plan, { format: 'directions', language }).tours[0].directions;
const sentencesOf = (plan: Plan, language?: string): string[] =>
  linesOf(plan, language).map(({ text, notice }) => [text, notice].filter(Boolean).join('. '));
const stepsOf = (plan: Plan) => exportedJson(plan, {}).features.map((each) => each.properties);

describe('the clock in tables and tracks', () => {
  it('starts a step after its wait', () => {
    expect(stepsOf(timed(morning()))).toMatchObject([
      { startS: 720, waitS: 720, startAt: '2027-01-05T06:12:00-08:00' },
      { startS: 7200, waitS: 6420, startAt: '2027-01-05T08:00:00-08:00' },
      { startS: 9060, breakS: 1800, lanes: 3 },
      { startS: 9180, stopS: 600 },
    ]);
  });

  it('is right when the clocks go forward', () => {
    const night = { startAt: '2027-03-14T00:00:00-08:00', timeZone: 'America/Los_Angeles' };
    expect(stepsOf(timed(morning(), night))[1].startAt).toBe('2027-03-14T03:00:00-07:00');
    expect(sentencesOf(timed(morning(), night))[1]).toMatch(/^Wait until 03:00/);
  });

  it('goes on from the time of a re-plan', () => {
    const plan = timed(drive([0, 0], { to: [600, 0] }));
    plan.tours[0].elapsedS = 19 * 3600;
    expect(stepsOf(plan)[0].startAt).toBe('2027-01-06T01:00:00-08:00');
    expect(sentencesOf(plan)[0]).toMatch(/^Leave at 01:00/);
    expect(exported(plan, { format: 'sheet' }).toString()).toContain('<time>01:01</time>');
  });

  it('adds columns only to a plan that needs them', () => {
    const rowsOf = (plan: Plan): any[] =>
      parse(exported(plan, { format: 'csv' }), { bom: true, columns: true });
    expect(Object.keys(rowsOf(twoTours())[0]).at(-1)).toBe('toLat');
    expect(rowsOf(timed(morning()))[1]).toMatchObject({
      waitS: '6420',
      startAt: '2027-01-05T08:00:00-08:00',
      instruction: expect.stringMatching(/^Wait until 08:00.*Turn left onto Elm Avenue/),
    });
    const tableOf = (plan: Plan) =>
      Buffer.from(unzipSync(exported(plan, { format: 'shapefile' }))['tours.dbf']).toString();
    expect(tableOf(twoTours())).not.toMatch(/waitS|startAt/);
    expect(tableOf(timed(morning()))).toMatch(/waitS.*2027-01-05T08:00:00-08:00 *6420\.00/s);
  });

  it.each([false, true])('gives times to GPX and KML, with legs=%s', (legs) => {
    const gpx = exported(timed(morning()), { format: 'gpx', legs }).toString();
    expect(gpx.match(/(?<=T)\d\d:\d\d(?=:00.000Z)/g)!.join(' ')).toBe(
      '14:12 14:13 16:00 16:01 16:31 16:32 16:33 16:34',
    );
    expect(gpx).toContain('<name>Truck 1 wait until 08:00</name>');
    expect(exported(timed(morning()), { format: 'kml', legs }).toString()).toContain(
      '<begin>2027-01-05T06:12:00-08:00</begin>',
    );
  });
});

describe('the clock in directions', () => {
  it('tells when to leave, wait and rest, the hours, and the lanes', () => {
    expect(sentencesOf(timed(morning(), { ...START, work: 'sweep' }))).toMatchInlineSnapshot(`
     [
       "Leave at 06:12, then head east on Main Street, 600 m from Elm Avenue. Done by 07:00. Start service",
       "Wait until 08:00, at Elm Avenue. Stop service",
       "Turn left onto Elm Avenue. Not before 08:00, done by 10:00. Start service",
       "Take your break (30 min) and wait until 08:31, 600 m from Main Street. Stop service",
       "600 m past Main Street, continue on Elm Avenue. No set hours. Start service. 3 trucks abreast",
       "Wait until 08:33, then continue on Elm Avenue. Single file",
       "Empty the hopper (10 min), 1.8 km from Main Street. Stop service",
       "End of the tour, 1.8 km from Main Street",
     ]
    `);
  });

  it('tells lengths of time where the job has no start', () => {
    const steps = drive(
      [0, 0],
      { to: [600, 0], waitS: 3600, window: { fromS: 0, toS: 14400 } },
      { to: [1200, 0], waitS: 1800, breakS: 1800, action: 'deadhead' },
    );
    expect(sentencesOf(timed(steps, {})).slice(0, 2)).toEqual([
      'Leave 1 h 00 min after the start, then head east on Main Street. Done within 4 h 00 min of the start. Start service',
      'Take your break (30 min). Stop service',
    ]);
  });

  it.each(LANGUAGES)('has them on the sheet in %s', (language) => {
    const plan = timed(morning(), { ...START, work: 'sweep' });
    const sheet = exported(plan, { format: 'sheet', language }).toString();
    expect(sheet).toContain('06:12–08:44');
    expect(sheet).toMatch(/<header>.{0,80}, 06:12<\/p>/);
    expect(sheet).toMatch(/08:00, [^<]+ 10:00/);
    expect(sheet).toMatch(/hopper|cuve|Kehrgut|tolva/);
    expect(sheet).not.toMatch(/undefined|Refill|Recharge|Nachladen|Recarga/);
  });

  it('hides no wait and no change of hours, and keeps the sums of OSRM', () => {
    for (const seed of SEEDS) {
      const random = new Random(seed);
      const steps = randomTour(seed);
      for (const step of steps) {
        if (random.below(6) === 0) step.waitS = random.pick([30, 900]);
        if (step.action === 'service')
          step.window = { fromS: random.pick([60, 60, 60, 600]), toS: 80_000 };
      }
      const plan = timed(steps);
      const startsS = stepStartsS(steps);
      let told: Step['window'];
      let covered = 0;
      for (const line of linesOf(plan).filter(({ stepCount }) => stepCount > 0)) {
        const driven = steps.slice(covered, covered + line.stepCount);
        expect(line.startS).toBeCloseTo(startsS[covered], 1);
        expect(driven.slice(1).filter(({ waitS }) => waitS)).toEqual([]);
        if (line.notice?.startsWith('Not before')) told = line.window;
        for (const { window } of driven) if (window) expect(window).toEqual(told);
        covered += line.stepCount;
      }
      expect(covered).toBe(steps.length);

      const [route] = exportedJson(plan, { format: 'osrm', legs: seed % 2 === 0 }).routes;
      const durationOf = (parts: { duration: number }[]) =>
        sum(parts.map(({ duration }) => duration));
      expect(route.duration).toBeCloseTo(clockAfterS(steps) - startsS[0], 1);
      expect(durationOf(route.legs)).toBeCloseTo(route.duration, 1);
      for (const leg of route.legs) expect(durationOf(leg.steps)).toBeCloseTo(leg.duration, 1);
    }
  });

  it('takes the hours and the kind of work from a real plan', async () => {
    const plan = await planFile('examples/sample-town.geojson', {
      rules: [{ times: [{ from: '08:00', to: '18:00' }] }],
      job: {
        ...START,
        work: 'sweep',
        maxIterations: 20,
        fleet: [{ shiftS: 43_200, capacity: 1000, usePerKm: 1 }],
      },
    });
    const sentences = sentencesOf(plan).join('\n');
    expect(sentences).toMatch(/^Leave at 0(7:5\d|8:00)/);
    expect(sentences).toContain('Not before 08:00, done by 18:00');
    expect(sentences).toContain('Empty the hopper');
  });
});
