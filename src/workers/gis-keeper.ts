import { Inject, Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { CONFIG, type Config } from '../platform/config.js';
import { DATABASE_URL } from '../platform/database/open-database.js';
import { isOutage } from '../platform/database/outage.js';
import { log } from '../platform/log.js';
import { BackgroundChore } from './background-chore.js';
import type { GisSource, GisTasks } from './tasks/gis-tasks.js';

const FILL_LIMIT_S = 1800;
const RETRY_AFTER_MS = 10 * 60_000;

/** The blobs that the views show. Those of a lower rank are filled first. */
const SHOWN = `
  shown_job AS (
    SELECT seq, snapshot_id, plan_id FROM job WHERE plan_id IS NOT NULL AND NOT superseded
  ), shown (rank, seq, kind, blob_id) AS (
    SELECT 1, seq, 'street', snapshot_id FROM network_version
    WHERE (network_id, version) IN (SELECT id, version FROM network)
    UNION ALL SELECT 2, seq, 'requirement', requirements_id FROM required_set
    UNION ALL SELECT 3, seq, 'street', snapshot_id FROM shown_job
    UNION ALL SELECT 3, seq, 'step', plan_id FROM shown_job
  )`;

const NEXT_MISSING = `
  WITH ${SHOWN}
  SELECT kind, blob_id AS "blobId" FROM shown
  WHERE blob_id <> ALL ($1)
    AND NOT EXISTS (SELECT FROM gis_source WHERE blob_id = shown.blob_id AND complete)
  ORDER BY rank, seq DESC, kind DESC LIMIT 1`;

/** Rows are written before the version, set or job that shows them, so young ones are spared. */
const DELETE_ONE_UNUSED = `
  WITH ${SHOWN}, deleted AS (
    DELETE FROM gis_source WHERE blob_id IN (
      SELECT blob_id FROM gis_source
      WHERE blob_id NOT IN (SELECT blob_id FROM shown)
        AND (created_at < now() - interval '2 hours'
          OR EXISTS (SELECT FROM job WHERE plan_id = blob_id AND superseded))
      LIMIT 1 FOR UPDATE SKIP LOCKED)
    RETURNING blob_id
  )
  SELECT blob_id FROM deleted`;

/** Makes the GIS rows that an upgrade or a restore left missing, and deletes those no longer shown. */
@Injectable()
export class GisKeeper extends BackgroundChore<GisTasks> {
  protected readonly purpose = 'update the GIS layers';
  /** By blob id. One blob that cannot be read must not hold up the others. */
  private readonly failedAtMs = new Map<string, number>();

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    @Inject(DATABASE_URL) databaseUrl: string,
    private readonly database: DataSource,
  ) {
    super('workers/tasks/gis-tasks', config, databaseUrl);
  }

  protected async catchUp(): Promise<void> {
    let hasChanged = false;
    while ((await this.fillOne()) || (await this.deleteOne())) hasChanged = true;
    // The embedded database has no autovacuum, and so would never use the freed space again.
    if (hasChanged && !this.config.DATABASE_URL) {
      await this.database.query('VACUUM gis_street, gis_requirement, gis_step');
    }
  }

  private async fillOne(): Promise<boolean> {
    const { signal } = this.shutdown;
    for (const [blobId, atMs] of this.failedAtMs) {
      if (Date.now() - atMs > RETRY_AFTER_MS) this.failedAtMs.delete(blobId);
    }
    const skipped = [...this.failedAtMs.keys()];
    const [source] = await this.database.query<GisSource[]>(NEXT_MISSING, [skipped]);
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

  private async deleteOne(): Promise<boolean> {
    return (await this.database.query<unknown[]>(DELETE_ONE_UNUSED)).length > 0;
  }
}
