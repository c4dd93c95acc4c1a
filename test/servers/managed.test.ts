import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { insteadOfRoot, scratchFolder } from '../../scripts/support/processes.js';
import { startPostgres, startRedis } from '../../scripts/support/servers.js';
import { query } from '../support/query.js';
import {
  apiOf,
  describeWithOwnServers,
  expectEnd,
  expectWorking,
  redisCommand,
  serve,
  withLogin,
} from './own-servers.js';

const PASSWORD = '50%off/#?@';

describeWithOwnServers('servers as providers set them up', () => {
  let certificate: string;
  let key: string;
  let adminUrl: string;
  let databaseUrl: string;

  beforeAll(async () => {
    const owner = insteadOfRoot('postgres');
    const folder = scratchFolder(owner);
    [certificate, key] = [join(folder, 'certificate'), join(folder, 'key')];
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost'.split(' ');
    execFileSync('openssl', [...request, '-out', certificate, '-keyout', key], {
      ...owner,
      stdio: 'pipe',
    });
    const access = join(folder, 'access');
    writeFileSync(access, 'host all postgres all trust\nhostssl all city all scram-sha-256');
    const settings = {
      ssl: 'on',
      ssl_cert_file: certificate,
      ssl_key_file: key,
      hba_file: access,
      fsync: 'off',
      DateStyle: 'German',
      TimeZone: 'Asia/Kolkata',
    };
    const args = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
    ({ url: adminUrl } = await startPostgres(args));
    await query(adminUrl, `CREATE ROLE city LOGIN PASSWORD '${PASSWORD}'`);
    await query(adminUrl, 'ALTER DATABASE postgres OWNER TO city; CREATE EXTENSION postgis');
    databaseUrl = withLogin(adminUrl, `city:${PASSWORD}`);
  });

  it('works with sslmode=require, signs in a password, and German dates', async () => {
    const api = await apiOf(serve({ DATABASE_URL: `${databaseUrl}?sslmode=require` }));
    const job = await expectWorking(api);
    const stored =
      'SELECT floor(extract(epoch FROM created_at) * 1000) AS ms FROM job WHERE id = $1';
    const [{ ms }] = await query(adminUrl, stored, [job.id]);
    expect(job.createdAt).toBe(new Date(Number(ms)).toISOString());
  });

  it('checks the certificate with sslmode=verify-full', () =>
    expectEnd(
      serve({ DATABASE_URL: `${databaseUrl}?sslmode=verify-full` }),
      /self.signed certificate.*sslrootcert/,
    ));

  it('names the host to a Redis behind TLS, and checks its certificate', async () => {
    const redis = await startRedis();
    await redisCommand(redis.url, `CONFIG SET requirepass ${PASSWORD}`);
    const names = new Set<unknown>();
    const identity = { cert: readFileSync(certificate), key: readFileSync(key) };
    const proxy = createServer(identity, (client) => {
      names.add(client.servername);
      const upstream = connect(Number(new URL(redis.url).port), '127.0.0.1');
      client.on('error', () => upstream.destroy()).pipe(upstream);
      upstream.on('error', () => client.destroy()).pipe(client);
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const settings = {
      DATABASE_URL: `${databaseUrl}?sslmode=verify-ca&sslrootcert=${certificate}`,
      REDIS_URL: `rediss://:${PASSWORD}@localhost:${(proxy.address() as AddressInfo).port}`,
    };
    try {
      await expectEnd(serve(settings), /self.signed certificate.*NODE_EXTRA_CA_CERTS/);
      await expectWorking(await apiOf(serve({ ...settings, NODE_EXTRA_CA_CERTS: certificate })));
      expect([...names]).toEqual(['localhost']);
    } finally {
      proxy.close();
    }
  });
});
