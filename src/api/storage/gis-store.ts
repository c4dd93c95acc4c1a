import { stepRecords } from '../../exports/step-records.js';
import { shiftOf } from '../../planning/clock/shift.js';
import type { Plan } from '../../planning/plan.js';
import type { Requirement } from '../../planning/rules/required-set.js';
import type { Sql } from '../../platform/database/sql.js';
import type { StreetNetwork } from '../../streets/network.js';
import { insertRows, lineText } from './bulk-rows.js';

// The rows behind the views in the schema `gis`. They repeat a blob, so backups leave them out and
// workers/gis-keeper.ts makes those that are missing. Each function here may be repeated at will.

export type GisKind = 'street' | 'requirement' | 'step';

export function addStreetRows(sql: Sql, snapshotId: string, network: StreetNetwork): Promise<void> {
  return addRows(sql, 'street', snapshotId, network.segments, (segment) => ({
    segment_id: segment.id,
    from_junction: segment.from,
    to_junction: segment.to,
    serviceable: segment.serviceable,
    road_class: segment.roadClass,
    speed_kph: segment.speedKph,
    lanes_forward: segment.lanesForward,
    lanes_backward: segment.lanesBackward,
    lanes_centre: segment.lanesCentre,
    roundabout: segment.roundabout,
    private: segment.private ?? false,
    local_access: segment.localAccess,
    local_weight_t: segment.localWeightT,
    max_height_m: segment.maxHeightM,
    max_width_m: segment.maxWidthM,
    max_weight_t: segment.maxWeightT,
    attributes: segment.attributes,
  }));
}

export function addRequirementRows(
  sql: Sql,
  requirementsId: string,
  requirements: Requirement[],
): Promise<void> {
  return addRows(sql, 'requirement', requirementsId, requirements, (requirement) => ({
    segment_id: requirement.segmentId,
    service: requirement.service,
    passes: requirement.passes,
    priority: requirement.priority,
    within_s: requirement.withinS,
    times: requirement.times,
  }));
}

export function addStepRows(sql: Sql, planId: string, { summary, tours }: Plan): Promise<void> {
  const shift = shiftOf(summary);
  const steps = tours.flatMap((tour) =>
    stepRecords(tour, shift).map((record) => ({ tour, record })),
  );
  return addRows(sql, 'step', planId, steps, ({ tour, record }) => ({
    tour: record.tour,
    seq: record.seq,
    vehicle: tour.vehicle,
    segment_id: record.segmentId,
    source_id: record.sourceId,
    name: record.name,
    action: record.action,
    side: record.side,
    priority: record.priority,
    length_m: record.lengthM,
    duration_s: record.durationS,
    start_s: record.startS,
    start_at: record.startAt,
    wait_s: record.waitS,
    break_s: record.breakS,
    lanes: record.lanes,
    stop: record.stop,
    stop_s: record.stopS,
    geom: lineText(tour.steps[record.seq - 1].coordinates),
  }));
}

const BEGIN_SOURCE = `
  WITH added AS (INSERT INTO gis_source (blob_id, kind) VALUES ($1, $2) ON CONFLICT DO NOTHING)
  SELECT FROM gis_source WHERE blob_id = $1 AND complete`;

/** The keys of a row are its columns. The views show none of the rows until all are there. */
async function addRows<Item>(
  sql: Sql,
  kind: GisKind,
  blobId: string,
  items: Item[],
  rowOf: (item: Item) => object,
): Promise<void> {
  if ((await sql.query<object[]>(BEGIN_SOURCE, [blobId, kind])).length > 0) return;
  if (items.length > 0) {
    const columns = Object.keys(rowOf(items[0])).join();
    const statement = `
      INSERT INTO gis_${kind} (blob_id, ${columns})
      SELECT $1, ${columns} FROM json_populate_recordset(NULL::gis_${kind}, $2)
      ON CONFLICT DO NOTHING`;
    await insertRows(sql, statement, blobId, items, rowOf);
  }
  await sql.query('UPDATE gis_source SET complete = true WHERE blob_id = $1', [blobId]);
}
