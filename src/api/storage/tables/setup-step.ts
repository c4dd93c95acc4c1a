import type { Sql } from '../../../platform/database/sql.js';

/** What an installation does once in its life. */
export class SetupStepTable {
  constructor(private readonly sql: Sql) {}

  async isDone(name: string): Promise<boolean> {
    return (
      (await this.sql.query<object[]>('SELECT FROM setup_step WHERE name = $1', [name])).length > 0
    );
  }

  async markDone(name: string): Promise<void> {
    await this.sql.query('INSERT INTO setup_step (name) VALUES ($1) ON CONFLICT DO NOTHING', [
      name,
    ]);
  }
}
