import { gzipSync } from 'node:zlib';
import { areTimeZonesOld } from '../../src/platform/time-zones.js';
import { ApiClient, uploadForm } from '../support/api-client.js';
import { runCli } from '../support/cli-process.js';
import { ON_SERVERS, Service } from '../support/service.js';
import { until } from '../support/until.js';
import { expectClosedTour, expectProblem } from './expectations.js';
import { endlessJob, grid, shortenNextAttempt, smallTown, startRunning } from './towns.js';

describe('the first start', () => {
  const DEFAULTS = { CURBLINE_API_KEY: undefined, CURBLINE_SAMPLE: undefined };
  let service: Service;
  let greeting: string;
  let key: string;

  beforeAll(async () => {
    service = await Service.createBare(DEFAULTS);
    await service.start();
    await service.server.waitFor(/curl .*\n/);
    greeting = service.server.stdout;
    key = /Admin key +(\S+)/.exec(greeting)![1];
  });

  afterAll(() => service.destroy());

  it('prints a sign-in link and a curl line for a sample tour, and is not repeated', async () => {
    const [, curlKey, address] = /curl -H "Authorization: Bearer (\S+)" .* (\S+)\n/.exec(greeting)!;
    const [, linkKey, networkId] = /\/#key=(\S+)&network=(\S+)/.exec(greeting)!;
    const tour = await new ApiClient(address, curlKey).get('');
    expect(expectClosedTour(tour).length).toBeGreaterThan(50);
    const api = service.api.as(linkKey);
    expect((await api.get(`/v1/networks/${networkId}`)).name).toMatch(/generated/);
    expect(service.log).not.toContain(key);

    for (const path of ['/v1/required-sets', '/v1/networks']) {
      await api.call('DELETE', `${path}/${(await api.get(path)).items[0].id}`);
    }
    expect(new Set(await service.stop('SIGINT'))).toEqual(new Set([0]));
    await service.start();
    expect(service.server.stdout).not.toContain('cbl_');
    expect((await service.api.as(key).get('/v1/networks')).items).toEqual([]);
  });

  it('warns of time zone data just when that is old', () => {
    const isOld = areTimeZonesOld(process.versions.tz!, new Date());
    expect(service.log.includes(`time zone data of this Node (${process.versions.tz})`)).toBe(
      isOld,
    );
  });

  // On servers any number of processes may run.
  if (!ON_SERVERS) {
    it('refuses a second process on its folder', async () => {
      const { status, stderr } = await service.runCli(['serve']);
      expect([status, stderr]).toEqual([
        2,
        expect.stringMatching(/^Another Curbline process is using .*\n$/),
      ]);
      expect((await service.api.send('GET', '/health/ready')).status).toBe(200);
    });
  }
});

describe('work in progress', () => {
  let service: Service;
  let endless: object;
  let small: { requiredSetId: string; timeLimitS: number };
  const settled = (id: string) => service.api.settled(`/v1/jobs/${id}`);

  beforeAll(async () => {
    service = await Service.start({ CURBLINE_LEASE_S: '5', CURBLINE_MAX_ATTEMPTS: '2' });
    endless = await endlessJob(service.api);
    small = { requiredSetId: (await smallTown(service.api)).requiredSetId, timeLimitS: 1 };
  });

  afterAll(() => service.destroy());

  it('is delivered again when the queue loses it', async () => {
    const blocker = await startRunning(service.api, endless);
    const waiting = await service.api.post('/v1/jobs', small);
    await service.emptyQueue();
    await service.api.post(`/v1/jobs/${blocker}/cancel`);
    expect(await settled(waiting.id)).toMatchObject({ status: 'succeeded', attempts: 1 });
  });

  it('ends once after SIGKILL, be it running, waiting or just uploaded', async () => {
    const running = await startRunning(service.api, endless);
    await shortenNextAttempt(service, running);
    const waiting = await service.api.post('/v1/jobs', small);
    const network = await service.api.post('/v1/networks', uploadForm(grid(5)));
    await service.stop('SIGKILL');

    await service.start();
    expect(await settled(running)).toMatchObject({ status: 'succeeded', attempts: 2 });
    expect(await settled(waiting.id)).toMatchObject({ status: 'succeeded', attempts: 1 });
    expect(await service.api.settled(`/v1/networks/${network.id}`)).toMatchObject({
      version: 1,
      report: { segments: 40 },
    });
  });

  it('is handed back on SIGTERM, which does not count against it', async () => {
    const running = await startRunning(service.api, endless);
    await shortenNextAttempt(service, running);
    expect(new Set(await service.stop('SIGTERM'))).toEqual(new Set([0]));

    await service.start();
    expect(await settled(running)).toMatchObject({ status: 'succeeded', attempts: 2 });
    expect(await service.sql('SELECT failures FROM job WHERE id = $1', [running])).toEqual([
      { failures: 0 },
    ]);
  });

  it('fails after bounded retries if it always crashes', async () => {
    const { requiredSetId } = await smallTown(service.api);
    await service.sql(
      `UPDATE blob_chunk SET data = 'damaged'
       WHERE blob_id = (SELECT requirements_id FROM required_set WHERE id = $1)`,
      [requiredSetId],
    );
    const { id } = await service.api.post('/v1/jobs', { requiredSetId });
    expect(await settled(id)).toMatchObject({
      status: 'failed',
      attempts: 2,
      error: { code: 'crashed' },
    });
    await service.worker.waitFor(new RegExp(`"level":"error".*${id}`));
  });

  it('fails if its worker dies every time', async () => {
    const { id } = await service.api.runJob(small);
    await service.sql(
      `UPDATE job SET status = 'running', failures = 1, lease_until = now() WHERE id = $1`,
      [id],
    );
    expect(await settled(id)).toMatchObject({ status: 'failed', error: { code: 'worker_lost' } });
  });
});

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

it.each([
  [['serve'], { PORT: 'eighty' }, /PORT/],
  [['worker'], {}, /DATABASE_URL/],
])('refuses to run %s with the settings %j, in one sentence', async (args, settings, cause) => {
  const { status, stderr } = await runCli(args, settings);
  expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(cause)]]);
});
