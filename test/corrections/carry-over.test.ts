import { at, line, streets } from '../streets/support.js';
import { correct, kinds, oneWays, statuses } from './support.js';

const road = (id, points, name = 'Main Street') => line(points, { id, name });
const FAR = road('z', '0,500 100,500', 'Far Road');
const EASTWARD = { ids: ['a'], set: { direction: 'forward' } };

/** Makes corrections on one file, and applies them to its next version. */
async function carry(first, given, next) {
  const { corrections } = correct(await streets([...first, FAR]), given);
  return correct(await streets([...next, FAR]), corrections);
}

describe('a one-way', () => {
  const first = [road('a', '0,0 100,0'), road('b', '100,0 108,0'), road('c', '0,12 100,12')];

  test.each([
    ['the same file', first, ['0,0 > 100,0']],
    ['a line redrawn the other way round', [road('a', '100,0 50,2 0,0')], ['0,0 > 100,0']],
    [
      'ids swapped with the other carriageway',
      [road('c', '0,0 100,0'), road('a', '0,12 100,12')],
      ['0,0 > 100,0'],
    ],
    [
      'a renumbered file, split and in part reversed',
      [road(1, '0,0 40,0'), road(2, '100,0 40,0'), road(3, '100,0 108,0')],
      ['0,0 > 40,0', '40,0 > 100,0'],
    ],
    [
      'a file shifted towards the other carriageway',
      [road('a', '0,-8 100,-8'), road('c', '0,4 100,4')],
      ['0,-8 > 100,-8'],
    ],
  ])('keeps its street and its way in %s', async (_, next, expected) => {
    const corrected = await carry(first, [EASTWARD], next);
    expect([oneWays(corrected), statuses(corrected)]).toEqual([expected, ['applied']]);
  });

  test.each([
    ['its id names a street elsewhere', [road('a', '0,200 100,200')]],
    ['its id names the next street', [road('a', '0,12 100,12', 'Back Lane')]],
    ['its id names a cross street', [road('a', '50,-10 50,10')]],
    ['only the other carriageway is left', [road('c', '0,12 100,12')]],
    ['it has become part of a longer segment', [road('a', '0,0 300,0')]],
  ])('is reported, and not applied, when %s', async (_, next) => {
    const corrected = await carry(first, [EASTWARD], next);
    expect([oneWays(corrected), statuses(corrected)]).toEqual([[], ['unfit']]);
    expect(corrected.report.warnings.map(({ message }) => message)).toContain(
      'Correction 1 was not applied. The network no longer has "Main Street" (id "a") as it was drawn.',
    );
    expect(kinds(corrected)).toContain('correction_unfit');
  });

  test('is applied to what is left of it, and says so', async () => {
    const corrected = await carry(first, [EASTWARD], [road('a', '0,0 50,0')]);
    expect([oneWays(corrected), statuses(corrected)]).toEqual([['0,0 > 50,0'], ['partial']]);
  });

  test('does not spread to an extension, and says so', async () => {
    const next = [road('a', '0,0 100,0'), road('a', '200,0 100,0'), road('s', '100,0 100,50')];
    const corrected = await carry(first, [EASTWARD], next);
    expect(oneWays(corrected)).toEqual(['0,0 > 100,0']);
    expect(corrected.results[0].message).toMatch(/1 new segment/);
  });

  test('chosen by attribute follows a reversed line too', async () => {
    const given = [{ where: { name: 'Main Street' }, set: { direction: 'backward' } }];
    const corrected = await carry([road('a', '0,0 100,0')], given, [road('x', '100,0 0,0')]);
    expect(oneWays(corrected)).toEqual(['100,0 > 0,0']);
  });

  test('returns with its street', async () => {
    const { corrections } = await carry(first, [EASTWARD], []);
    expect(oneWays(correct(await streets(first), corrections))).toEqual(['0,0 > 100,0']);
  });
});

test('a street with sharp bends is found after a new survey', async () => {
  const [first, next] = ['0,0 40,0 40,40 0,40', '3,43 43,43 43,3 3,3'].map((p) => [road('a', p)]);
  expect(oneWays(await carry(first, [EASTWARD], next))).toEqual(['3,3 > 3,43']);
});

test('a correction by attribute also takes new streets', async () => {
  const given = [{ where: { name: 'Main Street' }, set: { maxWidthM: 2 } }];
  const next = [road('a', '0,0 100,0'), road('b', '100,0 200,0')];
  const { network } = await carry([next[0]], given, next);
  expect(network.segments.map(({ maxWidthM }) => maxWidthM)).toEqual([2, 2, undefined]);
});

test('an id that never matched goes on being reported', async () => {
  const file = [road('a', '0,0 100,0')];
  const { results } = await carry(file, [{ ...EASTWARD, ids: ['a', 'typo'] }], file);
  expect(results).toMatchObject([{ status: 'partial', message: expect.stringMatching(/typo/) }]);
});

test('a position does not pass to the next street when its own is gone', async () => {
  const [own, next] = [road('a', '0,0 100,0'), road('b', '0,20 100,20', 'Back Lane')];
  const given = [{ turnAt: at(50, 0) }, { at: [at(20, 0)], remove: true }];
  const corrected = await carry([own, next], given, [next]);
  expect([statuses(corrected), corrected.report.segments]).toEqual([['unfit', 'unfit'], 2]);
});

test('a link gives way once the file has the street', async () => {
  const file = [road('a', '0,0 100,0'), road('b', '0,80 100,80')];
  const given = [{ link: [at(100, 0), at(100, 80)] }];
  const corrected = await carry(file, given, [...file, road('c', '100,80 100,0')]);
  expect([statuses(corrected), corrected.report.segments]).toEqual([['unfit'], 4]);
});
