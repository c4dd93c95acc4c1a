import { parentPort, workerData } from 'node:worker_threads';
import { PGlite } from '@electric-sql/pglite';
import { postgis } from '@electric-sql/pglite-postgis';
import { nativeExceptionGuard } from './native-exception-guard.js';
import { SharedSession } from './shared-session.js';
import { serveSession } from './wire-server.js';

const UPKEEP_EVERY_MS = 5 * 60_000;

const database = await PGlite.create({
  dataDir: workerData as string,
  extensions: { postgis, nativeExceptionGuard },
});
const session = new SharedSession((messages) => database.execProtocolRawSync(messages));
const server = await serveSession(session);

// PGlite has no background processes, so without this its tables and its log would only grow.
const upkeep = setInterval(() => {
  session.runUnattended('VACUUM (ANALYZE)');
  session.runUnattended('CHECKPOINT');
}, UPKEEP_EVERY_MS);

async function stop(): Promise<void> {
  clearInterval(upkeep);
  await server.close();
  await database.close();
  parentPort!.postMessage('stopped');
}

parentPort!.once('message', () => void stop());
parentPort!.postMessage(server.url);
