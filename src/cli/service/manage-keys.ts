import { resolve } from 'node:path';
import { ENTITIES } from '../../api/entities.js';
import { HttpProblem } from '../../api/http/problem.js';
import { KeysService } from '../../api/keys/keys.service.js';
import { InputError } from '../../common/input-error.js';
import { loadConfig, type Config } from '../../platform/config.js';
import { openDatabase, type OpenDatabase } from '../../platform/database/open-database.js';
import { FOLDER_IN_USE } from '../../platform/embedded/folder-lock.js';
import { embeddedAddress, hasEmbeddedDatabase } from '../../platform/embedded/start-embedded.js';

/** Works on the database itself, so it needs no key, and the service may be running or not. */
export async function withKeys<Result>(
  dataFolder: string | undefined,
  use: (keys: KeysService) => Promise<Result>,
): Promise<Result> {
  const config = loadConfig({ CURBLINE_DATA: dataFolder });
  const database = await openOrJoin(config);
  try {
    return await use(new KeysService(config, database.dataSource));
  } catch (error) {
    throw error instanceof HttpProblem ? new InputError(error.code, error.message) : error;
  } finally {
    await database.close();
  }
}

async function openOrJoin(config: Config): Promise<OpenDatabase> {
  if (!config.DATABASE_URL && !hasEmbeddedDatabase(config.CURBLINE_DATA)) {
    throw new InputError(
      'no_database',
      `There is no database in ${resolve(config.CURBLINE_DATA)}: give the service's folder with --data, or set DATABASE_URL.`,
    );
  }
  try {
    return await openDatabase(config, ENTITIES);
  } catch (error) {
    const isInUse = error instanceof InputError && error.code === FOLDER_IN_USE;
    const address = isInUse && (await embeddedAddress(config.CURBLINE_DATA));
    if (!address) throw error;
    return openDatabase({ ...config, DATABASE_URL: address }, ENTITIES);
  }
}
