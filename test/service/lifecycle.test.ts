import { areTimeZonesOld } from '../../src/platform/time-zones.js';
import { ApiClient, uploadForm } from '../support/api-client.js';
import { runCli } from '../support/cli-process.js';
import { ON_SERVERS, Service } from '../support/service.js';
import { expectClosedTour } from './expectations.js';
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

it.each([
  [['serve'], { PORT: 'eighty' }, /PORT/],
  [['worker'], {}, /DATABASE_URL/],
])('refuses to run %s with the settings %j, in one sentence', async (args, settings, cause) => {
  const { status, stderr } = await runCli(args, settings);
  expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(cause)]]);
});
