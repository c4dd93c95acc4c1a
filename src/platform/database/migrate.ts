import { MigrationExecutor, type DataSource, type EntityManager } from 'typeorm';
import { InputError } from '../../common/input-error.js';
import { publishLayers } from './publish-layers.js';

/** "CURB" in ASCII. */
const MIGRATION_LOCK = 0x43555242;

/** All pending migrations run in one transaction, under a lock, so processes may start together. */
export function migrate(dataSource: DataSource): Promise<void> {
  return dataSource.transaction(async (transaction) => {
    await migrateWithin(transaction);
    await publishLayers(transaction);
  });
}

/** Runs the pending migrations, or `only` those of them with these names. */
export async function migrateWithin(transaction: EntityManager, only?: string[]): Promise<void> {
  const { dataSource, queryRunner } = transaction;
  await transaction.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
  const executor = new MigrationExecutor(dataSource, queryRunner);
  const known = new Set(dataSource.migrations.map((migration) => migration.constructor.name));
  const executed = await executor.getExecutedMigrations();
  if (executed.some(({ name }) => !known.has(name))) {
    throw new InputError(
      'database_too_new',
      'This database was upgraded by a newer Curbline: run that version, or restore a backup.',
    );
  }
  for (const migration of await executor.getPendingMigrations()) {
    if (only?.includes(migration.name) ?? true) await executor.executeMigration(migration);
  }
}
