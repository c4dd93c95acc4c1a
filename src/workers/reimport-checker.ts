import { Inject, Injectable } from '@nestjs/common';
import { Database } from '../api/storage/database.js';
import { NetworkVersion, storedImportOf } from '../api/storage/tables/network-version.js';
import { CONFIG, type Config } from '../platform/config.js';
import { DATABASE_URL } from '../platform/database/open-database.js';
import { isOutage } from '../platform/database/outage.js';
import { inputFailure } from '../platform/failure.js';
import { log } from '../platform/log.js';
import { withScratchFile } from '../platform/storage/scratch-file.js';
import type { Warning } from '../streets/network.js';
import { BackgroundChore } from './background-chore.js';
import type { ImportFunctions } from './functions/import.js';
import { IMPORT_LIMIT_S } from './processors/imports.processor.js';
import { readerId } from './reader-id.js';

/** After an upgrade, reads the file of each version in use again and notes what would change. */
@Injectable()
export class ReimportChecker extends BackgroundChore<ImportFunctions> {
  protected readonly purpose = 'check stored street files';
  /** Once each, even if it crashed or a worker of another release has checked it since. */
  private readonly triedIds: string[] = [];

  constructor(
    @Inject(CONFIG) config: Config,
    @Inject(DATABASE_URL) databaseUrl: string,
    private readonly database: Database,
  ) {
    super('workers/functions/import', config, databaseUrl);
  }

  protected async catchUp(): Promise<void> {
    while (await this.checkOne());
  }

  private async checkOne(): Promise<boolean> {
    const { versions } = this.database;
    const checkedBy = await readerId();
    const id = await versions.nextUnchecked(checkedBy, this.triedIds);
    if (!id) return false;
    try {
      const reimportChanges = await this.compare(await versions.get(id));
      await versions.update(id, { checkedBy, reimportChanges });
    } catch (error) {
      if (this.shutdown.signal.aborted || isOutage(error)) throw error;
      log.error({ err: error, id }, 'Could not check a stored street file');
    }
    this.triedIds.push(id);
    return true;
  }

  private compare(version: NetworkVersion): Promise<Warning[]> {
    const { fileId, options } = version;
    const limits = { limitS: IMPORT_LIMIT_S, signal: this.shutdown.signal };
    return withScratchFile((scratchPath) => {
      const input = { file: { fileId, scratchPath, options }, stored: storedImportOf(version) };
      return this.pool.run('compareWithFile', input, limits);
    }).catch((error: unknown) => {
      const message = `The import would fail. ${inputFailure(error).message}`;
      return [{ code: 'import_fails', message, location: null }];
    });
  }
}
