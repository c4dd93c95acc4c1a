import { withField, withRows } from './rows.js';
import { codes, line, streets } from './support.js';

/** For each row: "s" is served by default, "p" private, "m" only driven, and "-" left out. */
async function outcomes(rows, options?) {
  const { network } = await withRows(
    rows.map((row, id) => ({ id, ...row })),
    options,
  );
  return rows
    .map((_, id) => network.segments.find(({ sourceId }) => sourceId === String(id)))
    .map((segment) => (!segment ? '-' : segment.private ? 'p' : segment.serviceable ? 's' : 'm'))
    .join('');
}

describe('class, status and ownership', () => {
  test.each([
    ['X', ['Local', 'River', 'Major Railway', 'Hydro Line', 'Creek/Tributary'], 's----'],
    ['X', ['SECONDARY ROAD', 'ACTIVE RAILROAD', 'Rail Road'], 's--'],
    ['X', ['Collector', 'Urban Freeway', 'Private', 'Proposed Arterial'], 'smp-'],
    ['X', ['Road', 'Street', 'Railway'], 'ss-'],
    ['CLASS', ['Ferry Road', 'Railway crossing', 'Non-freeway arterial'], 'sss'],
    ['BST_CODE', ['RB', 'FP', 'VD'], 's--'],
    ['X', ['ACT', 'PRP', 'REM', 'UC', null], 's---s'],
    ['X', ['Existing', 'Under Construction', 'Vacated', 'Closed'], 's---'],
    ['X', [null, null, 'Proposed'], 'ss-'],
    ['RETIRED', ['N', 'N', 'Y'], 'ss-'],
    ['X', ['Public', 'Private', 'City', 'State', 'County & Private'], 'spsss'],
    ['X', ['Springfield', 'PRIVATE'], 'sp'],
    ['OWNER', ['City', 'Private HOA', 'Abandoned'], 'sp-'],
    ['PRIVATE', ['N', 'Y'], 'sp'],
    ['ST_TYPE', ['Street', 'Avenue', 'Trail', 'Expressway', 'Ave'], 'sssss'],
    ['NAME', ['Railroad', 'River', 'Private'], 'sss'],
    ['BIKE_STATUS', ['Existing', 'Proposed'], 'ss'],
    ['PARKING', ['Public', 'Private'], 'ss'],
    ['X', ['City', 'Private contractor'], 'ss'],
    ['X', ['Completed', 'Completed', 'Planned'], 'sss'],
  ])('%s of %j', async (field, values, expected) => {
    expect(await outcomes(values.map((value) => ({ [field]: value })))).toBe(expected);
  });

  test('a second field can tell rail from road', async () => {
    const rows = ['Road', 'Railroad'].map((KIND) => ({ CLASS: 'Local', KIND }));
    expect(await outcomes(rows)).toBe('s-');
  });

  test('each can be turned off', async () => {
    const rows = [
      { A: 'Built', B: 'Private' },
      { A: 'Proposed', B: 'Public' },
    ];
    expect(await outcomes(rows)).toBe('p-');
    expect(await outcomes(rows, { fields: { status: null } })).toBe('ps');
    expect(await outcomes(rows, { fields: { ownership: null } })).toBe('s-');
    expect(await outcomes(rows, { fields: { class: null } })).toBe('ss');
  });

  test('a removed copy does not rename, turn or renumber the real road', async () => {
    const { network, report } = await streets([
      line('0,0 100,0', { SEG_ID: 7, FID: 1, NAME: 'Old Rd', ONEWAY: 'FT', STATUS: 'Removed' }),
      line('0,0 100,0', { SEG_ID: 7, FID: 2, NAME: 'New Rd', ONEWAY: 'B', STATUS: 'Active' }),
    ]);
    expect(network.segments).toMatchObject([{ sourceId: '7', name: 'New Rd', direction: 'both' }]);
    expect([network.segments[0].merged, report.fields.status]).toEqual([undefined, 'STATUS']);
  });

  test('bridges, tunnels and ramps have no frontage', async () => {
    const rows = [{ BRIDGE: 'Y' }, { STRUCTURE: 'Tunnel' }, { CLASS: 'Ramp' }, { BRIDGE: 'N' }];
    const { segments } = (await withRows(rows)).network;
    expect(segments.map(({ noFrontage }) => noFrontage)).toEqual([true, true, true, undefined]);
  });
});

describe('limits', () => {
  const none = undefined;

  test.each([
    ['CLEARANCE_FT', [10, 0, 99, 999, -1], 'maxHeightM', [3.048, none, none, none, none], false],
    ['VertClr', [`12'6"`, '3,2 m', 'None'], 'maxHeightM', [3.81, 3.2, none], false],
    ['MAX_HEIGHT', [2.1, 4], 'maxHeightM', [2.1, 4], true],
    ['HT_LIMIT', [10, 14], 'maxHeightM', [3.048, 4.2672], true],
    ['MaxHeight', [210], 'maxHeightM', [2.1], true],
    ['HEIGHT', [2.1, null, null], 'maxHeightM', [2.1, none, none], true],
    ['HEIGHT', [12, 14, 13], 'maxHeightM', [none, none, none], false],
    ['ELEVATION', [2, null, null], 'maxHeightM', [none, none, none], false],
    ['WIDTH_LIMIT_M', [2], 'maxWidthM', [2], false],
    ['PAVE_WIDTH', [2], 'maxWidthM', [none], false],
    ['WIDTH', [2], 'maxWidthM', [none], false],
    ['WEIGHT_LIMIT_LBS', [10_000], 'localWeightT', [4.5359], false],
    ['WEIGHT_LIMIT_KG', ['7.500', '7,500', '7.5E+03'], 'localWeightT', [7.5, 7.5, 7.5], false],
    ['WT_LIMIT', [7.5], 'localWeightT', [7.5], true],
    ['MAXWEIGHT', [3500], 'localWeightT', [3.5], true],
    ['BRIDGE_LOAD_T', [5], 'maxWeightT', [5], false],
    ['weight', [3, 4], 'localWeightT', [none, none], false],
    ['NO_TRUCKS', ['Y', 'N'], 'localAccess', ['lorry_ban', none], false],
    ['TRUCKS_ALLOWED', ['Y', 'N'], 'localAccess', [none, 'lorry_ban'], false],
    ['TRUCK_ROUTE', ['Y', 'N', 'Prohibited'], 'localAccess', [none, none, 'lorry_ban'], false],
    ['X', ['No Trucks', 'School zone'], 'localAccess', ['lorry_ban', none], false],
  ])('%s of %j', async (field, values, key, expected, isAssumed) => {
    const { network, report } = await withField(field, values);
    expect(network.segments.map((segment) => segment[key])).toEqual(expected);
    expect(codes(report).includes('limit_unit_assumed')).toBe(isAssumed);
  });

  test('a weight in the United States is in short tons, and binds on a bridge', async () => {
    const feature = line('0,0 100,0', { WT_LIMIT: 10, BRIDGE: 'Y' });
    for (const position of feature.geometry.coordinates)
      position.splice(0, 2, position[0] - 90, 40);
    expect((await streets([feature])).network.segments[0].maxWeightT).toBe(9.0718);
  });

  test('options name a field and its unit, or turn it off', async () => {
    const { network, report } = await withRows([{ A: 10, B: 'Y', MAX_WEIGHT: 3 }], {
      fields: { maxHeight: 'A', truckBan: 'B', maxWeight: null },
      lengthUnit: 'ft',
    });
    expect(network.segments).toMatchObject([{ maxHeightM: 3.048, localAccess: 'lorry_ban' }]);
    expect(network.segments[0]).not.toHaveProperty('localWeightT');
    expect(report.fields).toMatchObject({ maxHeight: 'A', truckBan: 'B' });
    expect(codes(report)).not.toContain('limit_unit_assumed');
  });

  test('a value that is not understood is reported, and keeps through trucks off', async () => {
    const { network, report } = await withField('CLEARANCE', ['low']);
    expect(network.segments[0].localAccess).toBe('lorry_ban');
    expect(codes(report)).toContain('tag_not_understood');
  });
});
