import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { servePages, setUpHttp } from '../../api/http/set-up-http.js';
import { ENTITIES } from '../../api/storage/database.js';
import { InputError } from '../../common/input-error.js';
import { unknownSettings, type Config } from '../../platform/config.js';
import { openDatabase } from '../../platform/database/open-database.js';
import { hasEmbeddedDatabase } from '../../platform/embedded/start-embedded.js';
import { log } from '../../platform/log.js';
import { Queues } from '../../platform/queue/queues.js';
import { warnOfOldTimeZones } from '../../platform/time-zones.js';
import { VERSION } from '../../platform/version.js';
import { printMessage } from '../output.js';
import { createApp, type Roles } from './create-app.js';
import { welcome } from './welcome.js';

/** How long requests under way may take to finish at a shutdown. */
const DRAIN_MS = 5000;
const SHUTDOWN_MS = 25_000;
const LINGER_MS = 500;
const SHORTEST_SAFE_KEY = 20;

type OnServing = (app: NestExpressApplication, url: string, stop: AbortSignal) => Promise<void>;

/** Runs until SIGTERM or SIGINT, or until the queue refuses it for good. */
export async function runService(
  config: Config,
  roles: Roles,
  onServing: OnServing = (app, url, stop) => welcome(app, config, url, stop),
): Promise<void> {
  setUpLog(config);
  if (!config.DATABASE_URL) explainEmbedded(config, roles);
  const database = await openDatabase(config, ENTITIES);
  try {
    const stop = stopSignal();
    const app = await createApp(config, database, roles);
    try {
      const { refused } = app.get(Queues);
      await serveUntil(AbortSignal.any([stop, refused]), app, config, roles, onServing);
      refused.throwIfAborted();
    } finally {
      setTimeout(() => app.getHttpServer().closeAllConnections(), DRAIN_MS).unref();
      await app.close();
    }
  } finally {
    await database.close();
    // A queue client that is trying to reconnect would keep the process alive.
    setTimeout(() => process.exit(), LINGER_MS).unref();
  }
  log.info('Stopped');
}

async function serveUntil(
  stop: AbortSignal,
  app: NestExpressApplication,
  config: Config,
  roles: Roles,
  onServing: OnServing,
): Promise<void> {
  setUpHttp(app, config);
  if (roles.api) servePages(app);
  await app.init();
  const port = roles.api ? config.PORT : config.CURBLINE_WORKER_PORT;
  const url = port === undefined ? undefined : await listen(app.getHttpServer(), config.HOST, port);
  const database = config.DATABASE_URL ? 'postgresql' : 'embedded';
  const queue = config.REDIS_URL ? 'redis' : 'postgresql';
  log.info({ version: VERSION, ...roles, url, database, queue }, 'Started');
  warnOfOldTimeZones();
  if (roles.api) await onServing(app, url!, stop);
  if (!stop.aborted) await once(stop, 'abort');
}

function setUpLog({ CURBLINE_LOG_LEVEL: level, CURBLINE_API_KEY: key }: Config): void {
  if (level) log.level = level;
  for (const name of unknownSettings()) log.warn(`${name} is not a setting, and has no effect`);
  if (key && key.length < SHORTEST_SAFE_KEY) {
    log.warn(
      `CURBLINE_API_KEY is easy to guess: give it ${SHORTEST_SAFE_KEY} or more random characters`,
    );
  }
}

function explainEmbedded({ CURBLINE_DATA: folder }: Config, { worker }: Roles): void {
  if (!worker)
    log.warn('No other worker can use the embedded database, so imports and jobs will wait');
  if (hasEmbeddedDatabase(folder)) return;
  const notice = `Making the embedded database in ${folder}. Only the first start takes this long.`;
  if (process.stderr.isTTY) printMessage(notice);
  else log.info(notice);
}

/** Repeats are ignored, since `npm start` passes on a Ctrl-C that has reached this process already. */
function stopSignal(): AbortSignal {
  const stop = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stop.abort());
  stop.signal.addEventListener('abort', () => {
    log.info('Stopping');
    setTimeout(() => process.exit(1), SHUTDOWN_MS).unref();
  });
  return stop.signal;
}

async function listen(server: Server, host: string, port: number): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'it is in use' : code;
    throw new InputError(
      'cannot_listen',
      `Cannot listen on port ${port} of ${host} (${cause}): choose another with --port or HOST.`,
    );
  }
  const name = ['0.0.0.0', '::'].includes(host) ? 'localhost' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${(server.address() as AddressInfo).port}`;
}
