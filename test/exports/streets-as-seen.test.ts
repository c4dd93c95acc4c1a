import {
  directionsOf,
  instructionsOf,
  sentenceOf,
} from '../../src/exports/directions/directions.js';
import { LANGUAGES } from '../../src/exports/export-options.js';
import type { Step } from '../../src/planning/plan.js';
import { drive, ENGLISH, type Spot } from './drive.js';
import { randomTour, SEEDS } from './random-tour.js';

type Move = Parameters<typeof drive>[1];

/** North along Oak Road, right into Main Street, east to the junction at 0, 0, and then the moves. */
const fromMainStreet = (...moves: Move[]): Step[] =>
  drive([-200, -100], { to: [-200, 0], name: 'Oak Road' }, { to: [0, 0], exits: [0] }, ...moves);

/** The lines after the turn into Main Street, up to the arrival. */
const said = (...moves: Move[]) =>
  directionsOf(fromMainStreet(...moves), ENGLISH)
    .slice(2, -1)
    .map(sentenceOf);

const side = (name: string | undefined, bearingDeg = 0) => [{ bearingDeg, enterable: true, name }];
const DEADHEAD = { action: 'deadhead' } as const;

describe('the place of a change of work or a U-turn', () => {
  it.each<[Partial<Step>, string]>([
    [{ branches: side('Ash Lane'), houseNumbers: [12, 30] }, 'At Ash Lane'],
    [{ branches: side(undefined), houseNumbers: [12, 30] }, 'Near number 12'],
    [{ branches: side(undefined) }, '200 m past Oak Road'],
    [{ branches: side('Main Street') }, '200 m past Oak Road'],
  ])('at %j is "%s"', (junction, place) => {
    expect(said({ to: [100, 0], ...DEADHEAD, ...junction })).toEqual([
      `${place}, continue on Main Street. Stop service`,
    ]);
    expect(said({ to: [-200, 0], ...junction })).toEqual([
      `${place}, make a U-turn on Main Street`,
    ]);
  });
});

describe('a cul-de-sac', () => {
  const name = 'Fox Court';
  const into: Move = { to: [0, -100], name, exits: [90], houseNumbers: [2, 18] };
  const bulb: Spot[] = [
    [-15, -115],
    [0, -130],
    [15, -115],
  ];
  const circle: Move = { to: [0, -100], via: bulb, name, exits: [135] };
  const back: Move = { to: [0, 0], name };
  const onward: Move = { to: [300, 0], exits: [270] };
  const WHOLE = 'Turn right onto Fox Court, to the end and back, then turn right onto Main Street';

  it('is one line, with or without a turning circle', () => {
    expect(said(into, back, onward)).toEqual([WHOLE]);
    expect(said(into, circle, { ...back, exits: [225] }, onward)).toEqual([WHOLE]);
  });

  it('is spoken turn by turn', () => {
    const steps = fromMainStreet(into, circle, { ...back, exits: [225] }, onward);
    const spoken = instructionsOf(steps, ENGLISH).slice(2, -1);
    expect(spoken.map(({ seq, text }) => [seq, text])).toEqual([
      [3, 'Turn right onto Fox Court'],
      [4, 'Near number 18, go round the turning circle'],
      [6, 'Turn right onto Main Street'],
    ]);
    expect(directionsOf(steps, ENGLISH)[2].parts).toEqual(spoken);
  });

  it('says where the work changes in it', () => {
    expect(said(into, { ...back, ...DEADHEAD }, onward)).toEqual([
      'Turn right onto Fox Court, to the end (near number 18) and back. Stop service at the end',
      'Turn right onto Main Street. Start service',
    ]);
    expect(said(into, circle, { ...back, ...DEADHEAD })).toEqual([
      'Turn right onto Fox Court, to the end (near number 18) and back. Stop service on the way back',
    ]);
  });

  it('is no loop to turn round in, when the truck goes back the way it came', () => {
    const straightOn = { ...circle, exits: [] };
    expect(said(into, straightOn, back, { to: [-200, 0], exits: [90] })).toEqual([
      'Turn right onto Fox Court, to the end and back, then turn left onto Main Street',
    ]);
  });

  it('says which way to go round a large loop', () => {
    const via = bulb.map(([east, north]): Spot => [5 * east, 5 * (north + 100) - 100]);
    expect(said(into, { ...circle, via }, { ...back, exits: [225] })).toEqual([
      'Turn right onto Fox Court, turn right round the loop (near number 18) and back',
    ]);
    expect(said(into, { ...circle, via, name: 'Den Circle' }, { ...back, exits: [225] })).toEqual([
      'Turn right onto Fox Court, turn right onto Den Circle round the loop and back',
    ]);
  });

  it.each([
    [
      'fr',
      'Tournez à droite sur Fox Court, allez au bout et revenez, puis tournez à droite sur Main Street',
    ],
    [
      'de',
      'Rechts abbiegen auf Fox Court, bis zum Ende und zurück, dann rechts abbiegen auf Main Street',
    ],
    [
      'es',
      'Gire a la derecha por Fox Court, vaya hasta el final y vuelva, luego gire a la derecha por Main Street',
    ],
  ] as const)('is worded in %s', (language, text) => {
    expect(directionsOf(fromMainStreet(into, back, onward), { ...ENGLISH, language })[2].text).toBe(
      text,
    );
  });
});

describe('a crescent', () => {
  const via: Spot[] = [
    [0, -80],
    [100, -80],
  ];
  const crescent: Move = { to: [100, 0], via, name: 'Bay Crescent', exits: [90] };
  const WHOLE = 'Turn right onto Bay Crescent, then turn right onto Main Street';

  it('is one line', () => {
    expect(said(crescent, { to: [900, 0], exits: [270] })).toEqual([WHOLE]);
    expect(said(crescent, { to: [200, 0], exits: [270], ...DEADHEAD })).toEqual([
      `${WHOLE}. Stop service on reaching Main Street`,
    ]);
  });

  it('does not hide a long drive without service', () => {
    expect(said(crescent, { to: [900, 0], exits: [270], ...DEADHEAD })).toEqual([
      'Turn right onto Bay Crescent',
      'Turn right onto Main Street. Stop service',
    ]);
  });
});

describe('a link of 5 m', () => {
  const link: Move = { to: [0, 5], name: null, exits: [180] };
  const onward: Move = { to: [100, 5], exits: [0] };

  it('is passed in silence, served or not', () => {
    expect(said(link, onward)).toEqual([]);
    expect(said({ ...link, ...DEADHEAD }, onward)).toEqual([]);
  });

  it('makes one turn of two', () => {
    expect(said(link, { to: [0, 100], name: 'Ash Lane' })).toEqual(['Turn left onto Ash Lane']);
  });

  it('is served to its end', () => {
    const stop = directionsOf(fromMainStreet(link, { ...onward, ...DEADHEAD }), ENGLISH)[2];
    expect(stop).toMatchObject({ change: 'stop', seq: 4 });
  });

  it('is announced where it is the only work', () => {
    const steps = drive([-100, 0], { to: [0, 0], ...DEADHEAD }, link, { ...onward, ...DEADHEAD });
    expect(instructionsOf(steps, ENGLISH).map(({ change }) => change)).toEqual([
      null,
      'start',
      'stop',
      null,
    ]);
  });
});

describe('on random tours', () => {
  const tours = SEEDS.map((seed) => randomTour(seed));

  it('a driver who follows the notices serves every step that is to be served', () => {
    for (const steps of tours) {
      const serving: boolean[] = [];
      let isServing = false;
      for (const { change, stepCount } of directionsOf(steps, ENGLISH).flatMap(
        (line) => line.parts ?? line,
      )) {
        if (change) isServing = change !== 'stop';
        serving.push(...Array(stepCount).fill(isServing));
      }
      const wrong = steps.filter(({ action, roundabout }, at) =>
        action === 'service' ? !serving[at] : serving[at] && !roundabout,
      );
      expect(wrong).toEqual([]);
    }
  });

  it.each(LANGUAGES)('every line has its words in %s', (language) => {
    const lines = tours.flatMap((steps) => directionsOf(steps, { ...ENGLISH, language }));
    const faulty = lines.map(sentenceOf).filter((text) => /undefined|null|NaN|^\p{Ll}/u.test(text));
    expect(faulty).toEqual([]);
  });
});
