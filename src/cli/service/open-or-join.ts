import { resolve } from 'node:path';
import { ENTITIES } from '../../api/storage/database.js';
import { InputError } from '../../common/input-error.js';
import type { Config } from '../../platform/config.js';
import {
  openDatabase,
  type OpenDatabase,
  type OpenOptions,
} from '../../platform/database/open-database.js';
import { FOLDER_IN_USE } from '../../platform/embedded/folder-lock.js';
import { embeddedAddress, hasEmbeddedDatabase } from '../../platform/embedded/start-embedded.js';

/** Opens an existing database. If a service is running the embedded one, it connects to that. */
export async function openOrJoin(config: Config, options?: OpenOptions): Promise<OpenDatabase> {
  if (!config.DATABASE_URL && !hasEmbeddedDatabase(config.CURBLINE_DATA)) {
    throw new InputError(
      'no_database',
      `There is no database in ${resolve(config.CURBLINE_DATA)}: give the service's folder with --data, or set DATABASE_URL.`,
    );
  }
  try {
    return await openDatabase(config, ENTITIES, options);
  } catch (error) {
    const isInUse = error instanceof InputError && error.code === FOLDER_IN_USE;
    const address = isInUse && (await embeddedAddress(config.CURBLINE_DATA));
    if (!address) throw error;
    return openDatabase({ ...config, DATABASE_URL: address }, ENTITIES, options);
  }
}
