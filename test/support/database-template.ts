import { existsSync, readFileSync } from 'node:fs';
import { cp, mkdtemp, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../../src/common/package-file.js';
import { startEmbedded } from '../../src/platform/embedded/start-embedded.js';
import { query } from './query.js';

const { dependencies } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
const versions = ['pglite', 'pglite-postgis'].map((name) => dependencies[`@electric-sql/${name}`]);
const TEMPLATE = join(tmpdir(), `curbline-template-${process.getuid?.()}-${versions.join('-')}`);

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
    await rename(folder, TEMPLATE).catch((error) => {
      // Another test may have been quicker.
      if (!existsSync(TEMPLATE)) throw error;
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
