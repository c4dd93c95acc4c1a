import type { MigrationInterface, QueryRunner } from 'typeorm';

const UP = `
ALTER TABLE api_key ADD publication_id uuid REFERENCES publication ON DELETE CASCADE;

CREATE TABLE skip (
  snapshot_id uuid NOT NULL REFERENCES blob ON DELETE CASCADE,
  vehicle text NOT NULL,
  segment_id integer NOT NULL,
  taken_at timestamptz NOT NULL,
  lon double precision NOT NULL,
  lat double precision NOT NULL,
  received_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (snapshot_id, vehicle, segment_id, taken_at)
);`;

export class Cab1797850000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(UP);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE skip;
      DELETE FROM api_key WHERE publication_id IS NOT NULL;
      ALTER TABLE api_key DROP publication_id`);
  }
}
