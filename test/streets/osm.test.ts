import { osmPbf } from '../../bench/support/osm-pbf.mjs';
import { NODES, osm, way } from './osm-support.js';
import { codes, expectSoundNetwork, line, load, streets } from './support.js';

test('XML, PBF and Overpass JSON give the same network', async () => {
  const ways = [way(123, { name: 'Église' }), way(425, { oneway: '-1' })];
  const xml = `<osm>${ways
    .map(
      ({ id, nodes, tags }) =>
        `<way id="${id}">${nodes.map((ref) => `<nd ref="${ref}"/>`).join('')}${Object.entries(tags)
          .map(([k, v]) => `<tag k="${k}" v="${v}"/>`)
          .join('')}</way>`,
    )
    .join(
      '',
    )}<way id="9" action="delete"><nd ref="3"/><nd ref="7"/><tag k="highway" v="road"/></way>
    ${NODES.map(({ id, lon, lat }) => `<node id="${id}" lon="${lon}" lat="${lat}"/>`).join('')}</osm>`;
  const geometry = (id) => ({ lon: NODES[id - 1].lon, lat: NODES[id - 1].lat });
  const withGeometry = { elements: ways.map((w) => ({ ...w, geometry: w.nodes.map(geometry) })) };
  const { network } = await osm(ways);
  expect(network.segments.map((s) => `${s.sourceId} ${s.direction}`)).toEqual([
    '123 both',
    '123 both',
    '425 backward',
    '425 backward',
  ]);
  for (const content of [xml, osmPbf(NODES, ways), withGeometry])
    expect((await load(content)).network).toEqual(network);
});

describe('tags', () => {
  test.each([
    [{ junction: 'roundabout' }, { direction: 'forward', roundabout: true }],
    [{ junction: 'roundabout', oneway: 'no' }, { direction: 'both' }],
    [{ highway: 'motorway' }, { direction: 'forward', serviceable: false }],
    [
      { oneway: 'yes', 'oneway:bicycle': 'no', lanes: '2' },
      { lanesForward: 2, lanesBackward: 0 },
    ],
    [{ oneway: 'alternating' }, { direction: 'both' }],
    [{ 'motor_vehicle:forward': 'no' }, { direction: 'backward' }],
    [
      { lanes: '5', 'lanes:forward': '3', 'lanes:both_ways': '1' },
      { lanesForward: 3, lanesBackward: 1 },
    ],
    [{ maxspeed: '25 mph' }, { speedKph: 40.2 }],
    [{ maxspeed: 'DE:urban' }, { speedKph: null }],
    [{ access: 'private' }, { serviceable: false, private: true }],
    [{ highway: 'service', service: 'driveway' }, { serviceable: false }],
    [{ access: 'no', motor_vehicle: 'destination' }, { serviceable: true }],
  ])('%j', async (tags, expected) => {
    expect((await osm([way(12, tags)])).network.segments).toMatchObject([expected]);
  });

  test.each([
    [{ highway: 'footway' }, 'not_a_street'],
    [{ highway: 'service', area: 'yes' }, 'not_a_street'],
    [{ highway: 'construction' }, 'not_built'],
    [{ motor_vehicle: 'no', psv: 'yes' }, 'no_access'],
    [{ oneway: 'reversible' }, 'reversible'],
  ])('%j is skipped, and splits nothing', async (tags, reason) => {
    const { report } = await osm([way(123), way(24, tags)]);
    expect(report).toMatchObject({ segments: 1, skipped: [{ reason, features: 1, lengthM: 100 }] });
  });

  test('an unclear one-way takes the safe direction, with a warning', async () => {
    const { network, report } = await osm([way(12, { oneway: 'yes;no' })]);
    expect([network.segments[0].direction, codes(report)[0]]).toEqual([
      'forward',
      'oneway_not_understood',
    ]);
  });

  test('an export to GeoJSON is read by the same rules', async () => {
    const { network } = await streets([
      line('0,0 50,0', { '@id': 'way/7', highway: 'primary', junction: 'roundabout' }),
      line('50,0 99,0', { '@id': 'way/8', highway: 'footway' }),
    ]);
    expect(network.segments).toMatchObject([{ sourceId: '7', direction: 'forward' }]);
  });
});

test('a bollard makes two dead ends, but a gate does not', async () => {
  const junctions = async (barrier) => {
    const { network } = await osm([{ ...NODES[1], tags: { barrier } }, way(123)]);
    expectSoundNetwork(network);
    return network.junctionCount;
  };
  expect([await junctions('bollard'), await junctions('gate')]).toEqual([4, 2]);
});

test('a clipped way keeps its known stretches, with no line across the hole', async () => {
  const { report } = await osm([way(12937)]);
  expect([report.segments, Math.round(report.lengthM)]).toEqual([2, 200]);
  expect(codes(report)).toContain('missing_nodes');
});

test('a query that timed out is refused', async () => {
  await expect(
    load({ elements: [...NODES, way(12)], remark: 'runtime error: timed out' }),
  ).rejects.toThrow('did not finish');
});

describe('turn restrictions', () => {
  const SPLIT = [12, 23, 42, 25, 36, 37].map((id) => way(id));

  /** Each restriction as its kind and the nodes that it passes. Ids below 10 are nodes. */
  async function resolve(tags, members, ways = SPLIT) {
    const relation = {
      type: 'relation',
      id: 1,
      tags: { type: 'restriction', ...(typeof tags === 'string' ? { restriction: tags } : tags) },
      members: members.split(' ').map((member) => {
        const [role, ref] = member.split(':');
        return { role, ref: Number(ref), type: ref < 10 ? 'node' : 'way' };
      }),
    };
    const { network, issues } = await osm([...ways, relation]);
    const headOf = (arc) => {
      const [lon, lat] = network.segments[arc >> 1].coordinates.at(arc & 1 ? 0 : -1);
      return NODES.find((node) => Math.hypot(node.lon - lon, node.lat - lat) < 1e-6).id;
    };
    return [
      ...network.restrictions.map(
        ({ kind, arcs }) => `${kind} ${[arcs[0] ^ 1, ...arcs].map(headOf).join('')}`,
      ),
      ...issues.features
        .filter((i) => i.properties.kind === 'restriction_broken')
        .map(() => 'broken'),
    ];
  }

  test.each([
    ['no_left_turn', 'from:12 via:2 to:42', ['no 124']],
    ['only_straight_on', 'from:23 via:2 to:12', ['only 321']],
    ['no_u_turn', 'from:12 via:2 to:12', ['no 121']],
    ['no_u_turn', 'from:42 via:23 to:36', ['no 4236']],
    ['no_entry', 'from:12 from:42 via:2 to:25', ['no 125', 'no 425']],
    ['no_left_turn', 'from:12 to:42', ['no 124']],
    [{ restriction: 'no_left_turn', except: 'psv;bicycle' }, 'from:12 via:2 to:42', ['no 124']],
    [{ restriction: 'no_left_turn', except: 'psv; hgv' }, 'from:12 via:2 to:42', []],
    [{ 'restriction:hgv': 'no_left_turn' }, 'from:12 via:2 to:42', ['no 124']],
    [{ 'restriction:bicycle': 'no_left_turn' }, 'from:12 via:2 to:42', []],
    [
      { 'restriction:conditional': 'no_left_turn @ (07:00-09:00)' },
      'from:12 via:2 to:42',
      ['no 124'],
    ],
    ['no_right_turn_on_red', 'from:12 via:2 to:25', []],
    ['no_left_turn', 'from:12 via:2', ['broken']],
    ['no_left_turn', 'from:12 via:2 to:99', ['broken']],
    ['no_left_turn', 'from:12 via:3 to:36', ['broken']],
  ])('%j %s', async (tags, members, expected) => {
    expect(await resolve(tags, members)).toEqual(expected);
  });

  test('via ways are followed in any order and through their junctions', async () => {
    const ways = [way(41), way(123), way(25), way(73), way(76)];
    expect(await resolve('only_u_turn', 'from:41 via:73 via:123 to:76', ways)).toEqual([
      'only 412376',
    ]);
  });

  test('where a way runs through the junction, the named turn picks its half', async () => {
    expect(await resolve('no_left_turn', 'from:12 via:2 to:425', [way(12), way(425)])).toEqual([
      'no 124',
    ]);
  });

  test('a compulsory turn against a one-way is reported, not made a trap', async () => {
    const ways = [way(12), way(23), way(42, { oneway: 'yes' })];
    expect(await resolve('only_left_turn', 'from:12 via:2 to:42', ways)).toEqual(['broken']);
  });
});
