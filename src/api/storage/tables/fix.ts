import type { Sql } from '../../../platform/database/sql.js';
import { tracesOf, type VehicleFix } from '../../../streets/traces/fix.js';

const DELETE_BATCH_ROWS = 5000;

/** One statement, so that all fixes are stored or none. Trucks are locked in order, against deadlocks. */
const ADD = `
  WITH given AS (
    SELECT * FROM unnest($1::text[], $2::float8[], $3::float8[], $4::float8[], $5::boolean[])
      AS given (name, time_ms, lon, lat, working)
  ), raised AS (
    INSERT INTO vehicle (name) SELECT DISTINCT name FROM given ORDER BY name
    ON CONFLICT (name) DO UPDATE SET revision = vehicle.revision + 1, received_at = now()
    RETURNING name, revision
  ), added AS (
    INSERT INTO fix (vehicle, taken_at, lon, lat, working, revision)
    SELECT name, to_timestamp(time_ms / 1000), lon, lat, working, revision
    FROM given JOIN raised USING (name)
    ON CONFLICT (vehicle, taken_at) DO UPDATE SET working = excluded.working, revision = excluded.revision
      WHERE fix.working IS NULL AND excluded.working IS NOT NULL
    RETURNING 1
  )
  SELECT count(*)::integer AS count FROM added`;

const EXPIRED = `received_at < now() - $1::float8 * interval '1 day'`;

/** The positions that trucks have reported. */
export class FixTable {
  constructor(private readonly sql: Sql) {}

  /** Gives how many of them were new. */
  async add(given: VehicleFix[]): Promise<number> {
    const fixes = [...tracesOf(given).values()].flat();
    const [{ count }] = await this.sql.query<{ count: number }[]>(ADD, [
      fixes.map(({ vehicle }) => vehicle),
      fixes.map(({ timeMs }) => timeMs),
      fixes.map(({ position }) => position[0]),
      fixes.map(({ position }) => position[1]),
      fixes.map(({ working }) => working ?? null),
    ]);
    return count;
  }

  /** Also skips, and what was worked out from fixes. Age counts from arrival, as a device's clock may be wrong. */
  async deleteOlderThan(days: number): Promise<void> {
    for (const table of ['fix', 'drive', 'skip', 'vehicle']) {
      const statement = `
        WITH deleted AS (
          DELETE FROM ${table} WHERE ${EXPIRED} AND ctid = ANY (ARRAY (
            SELECT ctid FROM ${table} WHERE ${EXPIRED} LIMIT ${DELETE_BATCH_ROWS}))
          RETURNING 1
        )
        SELECT count(*)::integer AS count FROM deleted`;
      for (let count = DELETE_BATCH_ROWS; count === DELETE_BATCH_ROWS;)
        [{ count }] = await this.sql.query<{ count: number }[]>(statement, [days]);
    }
  }

  async vacuum(): Promise<void> {
    await this.sql.query('VACUUM ANALYZE vehicle, fix, matched_trace, drive, gis_pass');
  }
}
