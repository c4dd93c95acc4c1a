import { requiredSetSchema } from '../../../src/api/schemas/required-sets.js';
import { scheduleSchema } from '../../../src/api/schemas/schedules.js';
import { EXPORT_FORMATS } from '../../../src/exports/export-options.js';
import { uploadForm } from '../../support/api-client.js';
import type { Service } from '../../support/service.js';
import { until } from '../../support/until.js';
import { expectDescribedBy, expectProblem } from '../expectations.js';
import { expectLikeGeoJson } from '../gis-layers.js';
import { corner, grid } from '../towns.js';

const SIGNS = `id,side,day,weeks,hours
h0-0,L,Tues,1st & 3rd,8AM-10AM
h1-0,L,Tues,2nd & 4th,8AM-10AM
v0-0,R,Tues,,12PM-2PM
v2-0,R,Wed,,8AM-10AM
v9-9,R,Wed,,8AM-10AM
`;

export function timesSuite(service: Service) {
  let set: any;
  const schedule = async (request: object = {}) => {
    const job = { requiredSetId: set.id, startAt: '2020-07-01T06:00:00-05:00', maxIterations: 50 };
    const body = { cron: '30 3 29 2 *', timezone: 'America/Chicago', job, ...request };
    return `/v1/schedules/${(await service.api.post('/v1/schedules', body)).id}`;
  };
  const run = async (path: string, request?: object) =>
    service.api.settled(`/v1/jobs/${(await service.api.post(`${path}/run`, request)).id}`);

  let newSet: object;

  beforeAll(async () => {
    const { api } = service;
    const { id: networkId } = await api.importNetwork(grid(3));
    const layer = await api.post('/v1/layers', uploadForm({ name: 'signs.csv', content: SIGNS }));
    newSet = { networkId, rules: [{ times: { layer: layer.id } }] };
  });

  // A new schedule starts from its set's newest plan, which must not be another test's.
  beforeEach(async () => {
    set = await service.api.post('/v1/required-sets', newSet);
  });

  it('gives the hours to the layer gis.required', async () => {
    const [{ times }] = await expectLikeGeoJson(service, 'required', set.id);
    expect(times).toMatchObject([{ side: 'left', days: ['tue'], weeks: [1, 3], from: '08:00' }]);
  });

  it('reads an uploaded table, and shows what is due on any date', async () => {
    const { api } = service;
    expect(set.tables).toMatchObject([{ matchedBy: 'ids', rows: 5, unmatchedRows: [5] }]);
    expectDescribedBy(requiredSetSchema, set);
    const due = `/v1/required-sets/${set.id}/due`;
    const { features, summary } = await api.get(`${due}?date=2027-01-19`);
    expect(features.map((feature: any) => feature.properties)).toMatchObject([
      { sourceId: 'h0-0', side: 'left', from: '2027-01-19T08:00', to: '2027-01-19T10:00' },
      { sourceId: 'v0-0', side: 'right', from: '2027-01-19T12:00' },
    ]);
    expect(summary).toMatchObject({
      notDue: { passes: 2 },
      windows: [{ passes: 1 }, { passes: 1 }],
    });
    expect((await api.get(`${due}?startAt=2027-01-19T06:00-06:00&shiftS=3600`)).features).toEqual(
      [],
    );
    await expectProblem(api.send('GET', due), 400, 'invalid_input', /date/);
    await expectProblem(
      api.send('DELETE', `/v1/layers/${set.rules[0].times.layer}`),
      409,
      'in_use',
    );
  });

  it('fails a job for which nothing is due, and refuses a schedule that could never run', async () => {
    const job = { requiredSetId: set.id, startAt: '2027-01-09T06:00:00-06:00' };
    expect((await service.api.post('/v1/jobs', job)).error.code).toBe('nothing_due');
    await expect(schedule({ job: { ...job, depot: corner(900, 900) } })).rejects.toThrow(/depot/);
    await expect(schedule({ holidays: ['25/12'] })).rejects.toThrow(/12-25/);
  });

  it('starts each run from the last one with the same work, not from the day before', async () => {
    const path = await schedule();
    const first = await run(path, { date: '2027-01-05' });
    expect(first.options).toMatchObject({
      startAt: '2027-01-05T06:00:00-06:00',
      timeZone: 'America/Chicago',
    });
    expect((await run(path, { date: '2027-01-06' })).previousJobId).toBeNull();
    expect((await run(path, { date: '2027-01-12' })).previousJobId).toBe(first.id);
    const third = await run(path, { date: '2027-01-19' });
    expect(third.previousJobId).toBe(first.id);
    expect(third.summary.tours).toEqual(first.summary.tours);
  });

  it('says that nothing is due without failing, and then serves no stale tours', async () => {
    const { api } = service;
    const path = await schedule();
    await run(path, { date: '2027-01-06' });
    const saturday = await run(path, { date: '2027-01-09' });
    expect(saturday).toMatchObject({
      status: 'succeeded',
      summary: { tours: [], warnings: [{ code: 'nothing_due' }] },
    });
    const view = await api.get(path);
    expect(view.latest).toMatchObject({ jobId: saturday.id, nothingDue: true });
    expectDescribedBy(scheduleSchema, view);
    expect((await api.get(`${path}/latest/tours`)).features).toEqual([]);
    for (const format of EXPORT_FORMATS) {
      const { status } = await api.send('GET', `${path}/latest/tours?format=${format}`);
      expect([format, status]).toEqual([format, 200]);
    }
  });

  it('plans no tours for a slot on a holiday', async () => {
    const { api } = service;
    const holidays = [-1, 0, 1, 2].map((days) =>
      new Date(Date.now() + days * 86_400_000).toISOString().slice(5, 10),
    );
    const path = await schedule({ cron: '* * * * * *', holidays });
    const { latest } = await until('a run', async () => {
      const view = await api.get(path);
      return view.latest && view;
    });
    expect((await api.post(`${path}/pause`)).holidays).toEqual(holidays);
    expect((await api.get(`/v1/jobs/${latest.jobId}`)).summary).toMatchObject({
      tours: [],
      warnings: [{ code: 'holiday' }],
    });
  });
}
