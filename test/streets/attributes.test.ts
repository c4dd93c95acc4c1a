import { arrows, withField, withRows } from './rows.js';
import { codes } from './support.js';

describe('one-ways', () => {
  test.each([
    ['ONE_WAY', ['FT', 'tf', 'BI', ' B ', null, '<Null>'], '><===='],
    ['Direction', ['1', '-1', '0', 1.0, '-1.0', null], '><=><='],
    ['oneway', ['YES', 'no', 'Y', 'N', true, false], '>=>=>='],
    ['FLOW_DIRECTION', ['FromTo', 'ToFrom', 'TwoWay'], '><='],
    ['SENS', ['Sens direct', 'Inverse', 'Double sens'], '><='],
    ['DIR_TRAVEL', ['F', 'T', 'B'], '><='],
    ['TRAFDIR', ['W', 'A', 'T', 'FT'], '><=>'],
    ['TRAFFIC_DIR', ['Positive', 'Negative', 'Both'], '><='],
    ['ONEWAY', ['FT', 'TF', 'N', 'N'], '><=='],
    ['TWO_WAY', ['Y', 'N'], '=>'],
    ['RIJRICHTNG', ['H', 'T', 'B'], '><='],
    ['rijrichting', ['H', 'B'], '>='],
    ['REVERSE_CO', [1_000_000, 0.2], '>='],
    ['XYZ', ['FT', 'TF', ''], '><='],
  ])('%s of %j', async (field, values, expected) => {
    const result = await withField(field, values);
    expect(arrows(result)).toBe(expected);
    expect(result.report.fields.oneway).toBe(field);
    expect(codes(result.report).filter((code) => code.startsWith('oneway_'))).toEqual([]);
  });

  test.each([
    ['ONEWAY', [1, 2, 3]],
    ['ONEWAY', [0, 1, 2]],
    ['ONEWAY', ['T', 'F']],
    ['ONEWAY', ['NB', 'SB', null]],
    ['ONEWAY', ['FT', 'N', '', '']],
    ['DIRECTION', ['N', 'S', 'E']],
    ['one_way_code', ['X', 'Z']],
  ])('%s of %j is not guessed, and is the first warning', async (field, values) => {
    const { report, issues } = await withField(field, values);
    expect(report.warnings[0]).toMatchObject({
      code: 'oneway_not_understood',
      message: expect.stringContaining(field),
    });
    expect(report.onewayValues.some(({ direction }) => direction === null)).toBe(true);
    expect(issues.features[0].properties.kind).toBe('oneway_not_understood');
  });

  test('options name the field and its values', async () => {
    const onewayValues = { both: [1], forward: ['2'], backward: [3] };
    const result = await withField('Code', ['1', 2, '3.0'], {
      fields: { oneway: 'code' },
      onewayValues,
    });
    expect(arrows(result)).toBe('=><');
    expect(arrows(await withField('oneway', ['FT'], { fields: { oneway: null } }))).toBe('=');
    await expect(withField('Code', [1], { fields: { oneway: 'Kode' } })).rejects.toThrow(
      'it has "Code"',
    );
    await expect(withField('Code', [1], { onewayValues })).rejects.toThrow('fields.oneway');
    await expect(
      withField('oneway', [1], { onewayValues: { both: [1], forward: ['1'] } }),
    ).rejects.toThrow('two meanings');
  });

  test('a field with directions beats a flag, and their disagreement is reported', async () => {
    const result = await withRows([
      { ONEWAY: 'Y', TRAVEL_DIR: 'TF' },
      { ONEWAY: 'Y', TRAVEL_DIR: 'B' },
    ]);
    expect(arrows(result)).toBe('<=');
    expect(codes(result.report)[0]).toBe('oneway_ambiguous');
  });

  test.each([
    ['a flag beside a compass point', [{ ONEWAY: 'Y', ONEWAYDIR: 'W' }]],
    ['-1 with never a 1', Array(5).fill({ ONEWAY: -1 })],
  ])('%s is doubted', async (_, rows) => {
    expect(codes((await withRows(rows)).report)[0]).toBe('oneway_ambiguous');
  });

  test('a negative cost closes its direction', async () => {
    const rows = [
      [1, -1],
      [-1, 1],
      [1, 1],
      [-1, -1],
    ].map(([cost, reverse_cost]) => ({ cost, reverse_cost, one_way: 2 }));
    for (const fields of [{}, { oneway: 'reverse_cost' }]) {
      const result = await withRows(rows, { fields });
      expect([arrows(result), result.report.skipped[0].reason]).toEqual(['><=', 'no_access']);
    }
  });

  test.each([
    ['DIR', ['W', 'E', null]],
    ['Direction', ['North', 'SW']],
    ['DIR', ['N', null]],
  ])('%s of %j beside a name is a compass prefix', async (field, values) => {
    const { report } = await withRows(values.map((value) => ({ NAME: 'Oak St', [field]: value })));
    expect([report.fields.oneway, codes(report)]).toEqual([null, ['oneway_missing']]);
  });

  test('a file without the field says so', async () => {
    expect(codes((await withField('name', ['Oak'])).report)).toEqual(['oneway_missing']);
  });
});

test('the usual fields are recognised, and their look-alikes are not', async () => {
  const row = { ST_TYPE: 'Ave', FROM_STREET: 'Elm', STREET_ID: 5, SPEED_MPH: 25, NUM_LANES: '3' };
  const { report, network } = await withRows([
    { ...row, OBJECTID: 1, SEGMENT_ID: '0071', FULL_NAME: ' Oak Ave ', TYPE: 'Local' },
    { ...row, OBJECTID: 2, SEGMENT_ID: '0072', FULL_NAME: 'Fir Ave', TYPE: 'Freeway' },
    { ...row, OBJECTID: 3, SEGMENT_ID: '0073', FULL_NAME: 'Ash Ave', TYPE: 'Private' },
    { ...row, OBJECTID: 4, SEGMENT_ID: '0074', FULL_NAME: 'Yew Ave', TYPE: 'WALKWAY' },
  ]);
  expect(report.fields).toMatchObject({ id: 'SEGMENT_ID', name: 'FULL_NAME', class: 'TYPE' });
  expect(network.segments).toMatchObject([
    {
      sourceId: '0071',
      name: 'Oak Ave',
      speedKph: 40.2,
      lanesForward: 2,
      lanesBackward: 1,
      serviceable: true,
    },
    { serviceable: false },
    { serviceable: false, private: true },
  ]);
  expect(report.skipped).toEqual([{ reason: 'not_a_street', features: 1, lengthM: 100 }]);
  expect(report.attributes[0]).toEqual({
    name: 'ST_TYPE',
    filled: 4,
    values: [{ value: 'Ave', count: 4 }],
    complete: true,
  });
});

test('an id that is unique beats one for the whole street', async () => {
  const rows = [1, 1, 2].map((STREETID, at) => ({ STREETID, FROM_ID: at, SEGMNTID: at }));
  expect((await withRows(rows)).report.fields.id).toBe('SEGMNTID');
});

test('a name is found by its values, and none is a warning', async () => {
  const { report } = await withRows([{ FROM_TXT: 'Elm St', TXT: 'Oak Ave' }]);
  expect(report.fields.name).toBe('TXT');
  expect(codes((await withField('TXT', ['Asphalt'])).report)).toContain('name_missing');
});

test('an assumed speed unit is reported, and can be set', async () => {
  expect(codes((await withField('SPEED', [30])).report)).toContain('speed_unit_assumed');
  const { network } = await withField('SPEED', [30, 0], { speedUnit: 'mph' });
  expect(network.segments.map(({ speedKph }) => speedKph)).toEqual([48.3, null]);
});

test('text that a database cannot store is cleaned', async () => {
  const { network } = await withRows([{ 'na\0me': 'Oak\0\ud800', list: [1] }]);
  expect(network.segments[0].attributes).toEqual({ name: 'Oak', list: '[1]' });
});
