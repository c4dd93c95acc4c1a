import { Redis } from 'ioredis';
import { startPgBouncer, startPostgres, startRedis } from '../../scripts/support/servers.js';
import { query } from '../support/query.js';
import { TcpRelay } from '../support/tcp-relay.js';
import {
  apiOf,
  describeWithOwnServers,
  expectEnd,
  expectWorking,
  redisCommand,
  serve,
  withLogin,
} from './own-servers.js';

describeWithOwnServers('the first handshake with the queue', () => {
  let DATABASE_URL: string;
  let REDIS_URL: string;

  async function redisUser(name: string, rights: string) {
    await redisCommand(REDIS_URL, `ACL SETUSER ${name} on >secret ${rights}`);
    return withLogin(REDIS_URL, `${name}:secret`);
  }

  /** It may use a database of its own, but make no schema there. */
  async function postgresRole(name: string) {
    const url = DATABASE_URL.replace(/postgres$/, name);
    await query(DATABASE_URL, `CREATE DATABASE ${name}`);
    await query(url, `CREATE EXTENSION postgis; CREATE ROLE ${name} LOGIN`);
    await query(url, `GRANT ALL ON SCHEMA public TO ${name}`);
    return withLogin(url, name);
  }

  beforeAll(async () => {
    [{ url: DATABASE_URL }, { url: REDIS_URL }] = await Promise.all([
      startPostgres(['-F']),
      startRedis(),
    ]);
  });

  it('succeeds for a Redis user without the dangerous commands', async () => {
    const url = await redisUser('careful', '~curbline:* +@all -@dangerous');
    const server = serve({ DATABASE_URL, REDIS_URL: url });
    await expectWorking(await apiOf(server));
    expect(server.stderr).not.toContain('NOPERM');
  });

  it('ends the process for a Redis user without a right to the keys', async () => {
    const url = await redisUser('stranger', '~other:* +@all');
    await expectEnd(serve({ DATABASE_URL, REDIS_URL: url }), /^Cannot use the queue.*NOPERM/);
  });

  it('waits for a Redis that is away, and ends the process when that refuses the password', async () => {
    const relay = new TcpRelay(withLogin(REDIS_URL, 'nobody:wrong'), 6379);
    await relay.up();
    relay.down();
    const server = serve({ DATABASE_URL, REDIS_URL: relay.url });
    expect((await (await apiOf(server)).send('GET', '/health/ready')).status).toBe(503);
    await relay.up();
    await expectEnd(server, /^Cannot use the queue.*WRONGPASS/).finally(() => relay.down());
  });

  it('is repeated while Redis has too many clients', async () => {
    const admin = new Redis(REDIS_URL);
    await admin.config('SET', 'maxclients', 3);
    const server = serve({ DATABASE_URL, REDIS_URL });
    try {
      expect(await (await apiOf(server)).get('/health')).toEqual({ status: 'ok' });
    } finally {
      await admin.config('SET', 'maxclients', 1000).finally(() => admin.disconnect());
    }
    await expectWorking(await apiOf(server));
  });

  it('is repeated while PostgreSQL has too many connections', async () => {
    const url = await postgresRole('limited');
    await query(DATABASE_URL, 'GRANT CREATE ON DATABASE limited TO limited');
    await query(DATABASE_URL, 'ALTER ROLE limited CONNECTION LIMIT 4');
    const server = serve({ DATABASE_URL: url });
    await server.waitFor(/too many connections/);
    await query(DATABASE_URL, 'ALTER ROLE limited CONNECTION LIMIT -1');
    await expectWorking(await apiOf(server));
  });

  it('ends the process for a role without CREATE', async () => {
    const url = await postgresRole('modest');
    await expectEnd(serve({ DATABASE_URL: url }), /permission denied.*CREATE on the database/);
  });

  it('succeeds behind PgBouncer with Redis, and without it ends the process', async () => {
    const { url } = await startPgBouncer(DATABASE_URL, 'transaction');
    await expectEnd(serve({ DATABASE_URL: url }), /^Cannot use the queue.*PgBouncer.*REDIS_URL/);
    await expectWorking(await apiOf(serve({ DATABASE_URL: url, REDIS_URL })));
  });
});
