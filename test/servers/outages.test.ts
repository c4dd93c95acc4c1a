import pg from 'pg';
import { startPostgres, startRedis, startStandby } from '../../scripts/support/servers.js';
import { expectProblem } from '../service/expectations.js';
import { smallTown } from '../service/towns.js';
import { TcpRelay } from '../support/tcp-relay.js';
import { until } from '../support/until.js';
import {
  apiOf,
  describeWithOwnServers,
  expectWorking,
  redisCommand,
  serve,
  untilReadiness,
} from './own-servers.js';

describeWithOwnServers('a running service', () => {
  let postgres: Awaited<ReturnType<typeof startPostgres>>;
  let redis: Awaited<ReturnType<typeof startRedis>>;
  const start = (changes = {}) =>
    apiOf(serve({ DATABASE_URL: postgres.url, REDIS_URL: redis.url, ...changes }));

  beforeAll(async () => {
    [postgres, redis] = await Promise.all([startPostgres(['-F']), startRedis()]);
  });

  it('answers 503 while PostgreSQL and Redis are frozen, and works again after', async () => {
    const api = await start();
    const { id } = await expectWorking(api);
    for (const server of [postgres, redis]) server.freeze();
    try {
      await Promise.all([
        // More than the pool has connections.
        ...Array.from({ length: 15 }, () =>
          expectProblem(api.send('GET', `/v1/jobs/${id}/tours`), 503, 'unavailable'),
        ),
        expectProblem(api.send('GET', '/health/ready'), 503, 'not_ready', /database or the queue/),
      ]);
      expect(await api.get('/health')).toEqual({ status: 'ok' });
    } finally {
      for (const server of [postgres, redis]) server.thaw();
    }
    await expectWorking(api);
  });

  it('does not take a slow query for a frozen server', async () => {
    const api = await start();
    const blocker = new pg.Client(postgres.url);
    await blocker.connect();
    await blocker.query('BEGIN; LOCK layer');
    const answer = api.send('GET', '/v1/layers');
    // Longer than the silence and the probe after which a frozen server is given up.
    await blocker.query('SELECT pg_sleep(8)').finally(() => blocker.end());
    expect((await answer).status).toBe(200);
  });

  it('is not ready while Redis is full, and loses no job', async () => {
    const api = await start();
    const { requiredSetId } = await expectWorking(api);
    await redisCommand(redis.url, 'CONFIG SET maxmemory 1');
    const { id } = await expectProblem(api.send('GET', '/health/ready'), 503, 'not_ready', /queue/)
      .then(() => api.post('/v1/jobs', { requiredSetId }))
      .finally(() => redisCommand(redis.url, 'CONFIG SET maxmemory 0'));
    expect((await api.settled(`/v1/jobs/${id}`)).status).toBe('succeeded');
    await untilReadiness(api, 200);
  });

  it('follows its address from a Redis that has become a replica to the new primary', async () => {
    const [first, second] = await Promise.all([startRedis(), startRedis()]);
    const address = new TcpRelay(first.url, 6379);
    await address.up();
    try {
      const api = await start({ REDIS_URL: address.url });
      await redisCommand(first.url, `REPLICAOF 127.0.0.1 ${new URL(second.url).port}`);
      await expectProblem(api.send('GET', '/health/ready'), 503, 'not_ready', /the queue/);
      address.redirect(second.url);
      await expectWorking(api);
    } finally {
      address.down();
    }
  });

  it('answers 503 on a replica of PostgreSQL, and leaves it for the primary', async () => {
    const address = new TcpRelay(postgres.url, 5432);
    await address.up();
    try {
      const api = await start({ DATABASE_URL: address.url });
      const { networkId } = await smallTown(api);
      const standby = await startStandby(postgres.url);
      address.redirect(standby.url);
      address.down();
      await address.up();
      await until('a read', async () => (await api.send('GET', '/v1/jobs')).status === 200);
      await expectProblem(api.send('GET', '/health/ready'), 503, 'not_ready', /the database/);
      const key = { name: 'Night crew', role: 'crew' };
      await expectProblem(api.send('POST', '/v1/keys', key), 503, 'unavailable');
      // Here it is a thread that writes.
      await expectProblem(api.send('POST', '/v1/required-sets', { networkId }), 503, 'unavailable');

      address.redirect(postgres.url);
      await expectWorking(api);
    } finally {
      address.down();
    }
  });
});
