import type { MigrationInterface, QueryRunner } from 'typeorm';

const SCHEMA = `
CREATE TABLE correction (
  id uuid PRIMARY KEY,
  seq bigserial NOT NULL UNIQUE,
  created_at timestamptz NOT NULL DEFAULT now(),
  network_id uuid NOT NULL REFERENCES network ON DELETE CASCADE,
  definition json NOT NULL,
  anchor json,
  layer_ids uuid[] NOT NULL
);
CREATE INDEX ON correction (network_id);

ALTER TABLE network_version
  ADD source_version integer,
  ADD correction_ids uuid[] NOT NULL DEFAULT '{}',
  ADD correction_results json,
  ADD uncorrected_id uuid REFERENCES blob,
  ADD checked_by text,
  ADD reimport_changes json;`;

export class Corrections1797760000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE network_version DROP source_version, DROP correction_ids,
        DROP correction_results, DROP uncorrected_id, DROP checked_by, DROP reimport_changes;
      DROP TABLE correction`);
  }
}
