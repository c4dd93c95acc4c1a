import { Inject, Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { NetworkVersion, storedImportOf } from '../api/networks/network-version.entity.js';
import { CONFIG, type Config } from '../platform/config.js';
import { columns } from '../platform/database/columns.js';
import { DATABASE_URL } from '../platform/database/open-database.js';
import { isOutage } from '../platform/database/outage.js';
import { inputFailure } from '../platform/failure.js';
import { log } from '../platform/log.js';
import { withScratchFile } from '../platform/storage/scratch-file.js';
import type { Warning } from '../streets/network.js';
import { BackgroundChore } from './background-chore.js';
import { IMPORT_LIMIT_S } from './processors/imports.processor.js';
import { readerId } from './reader-id.js';
import type { ImportTasks } from './tasks/import-tasks.js';

const NEXT_UNCHECKED = `
  SELECT id FROM network_version
  WHERE (network_id, version) IN (SELECT id, version FROM network)
    AND checked_by IS DISTINCT FROM $1 AND id <> ALL ($2)
  ORDER BY seq DESC LIMIT 1`;

/** After an upgrade, reads the file of each version in use again and notes what would change. */
@Injectable()
export class ReimportChecker extends BackgroundChore<ImportTasks> {
  protected readonly purpose = 'check stored street files';
  /** Once each, even if it crashed or a worker of another release has checked it since. */
  private readonly triedIds: string[] = [];

  constructor(
    @Inject(CONFIG) config: Config,
    @Inject(DATABASE_URL) databaseUrl: string,
    private readonly database: DataSource,
  ) {
    super('workers/tasks/import-tasks', config, databaseUrl);
  }

  protected async catchUp(): Promise<void> {
    while (await this.checkOne());
  }

  private async checkOne(): Promise<boolean> {
    const { manager } = this.database;
    const checkedBy = await readerId();
    const [next] = await manager.query<{ id: string }[]>(NEXT_UNCHECKED, [
      checkedBy,
      this.triedIds,
    ]);
    if (!next) return false;
    try {
      const reimportChanges = await this.compare(
        await manager.findOneByOrFail(NetworkVersion, next),
      );
      const checked = columns<NetworkVersion>({ checkedBy, reimportChanges });
      await manager.update(NetworkVersion, next.id, checked);
    } catch (error) {
      if (this.shutdown.signal.aborted || isOutage(error)) throw error;
      log.error({ err: error, ...next }, 'Could not check a stored street file');
    }
    this.triedIds.push(next.id);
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
