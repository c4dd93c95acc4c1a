import { spawnSync } from 'node:child_process';
import { Redis } from 'ioredis';
import { cleanUp } from '../../scripts/support/processes.js';
import { postgresProgram } from '../../scripts/support/servers.js';
import { smallTown } from '../service/towns.js';
import { ApiClient } from '../support/api-client.js';
import { CliProcess, type Settings } from '../support/cli-process.js';
import { describeIf } from '../support/shared-data.js';
import { until } from '../support/until.js';

const KEY = 'a-key-for-the-tests-on-servers';
const env = { PATH: `${process.env.PATH}:/usr/sbin` };
const isInstalled = (program: string) => !spawnSync(program, ['--version'], { env }).error;
const started: CliProcess[] = [];

/** For tests that freeze, fill or reconfigure a server, and so start their own. */
export function describeWithOwnServers(name: string, tests: () => void) {
  describeIf(
    [postgresProgram('postgres'), 'redis-server', 'pgbouncer', 'openssl'].every(isInstalled),
    'it needs servers (Debian: postgresql postgresql-postgis redis-server pgbouncer openssl)',
  )(name, () => {
    afterEach(() => Promise.all(started.splice(0).map((process) => process.stop('SIGKILL'))));
    afterAll(cleanUp);
    tests();
  });
}

/** The API and a worker in one process, which ends with the test. */
export function serve(settings: Settings) {
  const defaults = { PORT: '0', CURBLINE_API_KEY: KEY, CURBLINE_SAMPLE: 'false' };
  started.push(new CliProcess(['serve'], { ...defaults, ...settings }));
  return started.at(-1)!;
}

export async function apiOf(server: CliProcess) {
  return new ApiClient((await server.waitFor(/running at (\S+)/))[1], KEY);
}

export function untilReadiness(api: ApiClient, status: number) {
  const probe = async () => (await api.send('GET', '/health/ready')).status === status;
  return until(`readiness to be ${status}`, probe);
}

export async function expectWorking(api: ApiClient) {
  await untilReadiness(api, 200);
  const job = await api.runJob({ requiredSetId: (await smallTown(api)).requiredSetId });
  expect(job.status).toBe('succeeded');
  return job;
}

/** It ends by itself, and its last line is one sentence that names the cause. */
export async function expectEnd(server: CliProcess, cause: RegExp) {
  const status = await server.ended;
  expect([status, server.stderr.trimEnd().split('\n').at(-1)]).toEqual([
    2,
    expect.stringMatching(cause),
  ]);
}

export async function redisCommand(url: string, command: string) {
  const [name, ...args] = command.split(' ');
  const client = new Redis(url);
  return client.call(name, ...args).finally(() => client.disconnect());
}

export const withLogin = (url: string, login: string) => url.replace(/\/\/(.*@)?/, `//${login}@`);
