import { Inject, Injectable } from '@nestjs/common';
import { Database } from '../api/storage/database.js';
import { CONFIG, type Config } from '../platform/config.js';
import { DATABASE_URL } from '../platform/database/open-database.js';
import { isOutage } from '../platform/database/outage.js';
import { log } from '../platform/log.js';
import { BackgroundChore } from './background-chore.js';
import type { GisFunctions } from './functions/gis.js';

const FILL_LIMIT_S = 1800;
const RETRY_AFTER_MS = 10 * 60_000;

/** Makes the GIS rows that an upgrade or a restore left missing, and deletes those no longer shown. */
@Injectable()
export class GisKeeper extends BackgroundChore<GisFunctions> {
  protected readonly purpose = 'update the GIS layers';
  /** By blob id. One blob that cannot be read must not hold up the others. */
  private readonly failedAtMs = new Map<string, number>();

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    @Inject(DATABASE_URL) databaseUrl: string,
    private readonly database: Database,
  ) {
    super('workers/functions/gis', config, databaseUrl);
  }

  protected async catchUp(): Promise<void> {
    let hasChanged = false;
    while ((await this.fillOne()) || (await this.database.gisSources.deleteOneUnused()))
      hasChanged = true;
    // The embedded database has no autovacuum, and so would never use the freed space again.
    if (hasChanged && !this.config.DATABASE_URL) {
      await this.database.gisSources.vacuum();
    }
  }

  private async fillOne(): Promise<boolean> {
    const { signal } = this.shutdown;
    for (const [blobId, atMs] of this.failedAtMs) {
      if (Date.now() - atMs > RETRY_AFTER_MS) this.failedAtMs.delete(blobId);
    }
    const skipped = [...this.failedAtMs.keys()];
    const source = await this.database.gisSources.nextMissing(skipped);
    if (!source) return false;
    try {
      await this.pool.run('addRows', source, { limitS: FILL_LIMIT_S, signal });
    } catch (error) {
      if (signal.aborted || isOutage(error)) throw error;
      this.failedAtMs.set(source.blobId, Date.now());
      log.warn({ err: error, ...source }, 'Could not add stored data to the GIS layers yet');
    }
    return true;
  }
}
