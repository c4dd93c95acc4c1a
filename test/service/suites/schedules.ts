import { scheduleSchema } from '../../../src/api/schemas/schedules.js';
import { uploadForm } from '../../support/api-client.js';
import type { Service } from '../../support/service.js';
import { until } from '../../support/until.js';
import { expectClosedTour, expectDescribedBy, expectProblem } from '../expectations.js';
import { corner, endlessJob, grid, smallTown } from '../towns.js';

const EVERY_SECOND = '* * * * * *';
/** So that no slot comes up while a test runs. */
const LEAP_DAYS = '30 3 29 2 *';

export function schedulesSuite(service: Service) {
  let job: { requiredSetId: string; timeLimitS: number };

  const create = async (request: object) => {
    const body = { name: 'Nightly', cron: LEAP_DAYS, timezone: 'Asia/Kolkata', job, ...request };
    return `/v1/schedules/${(await service.api.post('/v1/schedules', body)).id}`;
  };
  const runs = async (path: string): Promise<any[]> =>
    (await service.api.get(`${path}/runs`)).items;
  const runNow = async (path: string, request?: object) =>
    service.api.settled(`/v1/jobs/${(await service.api.post(`${path}/run`, request)).id}`);

  beforeAll(async () => {
    job = { requiredSetId: (await smallTown(service.api)).requiredSetId, timeLimitS: 1 };
  });

  it('names its next slot in its own time zone, and follows edits', async () => {
    const { api } = service;
    const path = await create({});
    const schedule = await api.get(path);
    expect(schedule).toMatchObject({
      job,
      paused: false,
      latest: null,
      nextRunAt: expect.stringContaining('-02-28T22:00:00'),
    });
    await expectProblem(api.send('GET', `${path}/latest/tours`), 404, 'no_tours');

    expect((await api.call('PATCH', path, { timezone: 'UTC' })).nextRunAt).toContain(
      '-02-29T03:30:00',
    );
    expect(await api.post(`${path}/pause`)).toMatchObject({ paused: true, nextRunAt: null });
    expect((await api.call('PATCH', path, { name: 'Winter' })).paused).toBe(true);
    expect((await api.post(`${path}/resume`)).nextRunAt).toContain('-02-29T03:30:00');
  });

  it('is refused when it could never run', async () => {
    const send = (request: object) =>
      service.api.send('POST', '/v1/schedules', {
        cron: '0 3 * * *',
        timezone: 'UTC',
        job,
        ...request,
      });
    await expectProblem(send({ cron: 'nightly' }), 422, 'invalid_cron');
    await expectProblem(send({ timezone: 'Mars/Olympus' }), 422, 'invalid_timezone');
    expect((await send({ job: { ...job, depot: corner(1, 1).reverse() } })).body.detail).toMatch(
      /swap/i,
    );
  });

  it('fires slot after slot, and serves the newest tours at one address', async () => {
    const { api } = service;
    const path = await create({ cron: EVERY_SECOND });
    await until('two runs', async () => (await runs(path)).length >= 2);
    await api.post(`${path}/pause`);
    const [newest, ...older] = await runs(path);
    await api.settled(`/v1/jobs/${newest.id}`);
    expect(newest.scheduledFor > older[0].scheduledFor).toBe(true);
    expect(newest.previousJobId).toBe(older[0].id);

    const { body, headers } = await api.send('GET', `${path}/latest/tours`);
    expect(expectClosedTour(body)).toHaveLength(12);
    expect(headers.get('curbline-job-id')).toBe(newest.id);
    // It starts from its last plan, so the same input gives the same routes.
    expect(body.features).toEqual((await api.get(`/v1/jobs/${older[0].id}/tours`)).features);
    expectDescribedBy(scheduleSchema, await api.get(path));
  });

  it('starts a run afresh when asked, and the next one from that', async () => {
    const path = await create({});
    await runNow(path);
    const afresh = await runNow(path, { afresh: true });
    expect(afresh).toMatchObject({ status: 'succeeded', previousJobId: null });
    expect((await runNow(path)).previousJobId).toBe(afresh.id);
  });

  it('does not pile runs up', async () => {
    const { api } = service;
    const path = await create({ cron: EVERY_SECOND, job: await endlessJob(api) });
    await until('skipped slots', async () => (await api.get(path)).skippedSlots >= 2);
    await expectProblem(api.send('POST', `${path}/run`), 409, 'run_unfinished');
    await api.post(`${path}/pause`);
    const all = await runs(path);
    await api.post(`/v1/jobs/${all[0].id}/cancel`);
    expect(all).toHaveLength(1);
  });

  it('runs once for all the slots missed in an outage', async () => {
    const path = await create({});
    const missed = '2016-02-28T22:00:00.000Z';
    await service.sql('UPDATE schedule SET next_run_at = $1 WHERE id = $2', [
      missed,
      path.split('/').pop(),
    ]);
    const schedule = await until('the late run', async () => {
      const now = await service.api.get(path);
      return now.latest && now;
    });
    expect(new Date(schedule.nextRunAt).getTime()).toBeGreaterThan(Date.now());
    expect((await runs(path)).map(({ scheduledFor }) => scheduledFor)).toEqual([missed]);
  });

  it('follows a new network version, and keeps the last good tours through a failed night', async () => {
    const { api } = service;
    const { id: networkId } = await api.importNetwork(grid(3));
    const replace = async (file: ReturnType<typeof grid>) => {
      await api.call('PUT', `/v1/networks/${networkId}/file`, uploadForm(file));
      await api.settled(`/v1/networks/${networkId}`);
    };
    const set = await api.post('/v1/required-sets', {
      networkId,
      rules: [{ where: { zone: 'west' } }],
    });
    const path = await create({ job: { ...job, requiredSetId: set.id } });
    await runNow(path);
    await replace(grid(4));
    const good = await runNow(path);
    await service.sql(`UPDATE job SET finished_at = now() - interval '1 day' WHERE id = $1`, [
      good.id,
    ]);

    await replace(grid(4, () => ({ district: 'west' })));
    expect((await api.get(`/v1/required-sets/${set.id}`)).error.code).toBe('unknown_attribute');
    await expectProblem(
      api.send('POST', '/v1/jobs', { requiredSetId: set.id }),
      409,
      'required_set_broken',
      /district/,
    );
    await runNow(path);
    expect(await api.get(path)).toMatchObject({
      lastRun: { status: 'failed', error: { code: 'required_set_broken' } },
      latest: { jobId: good.id },
    });
    const { body, headers } = await api.send('GET', `${path}/latest/tours`);
    expect(expectClosedTour(body)).toHaveLength(7);
    expect(Number(headers.get('curbline-tours-age-s'))).toBeGreaterThan(86_000);

    await api.call('PATCH', `/v1/required-sets/${set.id}`, {
      rules: [{ where: { district: 'west' } }],
    });
    expect((await runNow(path)).status).toBe('succeeded');
  });

  it('protects its required set and its latest run until it is deleted', async () => {
    const { api } = service;
    const path = await create({});
    const run = `/v1/jobs/${(await runNow(path)).id}`;
    await expectProblem(api.send('DELETE', run), 409, 'in_use', /latest tours/);
    await expectProblem(
      api.send('DELETE', `/v1/required-sets/${job.requiredSetId}`),
      409,
      'in_use',
      /Nightly/,
    );
    await api.call('DELETE', path);
    expect((await api.send('DELETE', run)).status).toBe(204);
  });
}
