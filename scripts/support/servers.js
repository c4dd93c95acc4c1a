// Throwaway PostgreSQL, PgBouncer and Redis on loopback, from the programs installed on this machine.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Daemon, freePort, insteadOfRoot, scratchFolder } from './processes.js';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

/** Debian keeps the server's programs off the PATH. */
export function postgresProgram(name) {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [];
  const paths = versions.sort((a, b) => b - a).map((v) => join(DEBIAN_POSTGRES, v, 'bin', name));
  return paths.find(existsSync) ?? name;
}

/** It keeps its data in `folder`. SIGINT stops it cleanly, and SIGQUIT as a crash does. */
export function startPostgres(extraArgs = []) {
  const setUp = ['-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync'];
  return startCluster('initdb', setUp, extraArgs);
}

/** A read-only replica of the server at `primaryUrl`. */
export function startStandby(primaryUrl) {
  const setUp = ['-d', primaryUrl, '--write-recovery-conf', '--checkpoint=fast', '--no-sync'];
  return startCluster('pg_basebackup', setUp, ['-F']);
}

async function startCluster(setUpProgram, setUpArgs, extraArgs) {
  const owner = insteadOfRoot('postgres');
  const folder = scratchFolder(owner);
  const options = { ...owner, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
  execFileSync(postgresProgram(setUpProgram), ['-D', folder, ...setUpArgs], options);
  const port = await freePort();
  const server = new Daemon(
    postgresProgram('postgres'),
    ['-D', folder, '-h', '127.0.0.1', '-p', String(port), '-k', '', ...extraArgs],
    { ...options, ready: /ready to accept (read-only )?connections/ },
  );
  await server.start();
  return Object.assign(server, { url: `postgres://postgres@127.0.0.1:${port}/postgres`, folder });
}

/** It pools the database at `databaseUrl`, with PgBouncer's defaults but for `poolMode`. */
export async function startPgBouncer(databaseUrl, poolMode) {
  const owner = insteadOfRoot('postgres');
  const target = new URL(databaseUrl);
  const port = await freePort();
  const login = `user=${target.username} ${target.password && `password=${target.password}`}`;
  const settings = join(scratchFolder(owner), 'pgbouncer.ini');
  const lines = [
    '[databases]',
    `* = host=${target.hostname} port=${target.port || 5432} ${login}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    `pool_mode = ${poolMode}`,
  ];
  writeFileSync(settings, lines.join('\n'));
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const server = new Daemon('pgbouncer', [settings], { ...owner, env, ready: /process up/ });
  await server.start();
  return Object.assign(server, { url: Object.assign(target, { host: `127.0.0.1:${port}` }).href });
}

/** It keeps its data in `folder`, with the settings of docker-compose.yml. */
export async function startRedis(extraArgs = []) {
  const folder = scratchFolder();
  const port = await freePort();
  const address = ['--bind', '127.0.0.1', '--port', String(port)];
  const storage = ['--dir', folder, '--appendonly', 'yes', '--maxmemory-policy', 'noeviction'];
  const server = new Daemon('redis-server', [...address, ...storage, ...extraArgs], {
    ready: /Ready to accept connections/,
  });
  await server.start();
  return Object.assign(server, { url: `redis://127.0.0.1:${port}`, folder });
}
