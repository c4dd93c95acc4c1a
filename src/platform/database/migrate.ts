import { MigrationExecutor, type DataSource } from 'typeorm';
import { InputError } from '../../common/input-error.js';

/** "CURB" in ASCII. */
const MIGRATION_LOCK = 0x43555242;

/** All pending migrations run in one transaction, under a lock, so processes may start together. */
export async function migrate(dataSource: DataSource): Promise<void> {
  await dataSource.transaction(async (manager) => {
    await manager.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
    const executor = new MigrationExecutor(dataSource, manager.queryRunner);
    const known = new Set(dataSource.migrations.map((migration) => migration.constructor.name));
    const executed = await executor.getExecutedMigrations();
    if (executed.some(({ name }) => !known.has(name))) {
      throw new InputError(
        'database_too_new',
        'This database was upgraded by a newer Curbline: run that version, or restore a backup.',
      );
    }
    await executor.executePendingMigrations();
  });
}
