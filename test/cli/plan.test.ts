import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_TOWN, useCurbline } from './curbline.js';

const { folder, run, json, write, expectRefusal } = useCurbline();
const read = (name: string) => readFileSync(join(folder, name));

const streets: any[] = JSON.parse(readFileSync(SAMPLE_TOWN, 'utf8')).features;
const idsOf = (features: any[]) => features.map(({ properties }) => properties.id).sort();
const servedIds = ({ features }: any) =>
  features
    .filter(({ properties }: any) => properties.action === 'service')
    .map(({ properties }: any) => properties.sourceId)
    .sort();

const PLAN = ['plan', SAMPLE_TOWN, '--time-limit', '0.5'];

describe('curbline inspect', () => {
  it('prints the report and writes the issues layer', () => {
    const report = json(['inspect', SAMPLE_TOWN, '--issues', 'issues.geojson']);
    expect(report).toMatchObject({ features: streets.length, reachableShare: 1, warnings: [] });
    expect(JSON.parse(read('issues.geojson').toString())).toMatchObject({ features: [] });
  });

  it('refuses an unknown option', () => {
    expectRefusal(['inspect', SAMPLE_TOWN, '--import', '{"snap":1}'], /import options.*snap/);
  });
});

describe('curbline plan', () => {
  it('serves every street once, from a depot west of Greenwich that overrides the job', () => {
    const depot = streets[0].geometry.coordinates[0];
    write('job.json', '{"depot":[0,0],"objective":"distance"}');
    const tours = json([...PLAN, '--job', '@job.json', '--depot', depot.join()]);
    expect(servedIds(tours)).toEqual(idsOf(streets));
    expect(tours.features[0].geometry.coordinates[0]).toEqual(depot);
    expect(tours.summary.objective).toBe('distance');
  });

  it('reads the files that rules name', () => {
    write('ids.csv', 'id\nS003\nS010\n');
    write('line.geojson', JSON.stringify(streets[19]));
    const rules = [{ ids: { layer: 'ids.csv' } }, { along: { layer: 'line.geojson' } }];
    const tours = json([...PLAN, '--rules', JSON.stringify(rules)]);
    expect(servedIds(tours)).toEqual(['S003', 'S010', 'S020']);
  });

  it('takes the format from the name of the output, and warns of what is left out', () => {
    const job = '{"closures":{"where":{"name":"Boathouse Lane"}}}';
    const { status, stdout, stderr } = run([...PLAN, '--job', job, '-o', 'tour.gpx']);
    expect([status, stdout]).toEqual([0, '']);
    expect(read('tour.gpx').toString()).toContain('<name>sample-town</name>');
    expect(stderr).toMatch(/1 required segment not served.*\n1 tour: \d+\.\d km/);
  });

  it.each([
    [['--depot', '46.41'], /longitude,latitude/],
    [['--depot', '46.41,-93.62'], /\[lon, lat\]/],
    [['--format', 'pdf'], /export options at format/],
    [['--rules', '[{"within":{"layer":"zone.kml"}}]'], /zone\.kml/],
    [['--vehicles', '2', '--job', '{"fleet":[{},{}]}'], /one kind of truck/],
    [['--output', 'absent/tour.gpx'], /^Cannot write "absent\/tour.gpx"/],
    [['--save', 'same', '--output', 'same'], /also uses it/],
  ])('refuses %j', (flags, message) => expectRefusal([...PLAN, ...flags], message));
});

describe('a saved plan', () => {
  let tours: any;
  beforeAll(() => void (tours = json([...PLAN, '--vehicles', '2', '--save', 'night.plan'])));

  it('exports the same tours again', () => {
    expect(tours.summary.tours).toHaveLength(2);
    expect(json(['export', 'night.plan'])).toEqual(tours);
  });

  it('is re-planned when a truck is lost', () => {
    const trucks = [
      { tour: 1, doneSteps: 10 },
      { tour: 2, lost: true },
    ];
    const request = JSON.stringify({ trucks, timeLimitS: 0.5 });
    const rest = json(['replan', 'night.plan', '--request', request]);
    const done = servedIds({ features: tours.features.slice(0, 10) });
    expect([...done, ...servedIds(rest)].sort()).toEqual(idsOf(streets));
  });

  it("scores one truck's GPX track, and finds the other's streets missing", () => {
    run(['export', 'night.plan', '--tour', '1', '-o', 'first.gpx']);
    const { summary, violations } = json(['score', 'night.plan', 'first.gpx']);
    expect(summary.distanceM).toBeCloseTo(tours.summary.tours[0].distanceM, 0);
    expect(summary.unserved.length).toBeGreaterThan(0);
    expect(violations).toEqual([]);
  });

  it('is refused when it is damaged, or no plan at all', () => {
    write('cut.plan', read('night.plan').subarray(0, -20));
    expectRefusal(['export', 'cut.plan'], /is damaged/);
    expectRefusal(['export', SAMPLE_TOWN], /is not a saved plan/);
  });
});
