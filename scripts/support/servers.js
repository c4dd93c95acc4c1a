// Throwaway PostgreSQL and Redis servers on loopback, from the programs installed on this machine.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Daemon, freePort, insteadOfRoot, scratchFolder } from './processes.js';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

/** Debian keeps the server's programs off the PATH. */
function postgresProgram(name) {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [];
  const paths = versions.sort((a, b) => b - a).map((v) => join(DEBIAN_POSTGRES, v, 'bin', name));
  return paths.find(existsSync) ?? name;
}

/** SIGINT stops it cleanly, and SIGQUIT as a crash does. */
export async function startPostgres() {
  const owner = insteadOfRoot('postgres');
  const folder = scratchFolder(owner);
  const options = { ...owner, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
  const setUp = ['-D', folder, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync'];
  execFileSync(postgresProgram('initdb'), setUp, options);
  const port = await freePort(57431);
  const server = new Daemon(
    postgresProgram('postgres'),
    ['-D', folder, '-h', '127.0.0.1', '-p', String(port), '-k', ''],
    { ...options, ready: /ready to accept connections/ },
  );
  await server.start();
  return Object.assign(server, { url: `postgres://postgres@127.0.0.1:${port}/postgres` });
}

/** It keeps its data in `folder`, with the settings of docker-compose.yml. */
export async function startRedis() {
  const folder = scratchFolder();
  const port = await freePort(57379);
  const address = ['--bind', '127.0.0.1', '--port', String(port)];
  const server = new Daemon(
    'redis-server',
    [...address, '--dir', folder, '--appendonly', 'yes', '--maxmemory-policy', 'noeviction'],
    { ready: /Ready to accept connections/ },
  );
  await server.start();
  return Object.assign(server, { url: `redis://127.0.0.1:${port}`, folder });
}
