import { likeliestBeatColumn } from '../../web/lib/beats.js';
import { CronExpressionParser } from 'cron-parser';
import { Random } from '../../src/common/random.js';
import { formatDuration, formatGap, formatLength } from '../../web/lib/format.js';
import { nearestPoint } from '../../src/streets/geometry/lines.js';
import { sameJson } from '../../web/lib/json.js';
import { timeOfDay } from '../../web/lib/local-time.js';
import { Query } from '../../web/lib/query.js';
import { turnBetween, withoutStreet, withStreet } from '../../web/lib/rules.js';
import { StreetIndex } from '../../web/lib/street-index.js';
import { toStretches, trailAt } from '../../web/lib/timeline.js';
import { describeCron, fromCron, toCron, WEEK } from '../../web/lib/weekly-time.js';
import { inPlannersWords } from '../../web/lib/wording.js';
import { signal } from '@preact/signals';

function street(segmentId, from, to, coordinates, direction = 'both', name = null): any {
  return {
    type: 'Feature',
    geometry: { type: 'LineString', coordinates },
    properties: { segmentId, from, to, direction, name },
  };
}

describe('figures', () => {
  test.each([
    [999.6, 'metric', '1.0 km'],
    [42, 'metric', '42 m'],
    [2_567_300, 'metric', '2,567 km'],
    [1609.344, 'us', '1.0 mi'],
    [30.48, 'us', '100 ft'],
  ] as const)('%d m in %s units is %s', (lengthM, units, text) => {
    expect(formatLength(lengthM, units)).toBe(text);
  });

  test('durations carry over when they are rounded', () => {
    expect([59.6, 3599, 7500].map(formatDuration)).toEqual(['1 min', '1 h', '2 h 5 min']);
  });

  test('a gap is never shown smaller than it is', () => {
    expect([0.000001, 0.0101, 0.02, 0].map(formatGap)).toEqual(['0.01%', '1.1%', '2.0%', '0.00%']);
  });

  test('setups are the same whatever the order of their keys', () => {
    expect(sameJson({ a: 1, b: [{ c: 2, d: undefined }] }, { b: [{ c: 2 }], a: 1 })).toBe(true);
    expect(sameJson([1, 2], [2, 1])).toBe(false);
  });
});

describe('weekly times', () => {
  test('every set of days becomes a cron expression that fires on just those days', () => {
    for (let bits = 1; bits < 128; bits++) {
      const weekly = { time: '03:05', days: WEEK.filter((day) => bits & (1 << day)) };
      const slots = CronExpressionParser.parse(toCron(weekly), { tz: 'UTC' }).take(7);
      expect(new Set(slots.map((slot) => slot.getDay()))).toEqual(new Set(weekly.days));
      expect(slots[0].toISOString()).toContain('T03:05:00');
      expect(fromCron(toCron(weekly))).toEqual(weekly);
    }
  });

  test('expressions are put in words only where the words say the same', () => {
    expect(
      ['0 3 * * *', '30 22 * * 1-5', '0 4 * * 6,7', '0 3 1 * *', '*/5 3 * * *'].map(describeCron),
    ).toEqual([
      'Every day at 03:00',
      'Weekdays at 22:30',
      'Sat, Sun at 04:00',
      'Cron “0 3 1 * *”',
      'Cron “*/5 3 * * *”',
    ]);
  });
});

describe('clicking streets', () => {
  const west = street(
    0,
    0,
    1,
    [
      [9, 45],
      [9.002, 45],
    ],
    'both',
    'Via Cantù',
  );
  const east = street(
    1,
    1,
    2,
    [
      [9.002, 45],
      [9.004, 45],
    ],
    'forward',
    'Corso Como',
  );
  const north = street(
    2,
    1,
    3,
    [
      [9.002, 45],
      [9.002, 45.002],
    ],
    'backward',
  );
  const index = new StreetIndex([west, east, north]);

  test('the nearest street is the one that brute force finds', () => {
    const random = new Random(1);
    const place = (): [number, number] => [9 + random.next() / 100, 60 + random.next() / 100];
    const streets = Array.from({ length: 40 }, (_, id) =>
      street(id, 0, 0, [place(), place(), place()]),
    );
    const many = new StreetIndex(streets);
    for (let round = 0; round < 300; round++) {
      const point = place();
      const distances = streets.map(
        ({ geometry }) => nearestPoint(geometry.coordinates, point).distanceM,
      );
      const least = Math.min(...distances);
      expect(many.nearest(point, 20)).toBe(
        least < 20 ? streets[distances.indexOf(least)] : undefined,
      );
    }
  });

  test('a name is found without its accents or case', () => {
    expect(index.searchNames(' CANTU')).toEqual(['Via Cantù']);
  });

  test('a click outranks later rules, and a second click takes it back', () => {
    const zone = { where: { district: 'A' } };
    const rules = withStreet([...withStreet([], west, false), zone], east, false);
    expect(rules).toEqual([
      zone,
      {
        service: 'none',
        at: [
          [9.001, 45],
          [9.003, 45],
        ],
      },
    ]);
    expect(withoutStreet(withoutStreet(rules, west, index)!, east, index)).toEqual([zone]);
    expect(withoutStreet(rules, north, index)).toBeUndefined();
  });

  test('only a turn that can be driven can be banned', () => {
    expect(turnBetween(north, east, [9, 45])).toEqual({
      from: [9.002, 45.001],
      via: [9.002, 45],
      to: [9.003, 45],
    });
    expect(turnBetween(west, north, [9, 45])).toBeUndefined();
    expect(turnBetween(east, west, [9, 45])).toBeUndefined();
    expect(turnBetween(west, west, [9.0001, 45])?.via).toEqual([9, 45]);
  });
});

describe('playback', () => {
  const drive = (tour, count) =>
    Array.from({ length: count }, (_, at) => ({
      tour,
      segmentId: at,
      serving: at % 50 < 40,
      coordinates: [
        [at, 0],
        [at + 1, 0],
      ] as [number, number][],
      startS: at * 20,
      endS: at * 20 + 10,
    }));

  test('a city is drawn with fewer lines, which cover each step once under its own action', () => {
    const tours = [drive(1, 20_000), drive(2, 10_000)];
    const stretches = toStretches(tours);
    expect(stretches.length).toBeLessThanOrEqual(6000);
    const covered = stretches.flatMap(({ properties: { tour, serving }, geometry }) =>
      geometry.coordinates.slice(0, -1).map(([at]) => `${tour} ${at} ${serving}`),
    );
    const driven = tours
      .flat()
      .map(({ tour, coordinates, serving }) => `${tour} ${coordinates[0][0]} ${serving}`);
    expect(covered.sort()).toEqual(driven.sort());
    const ends = stretches.map(({ properties }) => properties.endS);
    expect(ends).toEqual(ends.toSorted((one, other) => one - other));
  });

  test('a truck moves along its street, waits through a stop and stays at its end', () => {
    const positions = [0, 25, 35, 9999].map((timeS) => trailAt(drive(1, 3), timeS, 1).at(-1));
    expect(positions).toEqual([
      [0, 0],
      [1.5, 0],
      [2, 0],
      [3, 0],
    ]);
  });
});

describe('a query', () => {
  const tick = () => new Promise((resolve) => setTimeout(resolve));

  test('never shows the answer to an older key', async () => {
    const key = signal('old');
    const answer = {};
    const query = new Query(
      () => key.value,
      (name) => new Promise((resolve) => (answer[name] = resolve)),
    );
    await tick();
    key.value = 'new';
    await tick();
    answer['new']('new answer');
    answer['old']('old answer');
    await tick();
    expect(query.data.value).toBe('new answer');
  });

  test('keeps its answer when a reload fails, but not when a new key does', async () => {
    const key = signal(1);
    let fails = false;
    const load = (value) => (fails ? Promise.reject(new Error('down')) : Promise.resolve(value));
    const query = new Query(() => key.value, load, { debounceMs: 1 });
    await query.reload();
    fails = true;
    await query.reload();
    expect([query.data.value, query.error.value?.message]).toEqual([1, 'down']);
    key.value = 2;
    await query.reload();
    expect([query.data.value, query.error.value?.message]).toEqual([undefined, 'down']);
  });
});

test('times of day follow the start past midnight and a change of the clocks', () => {
  const startAt = '2027-03-13T22:00:00-06:00';
  expect(timeOfDay(startAt, undefined, 40 * 60)).toBe('22:40');
  expect(timeOfDay(startAt, undefined, 5 * 3600)).toBe('03:00 +1');
  expect(timeOfDay(startAt, 'America/Chicago', 5 * 3600)).toBe('04:00 +1');
});

test('messages lose their option names, but not the names that the user gave', () => {
  expect(
    inPlannersWords('To find the fewest trucks, give "shiftS" a shiftS to finish within.'),
  ).toBe('To find the fewest trucks, give "shiftS" a shift to finish within.');
  expect(inPlannersWords('The capacity of fleet entry 2 needs a usePerKm.')).toBe(
    'The full load of truck type 2 needs a use per distance.',
  );
});

test.each([
  ['read as km/h; set speedUnit if that is wrong.', /choose the unit under/],
  ['if the file has one, set fields.oneway.', /choose the field under/],
  ['say what they mean in onewayValues, or set fields.oneway.', /mean under .* another field/],
  ['a larger snapM may join those.', /Join gaps/],
])('the advice "%s" names a control', (message, words) => {
  expect(inPlannersWords(message)).toMatch(words);
});

test('the beats of a file are not named after its measurements', () => {
  const columnOf = (row: Record<string, string | number>) =>
    likeliestBeatColumn(
      Object.entries(row).map(([name, value]) => ({
        name,
        filled: 1,
        values: [{ value, count: 1 }],
        complete: true,
      })),
      'OBJECTID',
    );
  expect(columnOf({ OBJECTID: 1, AREA_HA: 13.7, EDITOR: 'jb', PLOW_ROUTE: 4 })).toBe('PLOW_ROUTE');
  expect(columnOf({ OBJECTID: 1, AREA_HA: 13.7, BEZIRK: 'Nord' })).toBe('BEZIRK');
  expect(columnOf({ OBJECTID: 1 })).toBe('OBJECTID');
});
