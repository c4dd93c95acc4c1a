import { resourceLimits } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import type { Sql } from '../../platform/database/sql.js';
import { readDocument, writeDocument } from '../../platform/storage/documents.js';
import type { Segment, StreetNetwork } from '../../streets/network.js';
import { insertRows, lineText } from './bulk-rows.js';
import { addStreetRows } from './gis-store.js';

// A network version is stored twice. Its snapshot is what the planner loads, in one piece.
// Its rows in `segment` are the spatial index, for the API and for the views in the schema `gis`.

const SNAPSHOT = { kind: 'network', format: 1 };
/** Loaded networks take up to about a tenth of the thread's heap, or whatever the last one needs. */
const CACHED_SEGMENTS = (resourceLimits.maxOldGenerationSizeMb || 1) * 100;

const INSERT_SEGMENTS = `
  INSERT INTO segment (snapshot_id, id, source_id, name, direction, length_m, geom)
  SELECT $1, id, source_id, name, direction, length_m, geom
  FROM json_populate_recordset(NULL::segment, $2)
  ON CONFLICT DO NOTHING`;

/** By snapshot id. Snapshots never change, so nothing goes stale. */
const loaded = new LRUCache<string, StreetNetwork>({
  maxSize: CACHED_SEGMENTS,
  sizeCalculation: ({ segments }) => Math.min(segments.length + 1, CACHED_SEGMENTS),
});

export async function saveNetwork(sql: Sql, network: StreetNetwork): Promise<string> {
  const { segments, ...head } = network;
  const snapshotId = await writeDocument(sql, SNAPSHOT, { head, items: segments });
  await Promise.all([
    insertRows(sql, INSERT_SEGMENTS, snapshotId, segments, segmentRow),
    addStreetRows(sql, snapshotId, network),
  ]);
  loaded.set(snapshotId, network);
  return snapshotId;
}

/** Later calls of this thread get the same object, so it must not be changed. */
export async function loadNetwork(sql: Sql, snapshotId: string): Promise<StreetNetwork> {
  const network = loaded.get(snapshotId) ?? (await readSnapshot(sql, snapshotId));
  loaded.set(snapshotId, network);
  return network;
}

/** `bbox` is `[west, south, east, north]`. */
export async function segmentIdsIn(
  sql: Sql,
  snapshotId: string,
  bbox: number[],
): Promise<number[]> {
  const [{ ids }] = await sql.query<{ ids: number[] | null }[]>(
    `SELECT array_agg(id ORDER BY id) AS ids FROM segment
     WHERE snapshot_id = $1 AND ST_Intersects(geom, ST_MakeEnvelope($2, $3, $4, $5, 4326))`,
    [snapshotId, ...bbox],
  );
  return ids ?? [];
}

async function readSnapshot(sql: Sql, snapshotId: string): Promise<StreetNetwork> {
  type Head = Omit<StreetNetwork, 'segments'>;
  const { head, items } = await readDocument<Head, Segment>(sql, SNAPSHOT, snapshotId);
  return { ...head, segments: items };
}

function segmentRow({ id, sourceId, name, direction, lengthM, coordinates }: Segment): object {
  return {
    id,
    source_id: sourceId,
    name,
    direction,
    length_m: lengthM,
    geom: lineText(coordinates),
  };
}
