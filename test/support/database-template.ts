import { existsSync, readFileSync } from 'node:fs';
import { appendFile, cp, mkdtemp, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../../src/common/package-file.js';
import { startEmbedded } from '../../src/platform/embedded/start-embedded.js';
import { query } from './query.js';

const { dependencies } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
const versions = ['pglite', 'pglite-postgis'].map((name) => dependencies[`@electric-sql/${name}`]);
/** Each start clears this much memory, and the default is 128 MB. */
const SHARED_BUFFERS = '16MB';
const name = ['curbline-template', process.getuid?.(), ...versions, SHARED_BUFFERS].join('-');
const TEMPLATE = join(tmpdir(), name);

/**
 * Gives a data folder an empty database with PostGIS, and nothing of Curbline's. Making one takes
 * most of a first start, so it is made once on a machine and then copied.
 */
export async function copyEmptyDatabase(dataFolder: string) {
  if (!existsSync(TEMPLATE)) await makeTemplate();
  await cp(TEMPLATE, dataFolder, { recursive: true });
}

async function makeTemplate() {
  const folder = await mkdtemp(`${TEMPLATE}-`);
  try {
    const database = await startEmbedded(folder);
    await query(database.url, 'CREATE EXTENSION postgis').finally(() => database.stop());
    await appendFile(
      join(folder, 'database/postgresql.conf'),
      `shared_buffers = ${SHARED_BUFFERS}\n`,
    );
    await rename(folder, TEMPLATE).catch((error) => {
      // Another test may have been quicker.
      if (!existsSync(TEMPLATE)) throw error;
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
