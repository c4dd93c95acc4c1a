import type { MigrationInterface, QueryRunner } from 'typeorm';

// Documents are `json`, not `jsonb`, which refuses the character U+0000 that users' files can hold.

const STORED_ROW = `
  id uuid PRIMARY KEY,
  seq bigserial NOT NULL UNIQUE,
  created_at timestamptz NOT NULL DEFAULT now()`;

const WORK_ITEM = `${STORED_ROW},
  status text NOT NULL DEFAULT 'queued'
    CHECK (status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
  attempts integer NOT NULL DEFAULT 0,
  failures integer NOT NULL DEFAULT 0,
  available_at timestamptz NOT NULL DEFAULT now(),
  lease_until timestamptz,
  progress json,
  error json,
  started_at timestamptz,
  finished_at timestamptz`;

const UNFINISHED = `(status, seq) WHERE status IN ('queued', 'running')`;

const SCHEMA = `
CREATE EXTENSION IF NOT EXISTS postgis;

CREATE TABLE blob (
  id uuid PRIMARY KEY,
  created_at timestamptz NOT NULL DEFAULT now()
);
CREATE TABLE blob_chunk (
  blob_id uuid NOT NULL REFERENCES blob ON DELETE CASCADE,
  position integer NOT NULL,
  data bytea NOT NULL,
  PRIMARY KEY (blob_id, position)
);
ALTER TABLE blob_chunk ALTER data SET STORAGE EXTERNAL;

CREATE TABLE network (${STORED_ROW},
  name text NOT NULL,
  version integer,
  latest_version integer NOT NULL
);

CREATE TABLE network_version (${WORK_ITEM},
  network_id uuid NOT NULL REFERENCES network ON DELETE CASCADE,
  version integer NOT NULL,
  file_id uuid NOT NULL REFERENCES blob,
  file_name text NOT NULL,
  options json NOT NULL,
  snapshot_id uuid REFERENCES blob,
  issues_id uuid REFERENCES blob,
  report json,
  UNIQUE (network_id, version)
);
CREATE INDEX ON network_version ${UNFINISHED};

CREATE TABLE segment (
  snapshot_id uuid NOT NULL REFERENCES blob ON DELETE CASCADE,
  id integer NOT NULL,
  source_id text,
  name text,
  direction text NOT NULL,
  length_m double precision NOT NULL,
  geom geometry(LineString, 4326) NOT NULL,
  PRIMARY KEY (snapshot_id, id)
);
CREATE INDEX ON segment USING gist (geom);

CREATE TABLE layer (${STORED_ROW},
  name text NOT NULL,
  features_id uuid NOT NULL REFERENCES blob,
  contents json NOT NULL
);

CREATE TABLE required_set (${STORED_ROW},
  name text NOT NULL,
  network_id uuid NOT NULL REFERENCES network,
  rules json NOT NULL,
  layer_ids uuid[] NOT NULL,
  revision integer NOT NULL,
  network_version integer NOT NULL,
  snapshot_id uuid NOT NULL REFERENCES blob,
  requirements_id uuid NOT NULL REFERENCES blob,
  size json NOT NULL,
  change json,
  error json
);
CREATE INDEX ON required_set (network_id, seq);

CREATE TABLE schedule (${STORED_ROW},
  name text NOT NULL,
  cron text NOT NULL,
  timezone text NOT NULL,
  network_id uuid NOT NULL REFERENCES network,
  required_set_id uuid NOT NULL REFERENCES required_set,
  options json NOT NULL,
  layer_ids uuid[] NOT NULL,
  next_run_at timestamptz,
  skipped_slots integer NOT NULL DEFAULT 0
);

CREATE TABLE job (${WORK_ITEM},
  name text NOT NULL,
  network_id uuid REFERENCES network ON DELETE SET NULL,
  network_version integer NOT NULL,
  required_set_id uuid REFERENCES required_set ON DELETE SET NULL,
  schedule_id uuid REFERENCES schedule ON DELETE SET NULL,
  scheduled_for timestamptz,
  previous_job_id uuid REFERENCES job ON DELETE SET NULL,
  options json NOT NULL,
  replan json,
  layer_ids uuid[] NOT NULL,
  snapshot_id uuid NOT NULL REFERENCES blob,
  requirements_id uuid NOT NULL REFERENCES blob,
  previous_plan_id uuid REFERENCES blob,
  plan_id uuid REFERENCES blob,
  summary json,
  headline json,
  announced boolean NOT NULL DEFAULT false,
  UNIQUE (schedule_id, scheduled_for)
);
CREATE INDEX ON job ${UNFINISHED};
CREATE INDEX ON job (seq) WHERE NOT announced AND status IN ('succeeded', 'failed');
CREATE INDEX ON job (network_id, seq);
CREATE INDEX ON job (required_set_id, seq);
CREATE INDEX ON job (schedule_id, seq);
CREATE INDEX ON job (previous_job_id);
CREATE INDEX ON job (snapshot_id);
CREATE INDEX ON job (requirements_id);
CREATE INDEX ON job (previous_plan_id);
CREATE INDEX ON job (plan_id);

CREATE TABLE extension (${WORK_ITEM},
  request json NOT NULL,
  time_limit_s double precision NOT NULL,
  result json
);
CREATE INDEX ON extension ${UNFINISHED};

CREATE TABLE webhook (${STORED_ROW},
  url text NOT NULL,
  secret text NOT NULL
);

CREATE TABLE webhook_delivery (${WORK_ITEM},
  webhook_id uuid NOT NULL REFERENCES webhook ON DELETE CASCADE,
  job_id uuid NOT NULL,
  payload json NOT NULL,
  UNIQUE (webhook_id, job_id)
);
CREATE INDEX ON webhook_delivery ${UNFINISHED};

CREATE TABLE api_key (${STORED_ROW},
  name text NOT NULL,
  role text NOT NULL CHECK (role IN ('admin', 'planner', 'crew')),
  prefix text NOT NULL,
  hash text NOT NULL UNIQUE
);

CREATE TABLE idempotency_key (
  api_key_id uuid NOT NULL,
  key text NOT NULL,
  fingerprint text NOT NULL,
  resource_id uuid NOT NULL,
  refused boolean NOT NULL DEFAULT false,
  created_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (api_key_id, key)
);

CREATE TABLE setup_step (
  name text PRIMARY KEY,
  done_at timestamptz NOT NULL DEFAULT now()
);`;

export class InitialSchema1797724800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE setup_step, idempotency_key, api_key, webhook_delivery, webhook, extension, job,
        schedule, required_set, layer, segment, network_version, network, blob_chunk, blob`);
  }
}
