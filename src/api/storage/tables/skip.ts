import type { Sql } from '../../../platform/database/sql.js';
import type { NewSkip, SkipView } from '../../schemas/cab.js';
import { limitsOf, within, type Period } from '../drive-store.js';

const ADD = `
  WITH street AS (
    SELECT id FROM segment WHERE snapshot_id = $1 AND id = $3::bigint
  ), added AS (
    INSERT INTO skip (snapshot_id, vehicle, segment_id, taken_at, lon, lat)
    SELECT $1, $2, id, $4, $5, $6 FROM street ON CONFLICT DO NOTHING
  )
  SELECT id FROM street`;

const IN_PERIOD = `
  SELECT vehicle, segment_id AS "segmentId", source_id AS "sourceId", name, taken_at AS time,
    ARRAY[lon, lat] AS position
  FROM skip JOIN segment ON segment.snapshot_id = $1 AND segment.id = segment_id
  WHERE skip.snapshot_id = $1 AND ${within('taken_at')}
  ORDER BY taken_at, segment_id`;

type Row = Omit<SkipView, 'time'> & { vehicle: string; time: Date };

/** The streets that drivers found blocked. They hold positions, so they expire with the fixes. */
export class SkipTable {
  constructor(private readonly sql: Sql) {}

  /** Tells whether the network has that segment. A repeat adds nothing. */
  async add(snapshotId: string, vehicle: string, skip: NewSkip): Promise<boolean> {
    const { segmentId, time, position } = skip;
    const values = [snapshotId, vehicle, segmentId, new Date(time), ...position.slice(0, 2)];
    return (await this.sql.query<unknown[]>(ADD, values)).length > 0;
  }

  /** Oldest first. */
  async byVehicle(snapshotId: string, period: Period): Promise<Map<string, SkipView[]>> {
    const rows = await this.sql.query<Row[]>(IN_PERIOD, [snapshotId, ...limitsOf(period)]);
    const skips = new Map<string, SkipView[]>(rows.map(({ vehicle }) => [vehicle, []]));
    for (const { vehicle, time, ...skip } of rows)
      skips.get(vehicle)!.push({ ...skip, time: time.toISOString() });
    return skips;
  }
}
