import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SAMPLE_NETWORK_ID } from '../../api/sample/sample-town.js';
import { loadConfig } from '../../platform/config.js';
import { printMessage } from '../output.js';
import { runService } from '../service/run-service.js';
import { SimulatedStorm } from './simulated-storm.js';

/** The default port is a free one, as a browser keeps one key for each and may hold a real one for 3000. */
export async function runDemo(port = 0): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'curbline-demo-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  // Nothing here is worth a careful shutdown, and the folder must go even while the database is being made.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
  const key = randomBytes(16).toString('hex');
  // No other setting is read, so simulated fixes cannot reach a real database.
  const config = loadConfig(
    { PORT: port, CURBLINE_DATA: folder, CURBLINE_API_KEY: key, CURBLINE_LOG_LEVEL: 'error' },
    { HOST: process.env.HOST },
  );
  printMessage('Setting up a simulated storm…');
  await runService(config, { api: true, worker: true }, async (app, url, stop) => {
    const storm = new SimulatedStorm(app);
    if (!(await storm.start(stop))) return;
    console.log(
      [
        'A simulated storm is under way. Its town, trucks and positions are all made up. Open',
        '',
        `  ${url}/#key=${key}&network=${SAMPLE_NETWORK_ID}&step=dispatch`,
        '',
        'Ctrl-C ends it, and deletes its data.',
      ].join('\n'),
    );
    await storm.run(stop);
  });
}
