import type { Service } from '../../planning/coverage/coverage.js';
import type { Sighting } from '../../planning/coverage/dispatch.js';
import type { RequiredPass } from '../../planning/coverage/required-passes.js';
import type { Sql } from '../../platform/database/sql.js';

/** Which drives count. A limit that is left out does not apply. */
export interface Period {
  since?: string;
  until?: string;
  receivedSince?: string;
}

export const epochMs = (time: string): string => `round(date_part('epoch', ${time}) * 1000)`;

export const within = (time: string): string => `${time} BETWEEN $2 AND $3 AND received_at >= $4`;

export const limitsOf = ({ since, until, receivedSince }: Period): string[] => [
  since ?? '-infinity',
  until ?? 'infinity',
  receivedSince ?? '-infinity',
];

/** The answer is as large as the network, however long the trucks have been out. */
const NEWEST_SERVICES = `
  SELECT arc, vehicle, ${epochMs('left_at')} AS "timeMs"
  FROM unnest($5::integer[], $6::integer[]) AS wanted (arc, count), LATERAL (
    SELECT vehicle, left_at FROM drive
    WHERE snapshot_id = $1 AND segment_id = wanted.arc / 2 AND drive.arc = wanted.arc AND served
      AND ${within('left_at')}
    ORDER BY left_at DESC LIMIT wanted.count
  ) AS newest`;

/** A fix dated far ahead comes from a wrong clock, and would stay the last one for ever. */
const SIGHTINGS = `
  SELECT name AS vehicle, ${epochMs('last.taken_at')} AS "timeMs", ARRAY[lon, lat] AS position,
    (SELECT working FROM fix WHERE vehicle = name AND working IS NOT NULL AND taken_at <= last.taken_at
      ORDER BY taken_at DESC LIMIT 1) AS working,
    coalesce(arcs, '{}') AS arcs, ${epochMs('entered_at')} AS "firstDriveMs"
  FROM vehicle, LATERAL (
    SELECT taken_at, lon, lat FROM fix
    WHERE vehicle = name AND ${within('taken_at')} AND taken_at < received_at + interval '1 day'
    ORDER BY taken_at DESC LIMIT 1
  ) AS last, LATERAL (
    SELECT array_agg(arc ORDER BY left_at, entered_at) AS arcs, min(entered_at) AS entered_at FROM drive
    WHERE vehicle = name AND snapshot_id = $1 AND ${within('left_at')} AND received_at >= $5
  ) AS driven
  WHERE vehicle.received_at >= $4
  ORDER BY name`;

export function newestServices(
  sql: Sql,
  snapshotId: string,
  passes: RequiredPass[],
  period: Period,
): Promise<Service[]> {
  const counts = new Map<number, number>();
  for (const { arcs, count } of passes)
    for (const arc of arcs) counts.set(arc, Math.max(count, counts.get(arc) ?? 0));
  return sql.query(NEWEST_SERVICES, [
    snapshotId,
    ...limitsOf(period),
    [...counts.keys()],
    [...counts.values()],
  ]);
}

/** Drives that arrived before `replannedAt` belong to earlier tours, but the last position still holds. */
export function sightings(
  sql: Sql,
  snapshotId: string,
  period: Period,
  replannedAt = '-infinity',
): Promise<Sighting[]> {
  return sql.query(SIGHTINGS, [snapshotId, ...limitsOf(period), replannedAt]);
}

/** One statement, so that `gis.coverage` shows all of a job or none. */
export async function addPassRows(sql: Sql, jobId: string, passes: RequiredPass[]): Promise<void> {
  const rows = passes.map(({ segment, ...others }, pass) => ({
    pass,
    segment_id: segment.id,
    ...others,
  }));
  await sql.query(
    `INSERT INTO gis_pass (job_id, pass, segment_id, side, priority, arcs, rank, count)
     SELECT $1, pass, segment_id, side, priority, arcs, rank, count
     FROM json_populate_recordset(NULL::gis_pass, $2) ON CONFLICT DO NOTHING`,
    [jobId, JSON.stringify(rows)],
  );
}
