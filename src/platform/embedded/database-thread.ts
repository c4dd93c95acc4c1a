import { parentPort, workerData } from 'node:worker_threads';
import { PGlite } from '@electric-sql/pglite';
import { crashGuard } from './crash-guard.js';
import { nativeExceptionGuard } from './native-exception-guard.js';
import { postgisOnDemand } from './postgis-on-demand.js';
import { quickSymbolLookup } from './quick-symbol-lookup.js';
import { SharedSession } from './shared-session.js';
import { serveSession } from './wire-server.js';

/** What the thread tells: that it is up, that it is dead, or with neither that it has stopped. */
export interface Report {
  url?: string;
  crash?: string;
}

const UPKEEP_EVERY_MS = 5 * 60_000;

/** In a thread, `exit` ends only the thread, and no `catch` can stop it. */
function crash(cause: string): never {
  parentPort!.postMessage({ crash: cause } satisfies Report);
  process.exit(1);
}

const database = await PGlite.create({
  dataDir: workerData as string,
  extensions: {
    postgisOnDemand,
    quickSymbolLookup,
    nativeExceptionGuard,
    crashGuard: crashGuard(crash),
  },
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
  parentPort!.postMessage({} satisfies Report);
}

parentPort!.once('message', () => void stop());
parentPort!.postMessage({ url: server.url } satisfies Report);
