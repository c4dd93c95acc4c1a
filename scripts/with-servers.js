// Runs a command with TEST_DATABASE_URL and TEST_REDIS_URL naming throwaway servers.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { startPostgres, startRedis } from './support/servers.js';

const [command, ...args] = process.argv.slice(2);
// No test crashes the machine, so nothing needs to reach the disk. Several tests may run at once.
const [postgres, redis] = await Promise.all([
  startPostgres(['-F', '--max_connections=300']),
  startRedis(),
]);
const env = { ...process.env, TEST_DATABASE_URL: postgres.url, TEST_REDIS_URL: redis.url };
const [status] = await once(spawn(command, args, { env, stdio: 'inherit' }), 'close');
await Promise.all([postgres.stop('SIGINT'), redis.stop()]);
process.exitCode = status ?? 1;
