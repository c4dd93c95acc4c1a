import { gzipSync } from 'node:zlib';
import { uploadForm } from '../support/api-client.js';
import { Service } from '../support/service.js';
import { until } from '../support/until.js';
import { expectProblem } from './expectations.js';
import { grid, smallTown } from './towns.js';

describe('with tight limits', () => {
  const origin = 'https://app.example.org';
  let service: Service;
  let hugeSetId: string;

  beforeAll(async () => {
    service = await Service.start();
    const { id: networkId } = await service.api.importNetwork(grid(40));
    const rules = [{ service: 'both-sides', passes: 100 }];
    hugeSetId = (await service.api.post('/v1/required-sets', { networkId, rules })).id;
    await service.stop();
    await service.start({
      CURBLINE_THREAD_MEMORY_MB: '80',
      CURBLINE_MAX_UPLOAD_MB: '1',
      CURBLINE_MAX_BODY_MB: '1',
      CURBLINE_MAX_QUEUED: '1',
      CURBLINE_WRITES_PER_MINUTE: '20',
      CURBLINE_CORS_ORIGINS: origin,
    });
  });

  afterAll(() => service.destroy());

  it('fails a job whose thread runs out of memory, and runs the next', async () => {
    const { api } = service;
    const { id } = await api.post('/v1/jobs', { requiredSetId: hugeSetId, timeLimitS: 1 });
    expect((await api.settled(`/v1/jobs/${id}`)).error.code).toBe('out_of_memory');
    expect(
      (await api.runJob(await smallTown(api).then(({ requiredSetId }) => ({ requiredSetId }))))
        .attempts,
    ).toBe(1);
  });

  it('fails an import that runs out of memory', async () => {
    const padding = 'x'.repeat(50_000);
    let count = 0;
    const { content } = grid(40, () => ({ note: `${count++}${padding}` }));
    const file = { name: 'bloated.geojson.gz', content: gzipSync(JSON.stringify(content)) };
    const { id } = await service.api.post('/v1/networks', uploadForm(file));
    expect((await service.api.settled(`/v1/networks/${id}`)).error.code).toBe('out_of_memory');
  });

  it('refuses a large file and a large body', async () => {
    for (const bytes of [1.5e6, 3e6]) {
      const form = uploadForm({ name: 'large.csv', content: 'x'.repeat(bytes) });
      await expectProblem(
        service.api.send('POST', '/v1/networks', form),
        413,
        'file_too_large',
        /1 MB/,
      );
    }
    await expectProblem(
      service.api.send('POST', '/v1/jobs', { name: 'x'.repeat(2e6) }),
      413,
      'body_too_large',
    );
  });

  it('refuses a job when the queue is full', async () => {
    const { requiredSetId } = await smallTown(service.api);
    const { id } = await service.api.runJob({ requiredSetId });
    await service.sql(
      `UPDATE job SET status = 'queued', available_at = now() + interval '1 day' WHERE id = $1`,
      [id],
    );
    const refusal = service.api.send('POST', '/v1/jobs', { requiredSetId });
    expect((await expectProblem(refusal, 429, 'queue_full')).has('retry-after')).toBe(true);
    await service.api.post(`/v1/jobs/${id}/cancel`);
  });

  it("limits a key's writes, but not its reads or other keys", async () => {
    const api = service.api.as(
      (await service.api.post('/v1/keys', { name: 'Busy', role: 'planner' })).key,
    );
    const write = async () => (await api.send('POST', '/v1/jobs', {})).body.code;
    await until('the limit', async () => (await write()) === 'rate_limited');
    expect((await api.send('GET', '/v1/jobs')).status).toBe(200);
    expect((await service.api.send('POST', '/v1/jobs', {})).status).toBe(400);
  });

  it('allows the configured origin only', async () => {
    const allowed = async (from: string) =>
      (await service.api.send('OPTIONS', '/v1/jobs', undefined, { origin: from })).headers.get(
        'access-control-allow-origin',
      );
    expect([await allowed(origin), await allowed('https://other.example.org')]).toEqual([
      origin,
      null,
    ]);
  });

  it('refuses a database that a newer release has migrated', async () => {
    await service.sql(
      `INSERT INTO migrations (timestamp, name) VALUES (1900000000000, 'Later1900000000000')`,
    );
    const { status, stderr } = await service.runCli(['keys', 'list']);
    await service.sql('DELETE FROM migrations WHERE timestamp = 1900000000000');
    expect([status, stderr]).toEqual([2, expect.stringContaining('newer Curbline')]);
  });
});
