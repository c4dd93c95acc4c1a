import { readFileSync } from 'node:fs';
import { settingsSchema } from '../../../src/api/schemas/operations.js';
import { packageFile } from '../../../src/common/package-file.js';
import { keepHouse } from '../../../src/api/storage/housekeeping.js';
import { uploadForm } from '../../support/api-client.js';
import type { Service } from '../../support/service.js';
import { until } from '../../support/until.js';
import { expectClosedTour, expectDescribedBy } from '../expectations.js';
import { grid, smallTown } from '../towns.js';

export function operationsSuite(service: Service) {
  it('has docs/openapi.json up to date (`npm run openapi` rewrites it)', async () => {
    const committed = JSON.parse(readFileSync(packageFile('docs/openapi.json'), 'utf8'));
    expect(committed).toEqual(await service.api.get('/openapi.json'));
    const references = JSON.stringify(committed).match(/(?<="\$ref":")[^"]+/g)!;
    const defined = Object.keys(committed.components.schemas).map(
      (name) => `#/components/schemas/${name}`,
    );
    expect(references.filter((reference) => !defined.includes(reference))).toEqual([]);
  });

  it('serves the console and the docs page to anyone', async () => {
    const api = service.api.as(undefined);
    expect(await api.get('/docs')).toContain('swagger-ui');
    const [script] = /assets\/[\w.-]+\.js/.exec(await api.get('/'))!;
    expect((await api.send('GET', `/${script}`)).headers.get('cache-control')).toContain(
      'immutable',
    );
  });

  it('reports readiness, settings and metrics', async () => {
    const { api } = service;
    expect(await api.get('/health/ready')).toEqual({ status: 'ok', database: 'ok', queue: 'ok' });
    expectDescribedBy(settingsSchema, await api.get('/v1/settings'));

    const { items } = await api.get('/v1/jobs?status=cancelled');
    const metrics = await api.get('/metrics');
    expect(metrics).toContain(
      `curbline_work_items{queue="jobs",status="cancelled"} ${items.length}\n`,
    );
    expect(metrics).toContain(
      'curbline_http_request_duration_seconds_count{method="GET",route="/v1/settings",status="200"}',
    );
  });

  it('logs JSON lines under the id of each request', async () => {
    const { headers, body } = await service.api.send('GET', '/v1/jobs?limit=0');
    expect(headers.get('x-request-id')).toBe(body.requestId);
    const [line] = await service.server.waitFor(new RegExp(`^.*${body.requestId}.*\n`, 'm'));
    expect(JSON.parse(line)).toMatchObject({
      level: 'info',
      method: 'GET',
      route: '/v1/jobs',
      status: 400,
    });
    expect(service.log).not.toContain('"level":"error"');
  });

  it('gives an SQL error for a geometry fault, and goes on working', async () => {
    const bowTie = `'POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))'::geometry`;
    await expect(
      service.sql(`SELECT ST_Union(${bowTie}, ST_Translate(${bowTie}, 0.5, 0))`),
    ).rejects.toThrow();
    expect(await service.sql(`SELECT ST_Area(ST_MakeEnvelope(0, 0, 2, 3)) AS area`)).toEqual([
      { area: 6 },
    ]);
  });

  it("expires old jobs, versions and their bytes, but never a schedule's latest", async () => {
    const { api } = service;
    const { networkId, requiredSetId } = await smallTown(api);
    const job = { requiredSetId, timeLimitS: 1 };
    const schedule = await api.post('/v1/schedules', {
      cron: '0 3 * * *',
      timezone: 'UTC',
      job,
      paused: true,
    });
    const run = async () =>
      api.settled(`/v1/jobs/${(await api.post(`/v1/schedules/${schedule.id}/run`)).id}`);
    const [old, , latest, recent] = [
      await api.runJob(job),
      await run(),
      await run(),
      await api.runJob(job),
    ];
    await api.call('PUT', `/v1/networks/${networkId}/file`, uploadForm(grid(4)));
    await api.settled(`/v1/networks/${networkId}`);
    await until(
      'announcements',
      async () =>
        (await service.sql(`SELECT FROM job WHERE NOT announced AND status = 'succeeded'`))
          .length === 0,
    );

    const [{ plan_id: oldPlan }] = await service.sql('SELECT plan_id FROM job WHERE id = $1', [
      old.id,
    ]);
    const age = `SET finished_at = now() - interval '31 days' WHERE network_id = $1`;
    await service.sql(`UPDATE job ${age} AND id <> $2`, [networkId, recent.id]);
    await service.sql(`UPDATE network_version ${age}`, [networkId]);
    await service.sql(`UPDATE blob SET created_at = now() - interval '1 day'`);
    const jobIds = async () =>
      (await api.get(`/v1/jobs?networkId=${networkId}`)).items.map(({ id }: any) => id);
    const sql = { query: service.sql.bind(service) as any };

    await keepHouse(sql, 0);
    expect(await jobIds()).toHaveLength(4);
    await keepHouse(sql, 30);
    expect(await jobIds()).toEqual([recent.id, latest.id]);
    expect((await api.get(`/v1/networks/${networkId}/versions`)).items).toMatchObject([
      { version: 2 },
    ]);
    expect(await service.sql('SELECT FROM blob_chunk WHERE blob_id = $1', [oldPlan])).toEqual([]);
    expect(
      expectClosedTour(await api.get(`/v1/schedules/${schedule.id}/latest/tours`)),
    ).toHaveLength(12);
    expect((await run()).status).toBe('succeeded');
  });
}
