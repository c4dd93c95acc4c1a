import { KeysService } from '../../api/keys/keys.service.js';
import { HttpProblem } from '../../api/problem.js';
import { Database } from '../../api/storage/database.js';
import { InputError } from '../../common/input-error.js';
import { loadConfig } from '../../platform/config.js';
import { openOrJoin } from './open-or-join.js';

/** Works on the database itself, so it needs no key, and the service may be running or not. */
export async function withKeys<Result>(
  dataFolder: string | undefined,
  use: (keys: KeysService) => Promise<Result>,
): Promise<Result> {
  const config = loadConfig({ CURBLINE_DATA: dataFolder });
  const database = await openOrJoin(config);
  try {
    return await use(new KeysService(config, new Database(database.dataSource.manager)));
  } catch (error) {
    throw error instanceof HttpProblem ? new InputError(error.code, error.message) : error;
  } finally {
    await database.close();
  }
}
