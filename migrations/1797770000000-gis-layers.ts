import type { MigrationInterface, QueryRunner } from 'typeorm';

// The `gis_` tables repeat what blobs hold, by blob id. A worker fills them, so this takes no time.
// The views show the blobs in use: rows appear and vanish in the transaction that changes a resource.

const ROW = `
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  blob_id uuid NOT NULL REFERENCES gis_source ON DELETE CASCADE`;

const TABLES = `
CREATE TABLE gis_source (
  blob_id uuid PRIMARY KEY REFERENCES blob ON DELETE CASCADE,
  kind text NOT NULL,
  complete boolean NOT NULL DEFAULT false,
  created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE gis_street (${ROW},
  segment_id integer NOT NULL,
  from_junction integer NOT NULL,
  to_junction integer NOT NULL,
  serviceable boolean NOT NULL,
  road_class text,
  speed_kph double precision,
  lanes_forward integer NOT NULL,
  lanes_backward integer NOT NULL,
  lanes_centre integer,
  roundabout boolean NOT NULL,
  private boolean NOT NULL,
  local_access text,
  local_weight_t double precision,
  max_height_m double precision,
  max_width_m double precision,
  max_weight_t double precision,
  attributes jsonb NOT NULL,
  UNIQUE (blob_id, segment_id)
);

CREATE TABLE gis_requirement (${ROW},
  segment_id integer NOT NULL,
  service text NOT NULL,
  passes integer NOT NULL,
  priority integer,
  within_s double precision,
  times jsonb,
  UNIQUE (blob_id, segment_id)
);

CREATE TABLE gis_step (${ROW},
  tour integer NOT NULL,
  seq integer NOT NULL,
  vehicle text NOT NULL,
  segment_id integer NOT NULL,
  source_id text,
  name text,
  action text NOT NULL,
  side text,
  priority integer,
  length_m double precision NOT NULL,
  duration_s double precision NOT NULL,
  start_s double precision NOT NULL,
  start_at timestamptz,
  wait_s double precision,
  break_s double precision,
  lanes integer,
  stop text,
  stop_s double precision,
  geom geometry(LineString, 4326) NOT NULL,
  UNIQUE (blob_id, tour, seq)
);
CREATE INDEX ON gis_step USING gist (geom);`;

/** The runs of a deleted schedule are told by their name and slot. */
const JOBS_AND_LAYERS = `
ALTER TABLE layer ADD deleted_at timestamptz;
ALTER TABLE job
  ADD stop_requested boolean NOT NULL DEFAULT false,
  ADD superseded boolean NOT NULL DEFAULT false;
UPDATE job SET superseded = true WHERE id IN (
  SELECT id FROM (
    SELECT id, row_number() OVER (
      PARTITION BY coalesce(schedule_id::text, name) ORDER BY seq DESC) AS rank
    FROM job WHERE status = 'succeeded' AND (schedule_id IS NOT NULL OR scheduled_for IS NOT NULL)
  ) AS run WHERE rank > 1);`;

// Each start moves these to the schema `gis`, if its role may: see publish-layers.ts.
// GDAL takes a column called `ogc_fid` for the key of a view, and QGIS proposes the first column.
const VIEWS = `
CREATE VIEW gis_layer_streets AS
SELECT street.id AS ogc_fid, network.id AS network_id, network.name AS network_name,
  network.version AS network_version, street.segment_id, segment.source_id, segment.name,
  segment.direction, from_junction, to_junction, segment.length_m, serviceable, road_class,
  speed_kph, lanes_forward, lanes_backward, lanes_centre, roundabout, private, local_access,
  local_weight_t, max_height_m, max_width_m, max_weight_t, attributes, segment.geom
FROM network
JOIN network_version AS used ON used.network_id = network.id AND used.version = network.version
JOIN gis_source AS source ON source.blob_id = used.snapshot_id AND source.complete
JOIN gis_street AS street ON street.blob_id = used.snapshot_id
JOIN segment ON segment.snapshot_id = street.blob_id AND segment.id = street.segment_id;

CREATE VIEW gis_layer_required AS
SELECT requirement.id AS ogc_fid, required_set.id AS required_set_id,
  required_set.name AS required_set_name, required_set.network_id, required_set.network_version,
  requirement.segment_id, segment.source_id, segment.name, service, passes, priority,
  within_s, times, segment.length_m, street.attributes, segment.geom
FROM required_set
JOIN gis_source AS source ON source.blob_id = required_set.requirements_id AND source.complete
JOIN gis_requirement AS requirement ON requirement.blob_id = required_set.requirements_id
JOIN segment ON segment.snapshot_id = required_set.snapshot_id AND segment.id = requirement.segment_id
LEFT JOIN gis_street AS street
  ON street.blob_id = required_set.snapshot_id AND street.segment_id = requirement.segment_id;

CREATE VIEW gis_layer_tours AS
SELECT step.id AS ogc_fid, job.id AS job_id, job.name AS job_name, job.finished_at AS planned_at,
  job.schedule_id, job.required_set_id, job.network_id, job.network_version, tour, vehicle,
  step.seq, step.segment_id, source_id, step.name, action, side, step.priority, length_m,
  duration_s, start_s, start_at, wait_s, break_s, lanes, stop, stop_s, street.attributes, step.geom
FROM job
JOIN gis_source AS source ON source.blob_id = job.plan_id AND source.complete
JOIN gis_step AS step ON step.blob_id = job.plan_id
LEFT JOIN gis_street AS street
  ON street.blob_id = job.snapshot_id AND street.segment_id = step.segment_id
WHERE NOT job.superseded;

COMMENT ON VIEW gis_layer_streets IS 'The segments of each network, in the version in use.';
COMMENT ON VIEW gis_layer_required IS 'The segments of each required set.';
COMMENT ON VIEW gis_layer_tours IS 'The segments driven in each job. Of a schedule, only the latest run.';`;

export class GisLayers1797770000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query([TABLES, JOBS_AND_LAYERS, VIEWS].join('\n'));
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP VIEW IF EXISTS gis.streets, gis.required, gis.tours,
        gis_layer_streets, gis_layer_required, gis_layer_tours;
      DROP TABLE gis_step, gis_requirement, gis_street, gis_source;
      DELETE FROM layer WHERE deleted_at IS NOT NULL;
      ALTER TABLE layer DROP deleted_at;
      ALTER TABLE job DROP stop_requested, DROP superseded`);
  }
}
