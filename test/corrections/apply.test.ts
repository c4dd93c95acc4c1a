import { planTours } from '../../src/planning/plan-tours.js';
import { resolveRules } from '../../src/planning/rules/resolve-rules.js';
import { osm, way } from '../streets/osm-support.js';
import { at, codes, line, nodedGrid, streets } from '../streets/support.js';
import { correct, kinds, metres, oneWays, statuses, withId } from './support.js';

const required = ({ network }, rule = {}) =>
  resolveRules(network, [rule]).requirements.map((r) => network.segments[r.segmentId].sourceId);

describe('a changed street', () => {
  test.each([
    [{}, { direction: 'backward' }, [0, 1, undefined]],
    [{ lanes: '2' }, { direction: 'forward' }, [2, 0, undefined]],
    [{ oneway: 'yes' }, { direction: 'both' }, [1, 1, undefined]],
    [{ oneway: 'yes', lanes: '3' }, { direction: 'backward' }, [0, 3, undefined]],
    [{ oneway: 'yes', lanes: '4' }, { direction: 'both' }, [2, 2, undefined]],
    [{ lanes: '3', 'lanes:both_ways': '1' }, { direction: 'forward' }, [3, 0, undefined]],
    [{ lanes: '3', 'lanes:both_ways': '1' }, { lanes: 5 }, [2, 2, 1]],
    [{ lanes: '3', 'lanes:both_ways': '1' }, { lanes: 2 }, [1, 1, undefined]],
  ])('has lanes that follow: %j set to %j', async (tags, set, lanes) => {
    const [segment] = correct(await osm([way(12, tags)]), [{ ids: [12], set }]).network.segments;
    expect([segment.lanesForward, segment.lanesBackward, segment.lanesCentre]).toEqual(lanes);
  });

  test('takes limits, and null clears one', async () => {
    const imported = await osm([way(12, { maxheight: '2.1', access: 'private' }), way(23)]);
    const set = { maxHeightM: null, private: null, maxWidthM: 2, localAccess: 'timed' };
    const [segment] = withId(correct(imported, [{ ids: [12], set }]), 12);
    expect(segment).toMatchObject({ maxWidthM: 2, localAccess: 'timed', serviceable: true });
    expect(Object.keys(segment)).not.toContain('maxHeightM');
    expect(Object.keys(segment)).not.toContain('private');
    expect(required(correct(imported, [{ ids: [23], set: { private: true } }]))).toEqual([]);
  });

  test('is served, or not, by its new class, which rules see', async () => {
    const imported = await streets([
      line('0,0 100,0', { id: 'a', ROAD_CLASS: 'Freeway' }),
      line('100,0 200,0', { id: 'b', ROAD_CLASS: 'Local' }),
      line('200,0 300,0', { id: 'c', ROAD_CLASS: 'Private' }),
      line('300,0 400,0', { id: 'd', ROAD_CLASS: 'Local' }),
    ]);
    const corrected = correct(imported, [
      { ids: ['a', 'c'], set: { class: 'Collector' } },
      { ids: ['b'], set: { class: 'Freeway' } },
      { ids: ['d'], set: { class: 'Footpath' } },
    ]);
    expect(required(corrected)).toEqual(['a', 'c']);
    expect(required(corrected, { where: { ROAD_CLASS: 'Collector' } })).toEqual(['a', 'c']);
    expect(required(corrected, { where: { ROAD_CLASS: 'Local' } })).toEqual([]);
    expect(corrected.network.segments.map((s) => !!s.noFrontage)).toEqual([false, true, false]);
    expect(corrected.report.serviceableLengthM).toBeCloseTo(200, 0);
    const { values } = corrected.report.attributes.find(({ name }) => name === 'ROAD_CLASS')!;
    expect(values).toContainEqual({ value: 'Collector', count: 2 });
  });

  test('stays private when its class is not the reason', async () => {
    const imported = await osm([way(12, { access: 'private' }), way(23)]);
    const corrected = correct(imported, [{ ids: [12], set: { class: 'primary' } }]);
    expect(withId(corrected, 12)[0]).toMatchObject({ private: true, serviceable: false });
  });

  test('gets a name and a class in a file that has no such fields', async () => {
    const set = { name: 'Elm Street', class: 'Local' };
    const corrected = correct(await streets(nodedGrid(2)), [{ at: [at(50, 2)], set }]);
    expect(required(corrected, { where: set })).toHaveLength(1);
  });

  test('ends the doubt about its one-way', async () => {
    const imported = await osm([way(12, { oneway: 'maybe' }), way(23, { oneway: 'maybe' })]);
    const fix = (ids) => correct(imported, [{ ids, set: { direction: 'both' } }]);
    expect(fix([12]).report.warnings[0].message).toMatch(/not understood on 1 street;/);
    expect(codes(fix([12, 23]).report)).not.toContain('oneway_not_understood');
    expect(kinds(fix([12, 23]))).toEqual([]);
  });
});

describe('the report', () => {
  test('loses an island that a link connects, and gains a trap', async () => {
    const imported = await streets([...nodedGrid(2), line('150,50 250,50')]);
    expect(kinds(imported)).toEqual(['island']);
    const link = { link: [at(103, 50), at(148, 51)], set: { name: 'County Road' } };
    const linked = correct(imported, [link]);
    expect(linked.report).toMatchObject({ segments: 7, junctions: 7, reachableShare: 1 });
    expect(linked.report.lengthM).toBeCloseTo(550, 0);
    expect(linked.report.serviceableLengthM).toBeCloseTo(500, 0);
    expect(kinds(linked)).toEqual([]);
    expect(codes(linked.report)).not.toContain('island');

    const trapped = correct(imported, [link, { at: [at(125, 50)], set: { direction: 'forward' } }]);
    expect(oneWays(trapped)).toEqual(['100,50 > 150,50']);
    expect(kinds(trapped)).toEqual(['one_way_trap']);
    expect(codes(trapped.report)).toEqual(
      expect.arrayContaining(['one_way_trap', 'poorly_connected']),
    );
  });

  test.each([
    [{ ids: [99], remove: true }, /ids that no street has/],
    [{ where: { colour: 'red' }, remove: true }, /attribute "colour"/],
    [{ at: [at(0, 900)], remove: true }, /no street within 30 m/],
    [{ turnAt: at(0, 900) }, /no street within 30 m/],
    [{ joinAt: at(20, 0) }, /no crossing within 30 m/],
    [{ link: [at(50, 0), at(50, 900)] }, /no street within 30 m/],
    [{ link: [at(50, 0), at(51, 3)] }, /same place/],
    [{ link: [at(0, 1), at(100, 1)] }, /already has a street/],
  ])('says why %j does not fit, and nothing changes', async (correction, message) => {
    const imported = await osm([way(123)]);
    const corrected = correct(imported, [correction]);
    expect(corrected.network).toEqual(imported.network);
    expect(corrected.report.warnings).toContainEqual(
      expect.objectContaining({
        code: 'correction_unfit',
        message: expect.stringMatching(message),
      }),
    );
  });

  test.each([
    [{ set: { direction: 'both' } }, /every street/],
    [{ ids: [1] }, /exactly one of/],
    [{ ids: [1], set: {} }, /something to change/],
    [{ ids: [1], remove: true, set: { lanes: 2 } }, /exactly one of/],
    [{ ids: [1], turnAt: [0, 0] }, /takes no selectors/],
    [{ ids: [1], set: { oneway: true } }, /oneway/],
    [{ ids: [123], remove: true }, /remove every street/],
  ])('is not written for %j', async (correction, message) => {
    const imported = await osm([way(123)]);
    expect(() => correct(imported, [correction])).toThrow(message);
  });
});

describe('junctions', () => {
  const cross = () =>
    streets([line('0,0 200,0'), line('100,-100 100,100')], { crossings: 'separate' });

  test('one crossing is joined, and separated again', async () => {
    const imported = await cross();
    expect(kinds(imported).sort()).toEqual(['crossing_separate', 'island']);
    const joined = correct(imported, [{ joinAt: at(104, 3) }]);
    expect(joined.report).toMatchObject({ segments: 4, junctions: 5, reachableShare: 1 });
    expect(kinds(joined)).toEqual([]);
    expect(codes(joined.report)).not.toContain('crossing_separate');

    const parted = correct(joined, [{ separateAt: at(97, 0) }]);
    expect(parted.report.junctions).toBe(6);
    const [island] = parted.issues.features.map(({ geometry }: any) => geometry.coordinates.flat());
    const spread = (axis) => new Set(island.map((place) => metres(place).split(',')[axis])).size;
    expect([spread(0), spread(1)].sort()).toEqual([1, 3]);
  });

  test('a crossing that is already right is left alone', async () => {
    const imported = await cross();
    const corrected = correct(imported, [{ separateAt: at(100, 0) }]);
    expect(statuses(corrected)).toEqual(['applied']);
    expect(corrected.network).toEqual(imported.network);
  });

  test('joining opens a barrier', async () => {
    const [lon, lat] = at(100, 0);
    const bollard = { type: 'node', id: 8, lon, lat, tags: { barrier: 'bollard' } };
    const imported = await osm([bollard, way(183)]);
    expect(kinds(imported)).toContain('barrier');
    const corrected = correct(imported, [{ joinAt: at(100, 0) }]);
    expect([corrected.report.reachableShare, kinds(corrected)]).toEqual([1, []]);
  });

  test('a link may start and end on one segment', async () => {
    const link = [at(20, 0), at(20, 50), at(80, 50), at(80, 0)];
    const { report } = correct(await osm([way(12)]), [{ link }]);
    expect(report).toMatchObject({ segments: 4, junctions: 4, reachableShare: 1 });
  });

  test('a turning place where the warning points saves the long drive', async () => {
    const imported = await streets([
      line('0,0 200,0', { id: 'a' }),
      line('200,0 2200,0', { id: 'b' }),
    ]);
    const summaryOn = async ({ network }) =>
      (await planTours(network, resolveRules(network, [{ ids: ['a'] }]), { depot: at(0, 0) }, {}))
        .summary;
    const { location } = (await summaryOn(imported)).warnings.find(
      ({ code }) => code === 'long_turn',
    )!;
    const { distanceM } = await summaryOn(correct(imported, [{ turnAt: location }]));
    expect(distanceM).toBeCloseTo(400, 0);
  });

  test('turning places are added, and keep their places when streets go', async () => {
    const imported = await osm([way(12), way(23), way(37), way(24)]);
    const { network } = correct(imported, [
      { turnAt: at(197, 2) },
      { turnAt: at(250, 4) },
      { turnAt: at(100, 100) },
      { ids: [12, 24], remove: true },
    ]);
    const placeOf = (junction) => network.segments.find(({ from }) => from === junction)!;
    const places = network.turningPlaces!.map((j) => metres(placeOf(j).coordinates[0]));
    expect(places).toEqual(['200,0', '250,0']);
    expect(network.segments).toHaveLength(3);
  });
});

describe('turn restrictions', () => {
  const restricted = (restriction, from, via, to) =>
    osm([
      ...[25, 12, 23, 24, 63, 37].map((id) => way(id)),
      {
        type: 'relation',
        id: 1,
        tags: { type: 'restriction', restriction },
        members: [
          { type: 'way', ref: from, role: 'from' },
          { type: via < 10 ? 'node' : 'way', ref: via, role: 'via' },
          { type: 'way', ref: to, role: 'to' },
        ],
      },
    ]);
  const paths = ({ network }) =>
    network.restrictions.map(({ arcs }) =>
      arcs.map((arc) => {
        const { coordinates } = network.segments[arc >> 1];
        const ends = [coordinates[0], coordinates.at(-1)].map(metres);
        return (arc & 1 ? ends.reverse() : ends).join('>');
      }),
    );

  test('survive splitting and renumbering', async () => {
    const corrected = correct(await restricted('no_u_turn', 24, 23, 63), [
      { ids: [25], remove: true },
      ...[at(100, 40), at(130, 0), at(170, 0), at(200, 60)].map((turnAt) => ({ turnAt })),
    ]);
    expect(paths(corrected)).toEqual([
      ['100,40>100,0', '100,0>130,0', '130,0>170,0', '170,0>200,0', '200,0>200,60'],
    ]);
  });

  test.each([{ remove: true }, { set: { direction: 'backward' } }])(
    'a compulsory turn into a street with %j is dropped aloud',
    async (change) => {
      const imported = await restricted('only_left_turn', 12, 2, 24);
      const { report } = correct(imported, [{ ids: [24], ...change }]);
      expect([imported.report.turnRestrictions, report.turnRestrictions]).toEqual([1, 0]);
      const { location } = report.warnings.find(({ code }) => code === 'restriction_dropped')!;
      expect(metres(location!)).toBe('100,0');
    },
  );
});
