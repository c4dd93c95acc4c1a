import {
  assertNotEmpty,
  layersOfSelectors,
  resolveRules,
  rulesSchema,
} from '../../src/planning/index.js';
import { at, box, grid, line, refusal, town } from './town.js';

const street = town({ A: [0, 0], B: [100, 0], C: [200, 0], D: [300, 0], E: [400, 0] }, [
  ['A-B', { sourceId: '007', attributes: { Class: ' Main ', Plow: 1 }, lanesForward: 2 }],
  ['B-C', { sourceId: '7', attributes: { Class: 'MAIN', Plow: '1.0' } }],
  ['C>D', { sourceId: '12345678901234567891', attributes: { Class: 'lane', Plow: '01' } }],
  ['D-E', { sourceId: 'x', attributes: { Class: 'motorway' }, serviceable: false }],
]);

const resolve = (rules, network = street, layers = {}) =>
  resolveRules(network, rulesSchema.parse(rules), layers);
const ids = (...args: Parameters<typeof resolve>) =>
  resolve(...args).requirements.map((r) => r.segmentId);
const codes = (...args: Parameters<typeof resolve>) => resolve(...args).warnings.map((w) => w.code);
const names = (rules, network) =>
  ids(rules, network)
    .map((id) => network.segments[id].sourceId)
    .sort();

describe('rules', () => {
  it('lets the last matching rule decide', () => {
    const set = resolve([
      { priority: 2 },
      { where: { Class: 'main' }, service: 'both-sides', passes: 2 },
      { ids: [7], service: 'none' },
    ]);
    expect(set.requirements).toEqual([
      { segmentId: 0, service: 'both-sides', passes: 2, priority: null },
      { segmentId: 2, service: 'once', passes: 1, priority: 2 },
    ]);
    expect(set).toMatchObject({ lengthM: 200, serviceM: 500, warnings: [] });
  });

  it('counts every lane', () => {
    expect(resolve([{ service: 'each-lane' }]).serviceM).toBe(600);
  });

  it('needs all selectors of a rule to match', () => {
    expect(ids([{ where: { Class: 'main' }, within: box(100, -9, 400, 9) }])).toEqual([1]);
  });

  it('requires a motorway only where a rule names it', () => {
    expect(ids([{}])).toEqual([0, 1, 2]);
    expect(ids([{ within: box(0, -9, 400, 9) }])).toEqual([0, 1, 2]);
    expect(ids([{ where: { Class: 'motorway' } }])).toEqual([3]);
    expect(ids([{ ids: ['x'] }, { within: box(0, -9, 400, 9), service: 'none' }])).toEqual([]);
  });

  it('says why a set is empty', () => {
    expect(() => assertNotEmpty(resolve([]))).toThrow(refusal('empty_required_set'));
    expect(() => assertNotEmpty(resolve([{ where: { Class: 'alley' } }]))).toThrow(
      /empty.*"alley".*"main"/,
    );
  });

  it('refuses unknown keys', () => {
    expect(rulesSchema.safeParse([{ sevice: 'once' }]).success).toBe(false);
  });
});

describe('where and ids', () => {
  it.each([
    [{ Plow: 1 }, [0, 1]],
    [{ Plow: '1.00' }, [0, 1]],
    [{ Plow: '01' }, [2]],
    [{ Plow: null }, [3]],
    [{ class: ['Main', 'LANE '] }, [0, 1, 2]],
  ])('compares %j loosely', (where, expected) => {
    expect(ids([{ where }])).toEqual(expected);
  });

  it('treats all kinds of space alike', () => {
    const court = town({ A: [0, 0], B: [100, 0] }, [
      ['A-B', { attributes: { name: 'Fox  Court' } }],
    ]);
    expect(ids([{ where: { name: 'Fox\u00a0Court' } }], court)).toEqual([0]);
  });

  it('matches a duplicate that was merged into a segment', () => {
    const merged = town({ A: [0, 0], B: [100, 0] }, [
      ['A-B', { merged: [{ sourceId: 'twin', attributes: { Route: 4 } }] }],
    ]);
    expect(ids([{ ids: ['twin'], where: { Route: 4 } }], merged)).toEqual([0]);
  });

  it('keeps leading zeros and every digit of ids', () => {
    expect(ids([{ ids: [7] }])).toEqual([1]);
    expect(ids([{ ids: ['007'] }])).toEqual([0]);
    expect(ids([{ ids: ['12345678901234567892'] }])).toEqual([]);
    expect(resolve([{ ids: ['07', 'x'] }]).warnings[0].message).toMatch(/"07".*leading zeros/);
  });

  it.each(['Klass', 'constructor'])('lists the real attributes in place of %s', (name) => {
    expect(() => resolve([{ where: { [name]: 1 } }])).toThrow(
      refusal('unknown_attribute', /"Class", "Plow"/),
    );
  });

  it('reports each thing that matches nothing', () => {
    expect(codes([{ where: { Class: ['main', 'alley'] } }])).toEqual(['value_matches_nothing']);
    expect(codes([{ ids: ['x', 'y'] }])).toEqual(['id_matches_nothing']);
    expect(codes([{ at: [at(50, 5), at(50, 500)] }])).toEqual(['position_matches_nothing']);
    expect(codes([{}, { within: box(0, 50, 9, 60) }])).toEqual(['rule_matches_nothing']);
  });
});

describe('within', () => {
  const blocks = grid(3, 3);

  it('gives a street on a border to exactly one zone', () => {
    const zones = [box(-9, -9, 100, 100), box(100, -9, 209, 100), box(-9, 100, 209, 209)];
    expect(zones.flatMap((within) => ids([{ within }], blocks)).sort((a, b) => a - b)).toEqual(
      ids([{}], blocks),
    );
  });

  it('respects holes, and overlapping polygons add up', () => {
    const ring = {
      type: 'Polygon',
      coordinates: [...box(-9, -9, 209, 209).coordinates, ...box(9, 9, 191, 191).coordinates],
    };
    expect(ids([{ within: ring }], blocks)).toHaveLength(8);
    expect(ids([{ within: [ring, box(-20, -20, 220, 220)] }], blocks)).toHaveLength(12);
  });

  it('refuses points, projected coordinates and broken GeoJSON', () => {
    expect(() => resolve([{ within: { type: 'Point', coordinates: at(0, 0) } }])).toThrow(
      /needs polygons.*only points/,
    );
    const projected = {
      type: 'Polygon',
      coordinates: [
        [
          [5e5, 4e6],
          [6e5, 4e6],
          [6e5, 5e6],
        ],
      ],
    };
    expect(() => resolve([{ within: projected }])).toThrow(refusal('invalid_geometry', /WGS84/));
    expect(() => resolve([{ within: { type: 'Polygon' } }])).toThrow(refusal('invalid_geometry'));
  });
});

describe('along', () => {
  it('follows a loosely drawn line, without the cross streets or the street beyond its end', () => {
    expect(names([{ along: line([-4, 7], [104, 6], [107, 115]) }], grid(3, 3))).toEqual([
      'AB',
      'BE',
    ]);
  });

  const divided = town(
    { A: [0, 0], B: [200, 0], C: [200, 14], D: [0, 14], E: [0, -12], F: [200, -12] },
    ['A>B', 'C>D', 'E-F'],
  );

  it('takes both carriageways for a line down the median, and no frontage road', () => {
    expect(names([{ along: line([0, 6], [200, 6]) }], divided)).toEqual(['AB', 'CD']);
    expect(names([{ along: line([0, 0], [200, 0]) }], divided)).toEqual(['AB']);
  });

  it('reports lines that follow no street', () => {
    const along = [line([0, 0], [200, 0]), line([0, 300], [200, 300]), line([0, 0], [900, 0])];
    expect(codes([{ along }], divided)).toEqual(['line_matches_nothing', 'line_matches_in_part']);
  });
});

describe('layers', () => {
  const layers = {
    zones: {
      features: [
        { geometry: box(0, -9, 100, 9), properties: { Zone: 'A' } },
        { geometry: box(100, -9, 200, 9), properties: { Zone: 'B' } },
      ],
    },
    table: {
      features: [
        { geometry: null, properties: { Street: '007', Day: 'Mon' } },
        { geometry: null, properties: { Street: '7', Day: 'Tue' } },
        { geometry: null, properties: { Street: '', Day: 'Tue' } },
      ],
    },
  };

  it('filters zones and id lists by their own attributes', () => {
    expect(ids([{ within: { layer: 'zones', where: { zone: 'b' } } }], street, layers)).toEqual([
      1,
    ]);
    const rules = [{ ids: { layer: 'table', column: 'Street', where: { Day: 'Tue' } } }];
    expect(ids(rules, street, layers)).toEqual([1]);
    expect(codes(rules, street, layers)).toEqual(['rows_without_id']);
    expect(layersOfSelectors(rules)).toEqual(['table']);
  });

  it('says what is missing', () => {
    expect(() => resolve([{ ids: { layer: 'table' } }], street, layers)).toThrow(
      refusal('id_column_needed', /"Street"/),
    );
    expect(() => resolve([{ within: { layer: 'table' } }], street, layers)).toThrow(
      refusal('wrong_geometry'),
    );
    expect(() => resolve([{ within: { layer: 'toString' } }], street, layers)).toThrow(
      refusal('unknown_layer'),
    );
    expect(codes([{ within: { layer: 'zones', where: { Zone: 'C' } } }], street, layers)).toEqual([
      'value_matches_nothing',
      'rule_matches_nothing',
    ]);
  });
});
