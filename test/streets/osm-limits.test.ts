import { NODES, osm, way } from './osm-support.js';
import { codes, expectSoundNetwork } from './support.js';

const KEYS = ['maxHeightM', 'maxWidthM', 'maxWeightT', 'localWeightT', 'localAccess', 'private'];
const limitsOf = (segment) =>
  Object.fromEntries(Object.entries(segment).filter(([key]) => KEYS.includes(key)));
/** `tags('a=1 & b=2')` is `{a: '1', b: '2'}`. */
const tags = (text) => Object.fromEntries(text.split(' & ').map((tag) => tag.split(/=(.*)/, 2)));
const segmentOf = async (text) => (await osm([way(12, tags(text))])).network.segments[0];
const node = (id, text) => ({ ...NODES[id - 1], tags: tags(text) });

describe('a way', () => {
  test.each([
    ['maxheight=2,1', { maxHeightM: 2.1 }],
    ['maxheight=210 cm', { maxHeightM: 2.1 }],
    ['maxheight=3m50', { maxHeightM: 3.5 }],
    [`maxheight=12'6"`, { maxHeightM: 3.81 }],
    ['maxheight=12′ 6″', { maxHeightM: 3.81 }],
    ['maxheight=12 ft 6 in', { maxHeightM: 3.81 }],
    ['maxheight=10ft', { maxHeightM: 3.048 }],
    ['maxheight=4 & maxheight:physical=3.2', { maxHeightM: 3.2 }],
    ['maxheight:forward=4 & maxheight:backward=3;3.5', { maxHeightM: 3 }],
    ['maxheight=default & maxweight=unsigned & maxwidth=none & maxheight:signed=no', {}],
    ['maxwidth:physical=2.2 m', { maxWidthM: 2.2 }],
    ['width=2', { maxWidthM: 2 }],
    ['width=3', {}],
    ['width=2 & lanes=2', {}],
    ['maxweight=7.5t', { localWeightT: 7.5 }],
    ['maxweight=3.500 kg & bridge=viaduct', { maxWeightT: 3.5 }],
    ['maxweight=10,000 lbs & bridge=no', { localWeightT: 4.5359 }],
    ['maxweight=10 st', { localWeightT: 9.0718 }],
    ['maxweightrating:hgv=10 tons', { localWeightT: 9.0718 }],
    ['maxweight=12 & maxweight:conditional=none @ delivery; 5 @ (Mar-Apr)', { localWeightT: 5 }],
    ['maxweight:bus=5', {}],
    ['maxaxleload=6', { localWeightT: 12 }],
    ['maxlength=7.5', { localAccess: 'lorry_ban' }],
    ['hgv:conditional=no @ (weight>7.5)', { localWeightT: 7.5 }],
    ['access=private', { private: true }],
    ['motor_vehicle=destination', { localAccess: 'destination' }],
    ['access=customers', { localAccess: 'destination' }],
    ['hgv=no', { localAccess: 'lorry_ban' }],
    ['hgv=delivery', { localAccess: 'lorry_ban' }],
    ['motor_vehicle=destination & hgv=yes', {}],
    ['vehicle:conditional=no @ (Mo-Fr 07:00-09:00; PH off)', { localAccess: 'timed' }],
    ['access=no & access:conditional=yes @ (06:00-22:00)', { localAccess: 'timed' }],
    ['bicycle:conditional=no @ (Sa)', {}],
  ])('%s', async (text, expected) => {
    const { network, report } = await osm([way(12, tags(text))]);
    expect(limitsOf(network.segments[0])).toStrictEqual(expected);
    expect(codes(report)).not.toContain('tag_not_understood');
  });

  test.each([
    ['maxheight=190', { maxHeightM: 1.9 }],
    ['maxheight=below_default', { localAccess: 'lorry_ban' }],
    ['maxweight=light', { localAccess: 'lorry_ban' }],
    ['hgv=sometimes', { localAccess: 'lorry_ban' }],
    ['access:conditional=closed in winter', { localAccess: 'timed' }],
    ['access=ask', undefined],
  ])('%s is reported, and read safely', async (text, expected) => {
    const { network, report, issues } = await osm([way(12, tags(text)), way(23)]);
    const segment = network.segments.find(({ sourceId }) => sourceId === '12');
    expect(segment && limitsOf(segment)).toEqual(expected);
    expect(codes(report)).toContain('tag_not_understood');
    expect(issues.features[0].properties).toMatchObject({
      sourceId: '12',
      message: expect.stringContaining(text.split('=')[1]),
    });
  });

  test.each([
    ['motorcar:backward=no', 'forward', undefined],
    ['hgv:forward=no', 'backward', undefined],
    ['access:backward=no & motor_vehicle:backward=yes', 'both', undefined],
    ['vehicle:forward:conditional=no @(Mo-Sa 07:30-09:00; PH off)', 'backward', undefined],
    ['oneway:conditional=-1 @ (07:00-09:00)', 'backward', undefined],
    ['oneway=yes & oneway:conditional=no @ (Su)', 'forward', undefined],
    ['oneway:bicycle:conditional=yes @ (Su)', 'both', undefined],
    ['motor_vehicle:backward=destination', 'both', 'destination'],
    ['oneway=yes & hgv:forward=no', 'forward', 'lorry_ban'],
    ['oneway=yes & access:forward:conditional=no @ (22:00-06:00)', 'forward', 'timed'],
  ])('%s runs %s', async (text, direction, localAccess) => {
    const segment = await segmentOf(text);
    expect([segment.direction, segment.localAccess]).toEqual([direction, localAccess]);
  });

  test.each([
    ['oneway=yes & oneway:conditional=-1 @ (16:00-18:00)', 'reversible'],
    ['oneway:conditional=yes @ (Mo-Fr 07:00-09:00; PH off); -1 @ (16:00-18:00)', 'reversible'],
    ['access:forward:conditional=no @ (Mo) & access:backward:conditional=no @ (Tu)', 'reversible'],
    ['oneway=yes & motor_vehicle:forward=no', 'no_access'],
    ['access=no & access:conditional=yes @ disabled', 'no_access'],
    ['highway=pedestrian', 'not_a_street'],
    ['highway=footway & access=yes', 'not_a_street'],
    ['highway=track & motor_vehicle=agricultural', 'not_a_street'],
  ])('%s is skipped as %s', async (text, reason) => {
    expect((await osm([way(12, tags(text)), way(23)])).report.skipped).toMatchObject([{ reason }]);
  });

  test.each([
    ['highway=pedestrian & motor_vehicle=destination', 'destination'],
    ['highway=pedestrian & vehicle:conditional=delivery @ (06:00-11:00)', 'timed'],
    ['highway=track & access=yes', 'destination'],
    ['highway=busway & access=no & hgv=delivery', 'destination'],
    ['highway=cycleway & motor_vehicle=yes', 'destination'],
  ])('%s admits service vehicles', async (text, localAccess) => {
    expect(await segmentOf(text)).toMatchObject({ serviceable: false, localAccess });
  });

  test.each([
    ['lanes=3 & lanes:both_ways=1', [1, 1, 1]],
    ['lanes=5 & centre_turn_lane=yes', [2, 2, 1]],
    ['lanes=2 & centre_turn_lane=yes', [1, 1, 1]],
    ['lanes=3 & lanes:forward=1 & lanes:backward=1', [1, 1, 1]],
    ['lanes=3', [2, 1, undefined]],
  ])('%s has the lanes %j', async (text, expected) => {
    const { lanesForward, lanesBackward, lanesCentre } = await segmentOf(text);
    expect([lanesForward, lanesBackward, lanesCentre]).toEqual(expected);
  });

  test('has no frontage on a bridge, in a tunnel or on a ramp', async () => {
    const kinds = ['bridge=yes', 'tunnel=yes', 'highway=motorway_link', 'bridge=no'];
    const segments = await Promise.all(kinds.map(segmentOf));
    expect(segments.map(({ noFrontage }) => noFrontage)).toEqual([true, true, true, undefined]);
  });

  test('that is drawn twice keeps the stricter limits', async () => {
    const { network } = await osm([
      way(12, tags('maxheight=4 & hgv=no')),
      way(21, tags('maxheight=3 & maxwidth=2')),
    ]);
    expect(network.segments.map(limitsOf)).toEqual([
      { maxHeightM: 3, maxWidthM: 2, localAccess: 'lorry_ban' },
    ]);
  });
});

describe('a node', () => {
  const pieces = ({ segments }) => segments.map((s) => [Math.round(s.lengthM), limitsOf(s)]);

  test.each([
    ['barrier=height_restrictor & maxheight=1.9', { maxHeightM: 1.9 }],
    ['barrier=height_restrictor', { maxHeightM: 2.2 }],
    ['maxwidth=2', { maxWidthM: 2 }],
    ['barrier=gate & access=private', { private: true }],
    ['barrier=lift_gate & access=customers', { localAccess: 'destination' }],
    ['barrier=bollard & motor_vehicle=destination', { localAccess: 'destination' }],
  ])('with %s limits 2 m of its street', async (text, limits) => {
    const { network } = await osm([node(2, text), way(123, { name: 'Oak' })]);
    expectSoundNetwork(network);
    expect(pieces(network)).toEqual([
      [100, {}],
      [2, limits],
      [98, {}],
    ]);
    expect(network.segments[1]).toMatchObject({ sourceId: '123', name: 'Oak', serviceable: true });
  });

  test.each([
    ['maxheight=3', 'maxheight=2.5'],
    ['barrier=gate & access=private', 'access=private'],
    ['barrier=bollard & motor_vehicle=yes', 'name=Oak'],
    ['highway=crossing & access=no', 'name=Oak'],
  ])('with %s cuts nothing on a way with %s', async (text, wayText) => {
    const { segments } = (await osm([node(2, text), way(123, tags(wayText))])).network;
    expect(segments.map(({ lengthM }) => Math.round(lengthM))).toEqual([200]);
  });

  test('at a junction limits every way through, and turn restrictions still hold', async () => {
    const members = [
      { role: 'from', type: 'way', ref: 42 },
      { role: 'via', type: 'node', ref: 2 },
      { role: 'to', type: 'way', ref: 23 },
    ];
    const { network } = await osm([
      node(2, 'maxheight=2'),
      ...[12, 23, 42, 25].map((id) => way(id)),
      {
        type: 'relation',
        id: 1,
        members,
        tags: tags('type=restriction & restriction=no_left_turn'),
      },
    ]);
    const { segments, restrictions } = network;
    const arms = segments.filter(({ from, to }) => [from, to].includes(segments[0].to));
    expect(arms.map(({ maxHeightM }) => maxHeightM)).toEqual([undefined, 2, 2, 2]);
    expect(restrictions).toEqual([{ kind: 'no', arcs: [2 * arms[2].id, 2 * arms[1].id] }]);
  });

  test.each([
    'barrier=bollard',
    'barrier=block & access=private',
    'barrier=bollard & bollard=rising',
    'barrier=bollard & motorcar=yes & hgv=no',
    'barrier=gate & locked=yes',
    'barrier=gate & access=no',
  ])('with %s parts all the streets of a junction', async (text) => {
    const { network, report } = await osm([node(2, text), way(123), way(24)]);
    expectSoundNetwork(network);
    expect([network.segments.length, network.junctionCount]).toEqual([3, 6]);
    expect(codes(report)).toContain('barrier');
  });

  test.each(['turning_circle', 'turning_loop', 'mini_roundabout'])(
    'that is a %s is a place to turn',
    async (highway) => {
      const { network } = await osm([node(2, `highway=${highway}`), way(123)]);
      expect(network.turningPlaces).toEqual([network.segments[1].from]);
    },
  );
});
