import type { Sql } from '../../../platform/database/sql.js';
import type { GisKind } from '../gis-store.js';

export interface GisSource {
  kind: GisKind;
  blobId: string;
}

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

/** The blobs that have rows in the GIS layers. */
export class GisSourceTable {
  constructor(private readonly sql: Sql) {}

  async nextMissing(skippedBlobIds: string[]): Promise<GisSource | undefined> {
    return (await this.sql.query<GisSource[]>(NEXT_MISSING, [skippedBlobIds]))[0];
  }

  /** Tells whether there was one. */
  async deleteOneUnused(): Promise<boolean> {
    return (await this.sql.query<unknown[]>(DELETE_ONE_UNUSED)).length > 0;
  }

  async vacuum(): Promise<void> {
    await this.sql.query('VACUUM gis_street, gis_requirement, gis_step');
  }
}
