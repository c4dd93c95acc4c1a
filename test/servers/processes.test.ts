import pg from 'pg';
import { loadConfig } from '../../src/platform/config.js';
import { openDatabase } from '../../src/platform/database/open-database.js';
import { ApiClient } from '../support/api-client.js';
import type { CliProcess } from '../support/cli-process.js';
import { describeOnServers, Service } from '../support/service.js';
import { TcpRelay } from '../support/tcp-relay.js';
import { until } from '../support/until.js';
import { expectProblem } from '../service/expectations.js';
import { endlessJob, grid, shortenNextAttempt, smallTown, startRunning } from '../service/towns.js';

describeOnServers('several processes', () => {
  let service: Service;
  let api: ApiClient;
  let workers: CliProcess[];
  let database: TcpRelay;
  let redis: TcpRelay;
  let small: object;
  let endless: object;
  let logOfStart: string;

  const isReady = async () => (await api.send('GET', '/health/ready')).status === 200;
  const startWorker = () =>
    service.spawn(['worker'], {
      DATABASE_URL: database.url,
      REDIS_URL: redis.url,
      CURBLINE_WORKER_PORT: '0',
    });

  beforeAll(async () => {
    service = await Service.create({ CURBLINE_LEASE_S: '5', CURBLINE_SOLVER_THREADS: '1' });
    database = new TcpRelay(service.settings.DATABASE_URL!, 5432);
    redis = new TcpRelay(service.settings.REDIS_URL!, 6379);
    await Promise.all([database.up(), redis.up()]);
    workers = [startWorker(), startWorker()];
    await service.start({ DATABASE_URL: database.url, REDIS_URL: redis.url });
    await Promise.all(workers.map((worker) => worker.waitFor(/"Started"/)));
    workers.push(service.worker);
    ({ api } = service);
    logOfStart = service.log;
    small = { requiredSetId: (await smallTown(api)).requiredSetId, timeLimitS: 1 };
    endless = await endlessJob(api);
  });

  // An outage must be over for the next test.
  afterEach(() => until('readiness', isReady));

  afterAll(async () => {
    await service.destroy();
    database.down();
    redis.down();
  });

  it('migrate a new database once when they start together', async () => {
    const [{ runs, names }] = await service.sql(
      'SELECT count(*) AS runs, count(DISTINCT name) AS names FROM migrations',
    );
    expect(runs).toBe(names);
    expect(logOfStart).not.toMatch(/"level":"(warn|error)"(?!.*time zone data)/);
  });

  it("offer health, but not the API, on a worker's port", async () => {
    const [, url] = await workers[0].waitFor(/"url":"([^"]+)"/);
    const client = new ApiClient(url, api.key);
    expect((await client.get('/health/ready')).status).toBe('ok');
    expect((await client.send('GET', '/v1/jobs')).status).toBe(404);
  });

  it('run each job once', async () => {
    const jobs = await Promise.all(Array.from({ length: 12 }, () => api.runJob(small)));
    expect(jobs.map(({ attempts }) => attempts)).toEqual(Array(12).fill(1));
  });

  it('fire each slot once', async () => {
    const { id } = await api.post('/v1/schedules', {
      cron: '* * * * * *',
      timezone: 'UTC',
      job: small,
    });
    const slots = async () =>
      (await api.get(`/v1/schedules/${id}/runs`)).items.map((run: any) => run.scheduledFor);
    await until('four runs', async () => (await slots()).length >= 4);
    await api.post(`/v1/schedules/${id}/pause`);
    await api.settled(`/v1/jobs/${(await api.get(`/v1/schedules/${id}/runs`)).items[0].id}`);
    const fired = await slots();
    expect(new Set(fired).size).toBe(fired.length);
    expect(service.log).not.toContain('did not fire');
  });

  it('accept a job while Redis is away, and run it when Redis comes back empty', async () => {
    redis.down();
    await until('unreadiness', async () => !(await isReady()));
    await expectProblem(api.send('GET', '/health/ready'), 503, 'not_ready', /the queue/);
    const { id } = await api.post('/v1/jobs', small);
    await service.emptyQueue();
    await redis.up();
    expect(await api.settled(`/v1/jobs/${id}`)).toMatchObject({ status: 'succeeded', attempts: 1 });
  });

  it('answer 503 while PostgreSQL is away, and keep their work though its lease runs out', async () => {
    const id = await startRunning(api, endless);
    const lease = async () =>
      (await service.sql('SELECT lease_until > now() AS held FROM job WHERE id = $1', [id]))[0]
        .held;
    database.down();
    await expectProblem(api.send('GET', `/v1/jobs/${id}`), 503, 'unavailable');
    await expectProblem(api.send('GET', '/health/ready'), 503, 'not_ready', /the database/);
    expect((await api.send('GET', '/health')).status).toBe(200);
    await until('the lease to run out', async () => !(await lease()));

    await database.up();
    await until('its renewal', lease);
    expect(await api.post(`/v1/jobs/${id}/cancel`)).toMatchObject({ attempts: 1 });
  });

  it('finish an import whose connection breaks just as it is published', async () => {
    const { id } = await api.importNetwork(grid(2));
    const blocker = new pg.Client(await service.databaseUrl());
    await blocker.connect();
    try {
      await blocker.query('BEGIN; LOCK required_set');
      await api.post(`/v1/networks/${id}/reimport`);
      const cutOff = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE datname = current_database() AND wait_event = 'relation'`;
      await until('the worker to wait', async () => (await service.sql(cutOff)).length > 0);
    } finally {
      await blocker.end();
    }
    expect((await api.settled(`/v1/networks/${id}`)).version).toBe(2);
    const attempts = 'SELECT max(attempts) FROM network_version WHERE network_id = $1';
    expect(await service.sql(attempts, [id])).toEqual([{ max: 1 }]);
  });

  it('cannot hold a lock for long while idle', async () => {
    const { dataSource, close } = await openDatabase(loadConfig({}, service.settings), []);
    const settings = await dataSource
      .query('SHOW idle_in_transaction_session_timeout')
      .finally(close);
    expect(settings).toEqual([{ idle_in_transaction_session_timeout: '1min' }]);
  });

  it('keep out a frozen worker whose job another has taken over', async () => {
    const [frozen, ...others] = workers;
    await Promise.all(others.map((worker) => worker.stop()));
    const id = await startRunning(api, endless);
    await shortenNextAttempt(service, id);
    frozen.signal('SIGSTOP');
    // This one also has to get over starting without Redis.
    redis.down();
    workers = [frozen, startWorker()];
    await workers[1].waitFor(/"Started"/);
    await redis.up();
    const finished = await api.settled(`/v1/jobs/${id}`);
    expect(finished).toMatchObject({ status: 'succeeded', attempts: 2 });

    frozen.signal('SIGCONT');
    await frozen.waitFor(new RegExp(`${id}.*"outcome":"withdrawn"`));
    expect(await api.get(`/v1/jobs/${id}`)).toEqual(finished);
  });

  it('use PostgreSQL as the queue when there is no Redis', async () => {
    const alone = await Service.start({ REDIS_URL: undefined });
    try {
      const { requiredSetId } = await smallTown(alone.api);
      expect((await alone.api.runJob({ requiredSetId })).attempts).toBe(1);
    } finally {
      await alone.destroy();
    }
  });
});
