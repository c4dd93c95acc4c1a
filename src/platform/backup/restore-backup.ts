import type { DataSource } from 'typeorm';
import { InputError } from '../../common/input-error.js';
import { migrateWithin } from '../database/migrate.js';
import type { Sql } from '../database/sql.js';
import type { RowCounts } from './backup-format.js';
import { damagedBackup, type Backup, type Batch } from './read-backup.js';
import { describeTables, hasSequence, type TableShape } from './tables.js';

/** A value that does not fit its column, or a broken constraint. */
const DATA_FAULT = /^2[23]...$/;

/**
 * Loads a backup into a new database, wholly or not at all. The rows go into the schema that they
 * came from and later migrations run on them, so an old backup is upgraded as its database would be.
 */
export function restoreBackup(database: DataSource, { head, batches }: Backup): Promise<RowCounts> {
  return database.transaction(async (transaction) => {
    // The backup may come through a slow pipe.
    await transaction.query('SET LOCAL idle_in_transaction_session_timeout = 0');
    await refuseIfUsed(transaction);
    await migrateWithin(transaction, head.migrations);
    const tables = await describeTables(transaction);
    const counts: RowCounts = {};
    for await (const batch of batches) {
      await insert(transaction, tables, batch);
      counts[batch.table] = (counts[batch.table] ?? 0) + batch.rows.length;
    }
    for (const table of tables) {
      if (!(table.name in counts)) throw damagedBackup(`it lacks the table ${table.name}`);
      await finishTable(transaction, table);
    }
    await migrateWithin(transaction);
    return counts;
  });
}

async function refuseIfUsed(sql: Sql): Promise<void> {
  if ((await describeTables(sql)).length === 0) return;
  throw new InputError(
    'database_not_new',
    'Curbline has already used this database, and a restore overwrites nothing: give a new folder with --data, or a new database in DATABASE_URL.',
  );
}

async function insert(sql: Sql, tables: TableShape[], batch: Batch): Promise<void> {
  // The statement takes its names from the database, and none from the file.
  const table = tables.find(({ name }) => name === batch.table);
  if (!table || String(table.columns.map(({ name }) => name)) !== String(batch.columns)) {
    throw damagedBackup(`the table ${batch.table} does not fit the schema`);
  }
  const names = table.columns.map(({ name }) => `"${name}"`).join();
  const casts = table.columns.map(({ name, type }) => `"${name}"::${type}`).join();
  const arrays = table.columns.map((_, column) => `$${column + 1}::text[]`).join();
  try {
    await sql.query(
      `INSERT INTO "${table.name}" (${names})
       SELECT ${casts} FROM unnest(${arrays}) AS given (${names})`,
      table.columns.map((_, column) => batch.rows.map((row) => row[column])),
    );
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw DATA_FAULT.test(code) ? damagedBackup(`a row of ${table.name} is not valid`) : error;
  }
}

async function finishTable(sql: Sql, table: TableShape): Promise<void> {
  if (hasSequence(table)) {
    await sql.query(
      `SELECT setval(pg_get_serial_sequence($1, 'seq'), max(seq)) FROM "${table.name}"`,
      [table.name],
    );
  }
  await sql.query(`ANALYZE "${table.name}"`);
}
