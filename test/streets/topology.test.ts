import { Random } from '../../src/common/random.js';
import { codes, expectSoundNetwork, line, nodedGrid, streets } from './support.js';

async function build(features, options?) {
  const result = await streets(features, options);
  expectSoundNetwork(result.network);
  return { ...result.report, list: result.network.segments, issues: result.issues.features };
}
const main = line('0,0 200,0');

describe('what must stay as drawn', () => {
  test('a crescent keeps both of its streets', async () => {
    const { list } = await build([main, line('0,0 100,30 200,0')]);
    expect(list.map((s) => [s.from, s.to, s.coordinates.length])).toEqual([
      [0, 1, 2],
      [0, 1, 3],
    ]);
  });

  test('a cul-de-sac bulb drawn as a ring is a loop', async () => {
    const { list } = await build([main, line('200,0 210,10 220,0 210,-10 200,0')]);
    expect(list[1]).toMatchObject({ from: 1, to: 1 });
  });

  test('a stub and a chain of tiny lines are no gaps', async () => {
    const tiny = ['200,0 200,1', '0,0 -0.6,0', '-0.6,0 -1.2,0', '-1.2,0 -1.8,0'].map((p) =>
      line(p),
    );
    expect(await build([main, ...tiny])).toMatchObject({ segments: 5, junctions: 6, issues: [] });
  });
});

describe('repairs', () => {
  test.each([
    ['on the line', '100,100 100,0'],
    ['short of it', '100,100 100,1.5'],
    ['past it', '100,100 100,-1.5'],
  ])('a street that ends %s makes a T-junction', async (_, points) => {
    expect(await build([main, line(points)])).toMatchObject({
      segments: 3,
      lengthM: 300,
      reachableShare: 1,
      issues: [{ properties: { kind: 't_junction' } }],
    });
  });

  test('ends on either side of a street make one junction', async () => {
    const report = await build([main, line('100,100 100,1.5'), line('100,-100 100,-1.5')]);
    expect(report).toMatchObject({ segments: 4, junctions: 5 });
  });

  test('a gap closes within snapM only', async () => {
    const features = [main, line('203,0 300,0')];
    expect(codes(await build(features))).toContain('island');
    expect(await build(features, { snapM: 4 })).toMatchObject({
      junctions: 3,
      repairs: { gap_closed: 1 },
    });
  });

  test.each([
    ['B', 'B', 'both'],
    ['FT', 'TF', 'forward'],
    ['FT', 'FT', 'both'],
    ['B', 'FT', 'backward'],
  ])('%s and a reversed %s copy merge into %s', async (first, second, direction) => {
    const report = await build([
      line('0,0 200,0', { id: 'a', oneway: first }),
      line('200,0 90,0.3 0,0', { id: 'b', oneway: second }),
    ]);
    expect(report.list).toMatchObject([{ sourceId: 'a', direction, merged: [{ sourceId: 'b' }] }]);
    expect(report.skipped).toEqual([{ reason: 'duplicate', features: 1, lengthM: 200 }]);
    expect(codes(report).includes('oneway_conflict')).toBe(first === 'B' && second === 'FT');
  });

  test('lines that overlap in part are merged there', async () => {
    expect(await build([main, line('150,0 300,0')])).toMatchObject({ segments: 3, lengthM: 300 });
  });

  test('a jittered, shuffled and partly doubled grid comes back whole', async () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = new Random(seed);
      const grid = nodedGrid(4);
      for (const position of grid.flatMap(({ geometry }) => geometry.coordinates))
        for (const axis of [0, 1]) position[axis] += (random.next() - 0.5) * 1e-5;
      const report = await build(random.shuffle([...grid, random.pick(grid)]));
      expect(report).toMatchObject({ segments: 24, junctions: 16, reachableShare: 1 });
    }
  });

  test('any scribble gives a sound network that accounts for its length', async () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const step = random.pick([0.3, 1, 20]);
      const point = () => `${step * random.below(9)},${step * random.below(9)}`;
      const scribble = () => line(Array.from({ length: 2 + random.below(3) }, point).join(' '));
      const features = [line('500,0 600,0'), ...Array.from({ length: 8 }, scribble)];
      const report = await build(features);
      expect(report.list.every(({ lengthM }) => lengthM > 0)).toBe(true);
      if (step < 20) continue;
      let drawnM = 0;
      for (const feature of features) {
        const path = feature.geometry.coordinates;
        for (let at = 1; at < path.length; at++)
          drawnM +=
            111_000 * Math.hypot(path[at][0] - path[at - 1][0], path[at][1] - path[at - 1][1]);
      }
      expect(Math.abs((report.lengthM + report.skippedLengthM) / drawnM - 1)).toBeLessThan(0.02);
    }
  });
});

describe('crossings', () => {
  const hash = ['0,50 150,50', '0,100 150,100', '50,0 50,150', '100,0 100,150'].map((p) => line(p));

  test('in a file that was never noded, they are junctions', async () => {
    expect(await build(hash)).toMatchObject({ segments: 12, crossings: 'join', reachableShare: 1 });
    expect(await build(hash, { crossings: 'separate' })).toMatchObject({ segments: 4 });
  });

  test('in a noded file, they are bridges', async () => {
    const features = [...nodedGrid(3), line('0,0 200,100')];
    expect(await build(features)).toMatchObject({ segments: 13, crossings: 'separate' });
    expect(await build(features, { crossings: 'join' })).toMatchObject({ segments: 15 });
  });

  test('a shared vertex is a junction, unless the file splits its lines everywhere else', async () => {
    const cross = [line('0,0 50,50 100,100'), line('0,100 50,50 100,0')];
    expect(await build(cross)).toMatchObject({ junctions: 5 });
    expect(await build([...nodedGrid(9), ...cross])).toMatchObject({ junctions: 83 });
  });

  test.each([{ layer: 1 }, { bridge: 'yes' }, { road_class: 'Freeway' }])(
    '%j stays apart',
    async (tags) => {
      expect(await build([main, line('100,-50 100,50', tags)])).toMatchObject({ segments: 2 });
    },
  );

  test('a noded bridge is told apart by the levels of its ends, whatever the ground is', async () => {
    const levels = (F_ELEV, T_ELEV) => ({ F_ELEV, T_ELEV });
    const { list } = await build([
      line('0,0 100,0', levels(8, 8)),
      line('100,0 200,0', levels(8, 8)),
      line('100,-50 100,0', levels(8, 1)),
      line('100,0 100,50', levels(1, 8)),
    ]);
    expect([list[0].to, list[2].to]).toEqual([list[1].from, list[3].from]);
    expect(list[0].to).not.toBe(list[2].to);
  });

  test('a bridge meets its approaches, but not a street that ends beneath it', async () => {
    const bridge = line('200,0 300,0', { layer: 1 });
    const { list } = await build([main, bridge, line('300,0 400,0'), line('250,50 250,0')]);
    expect(list.map(({ from, to }) => [from, to])).toEqual([
      [0, 1],
      [1, 2],
      [2, 3],
      [4, 5],
    ]);
  });
});

test('one-way traps and islands are reported with their lines', async () => {
  const { issues, reachableShare } = await build([
    main,
    line('200,0 300,0', { id: 'spur', oneway: 'FT' }),
    line('0,50 100,50', { id: 'isle' }),
  ]);
  expect(reachableShare).toBe(0.5);
  expect(issues.map(({ properties }) => properties)).toEqual([
    {
      kind: 'one_way_trap',
      message: '1 segment with a way in but no way out.',
      sourceId: 'spur',
      lengthM: 100,
    },
    { kind: 'island', message: expect.any(String), sourceId: 'isle', lengthM: 100 },
  ]);
});
