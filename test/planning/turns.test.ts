import { at, grid, gridParts, path, plan, reasons, refusal, town } from './town.js';

const deadEndsOnly = { turns: { uTurns: 'dead-ends' } };
const distance = { objective: 'distance' };

describe('U-turns', () => {
  it('makes exactly the one in the cul-de-sac of a grid', async () => {
    const { points, streets } = gridParts(3, 3);
    const result = await plan(town({ ...points, X: [300, 100] }, [...streets, 'F-X']), [{}], {
      ...deadEndsOnly,
      ...distance,
    });
    expect(path(result)).toContain('FXF');
    expect(result.summary).toMatchObject({ uTurns: 1, unserved: [] });
  });

  it('makes no other when they cost a fortune', async () => {
    const { points, streets } = gridParts(3, 3);
    const { summary } = await plan(town({ ...points, X: [300, 100] }, [...streets, 'F-X']), [{}], {
      turns: { uTurnS: 1e9 },
    });
    expect(summary.uTurns).toBe(1);
  });

  it('makes none where two lines merely join', async () => {
    const road = town({ A: [0, 0], B: [100, 0], C: [200, 0] }, ['A-B', 'B-C']);
    expect(path(await plan(road, [{ ids: ['AB'] }], distance))).toBe('ABCBA');
  });

  it('turns round where a public road ends in a private one', async () => {
    const road = town({ A: [0, 0], B: [100, 0], C: [200, 0] }, [
      'A-B',
      ['B-C', { private: true, serviceable: false }],
    ]);
    expect(path(await plan(road, [{}], deadEndsOnly))).toBe('ABA');
  });

  it('turns round before a one-way street that has no way back', async () => {
    const road = town({ A: [0, 0], B: [100, 0], C: [200, 0] }, ['A-B', 'B>C']);
    expect(path(await plan(road, [{}], deadEndsOnly))).toBe('ABA');
  });

  it('turns round where a street goes on as a one-way only for its other curb', async () => {
    const block = town({ A: [0, 0], B: [100, 0], C: [100, 100] }, ['A-B', 'B>C', 'C>A']);
    expect(path(await plan(block, [{ ids: ['AB'] }], distance))).toBe('ABCA');
    const bothSides = [{ ids: ['AB'], service: 'both-sides' }];
    expect(path(await plan(block, bothSides, distance))).toBe('ABA');
    expect(reasons(await plan(block, bothSides, deadEndsOnly))).toEqual({ AB: 'turn_rules' });
  });

  it('counts the hairpin between merging carriageways as one', async () => {
    const divided = town({ A: [0, 0], B: [200, 0], C: [260, 0] }, [
      [
        'A>B',
        {
          via: [
            [30, -6],
            [170, -6],
          ],
        },
      ],
      [
        'B>A',
        {
          via: [
            [170, 6],
            [30, 6],
          ],
        },
      ],
      'B-C',
    ]);
    const rules = [{ ids: ['AB', 'BA'] }];
    const free = await plan(divided, rules);
    expect([path(free), free.summary.uTurns, free.summary.leftTurns]).toEqual(['ABA', 1, 0]);
    expect(path(await plan(divided, rules, deadEndsOnly))).toBe('ABCBA');
  });

  it('goes round a block by default rather than turn in a junction', async () => {
    expect(path(await plan(grid(3, 3), [{ ids: ['AB'] }]))).toBe('ADEBA');
  });
});

describe('turn costs', () => {
  it('makes no more left turns when they cost more', async () => {
    const summaries = [];
    for (const leftS of [0, 15, 60, 600])
      summaries.push(
        (await plan(grid(3, 3), [{}], { turns: { leftS }, maxIterations: undefined })).summary,
      );
    expect(summaries.every((summary) => summary.optimal)).toBe(true);
    const counts = summaries.map((summary) => summary.leftTurns);
    expect(counts).toEqual(counts.toSorted((a, b) => b - a));
    expect(counts[3]).toBeLessThan(counts[0]);
  });

  it('mirrors the defaults where traffic drives on the left', async () => {
    const block = [{ ids: ['AB', 'BE', 'DE', 'AD'] }];
    expect((await plan(grid(3, 3), block)).summary).toMatchObject({ leftTurns: 0, rightTurns: 3 });
    expect((await plan(grid(3, 3), block, { drivingSide: 'left' })).summary).toMatchObject({
      leftTurns: 3,
      rightTurns: 0,
    });
  });

  it('sees no turn in a bend', async () => {
    expect((await plan(grid(2, 2))).summary).toMatchObject({
      leftTurns: 0,
      rightTurns: 0,
      durationS: 72,
    });
  });
});

describe('restrictions', () => {
  //  D E F
  //  A B C   Only A to B is required, and the tour ends at a given junction.
  const drive = async (restrictions: string[], end: number[], options = {}) =>
    path(
      await plan(grid(3, 2, restrictions), [{ ids: ['AB'], service: 'right' }], {
        ...distance,
        end,
        ...deadEndsOnly,
        ...options,
      }),
    );

  it('obeys no and only via a node, whatever the objective', async () => {
    expect(await drive([], at(100, 100))).toBe('ABE');
    expect(await drive(['no ABE'], at(100, 100))).toBe('ABCFE');
    expect(await drive(['only ABC'], at(100, 100))).toBe('ABCFE');
  });

  it('obeys them via a way, and leaves the way open to others', async () => {
    expect(await drive([], at(0, 100))).toBe('ABED');
    expect(await drive(['no ABED'], at(100, 100))).toBe('ABE');
    expect(await drive(['no ABED'], at(0, 100))).toBe('ABCFED');
    expect(await drive(['only ABEF'], at(0, 100))).toMatch(/^ABEFCB.D$/);
  });

  it('serves a street inside a restriction', async () => {
    const result = await plan(
      grid(3, 2, ['only ABEF']),
      [{ ids: ['AB', 'BE'], service: 'right' }],
      { ...distance, end: 'anywhere' },
    );
    expect(path(result)).toBe('ABE');
  });

  it("obeys the planner's bans, by id or by position", async () => {
    for (const ban of [
      { from: 'AB', to: 'BE' },
      { from: at(50, 0), via: at(100, 0), to: at(100, 50) },
    ])
      expect(await drive([], at(100, 100), { turns: { uTurns: 'dead-ends', banned: [ban] } })).toBe(
        'ABCFE',
      );
  });

  it.each([
    [{ from: 'AB', to: 'EF' }, /do not meet/],
    [{ from: 'AB', to: 'ZZ' }, /"ZZ"/],
    [{ from: 'AB', to: 'BE', via: at(0, 0) }, /100 m/],
  ])('refuses the ban %j', async (ban, message) => {
    await expect(plan(grid(3, 2), [{}], { turns: { banned: [ban] } })).rejects.toEqual(
      refusal('unknown_turn', message),
    );
  });

  it('judges reach with them', async () => {
    const { points, streets } = gridParts(2, 2);
    const network = town({ ...points, X: [200, 0] }, [...streets, 'B-X'], ['no ABX', 'no DBX']);
    expect(reasons(await plan(network))).toEqual({ BX: 'turn_rules' });
  });
});
