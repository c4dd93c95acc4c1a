import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { MigrationExecutor, type DataSource, type EntityManager } from 'typeorm';
import { InputError } from '../../common/input-error.js';
import type { Sql } from '../database/sql.js';
import { VERSION } from '../version.js';
import {
  areKnownMigrations,
  BACKUP_FORMAT,
  BACKUP_KIND,
  type Head,
  type Heading,
  type Row,
  type RowCounts,
} from './backup-format.js';
import { describeTables, type TableShape } from './tables.js';

/** Whatever the server's own settings, values print exactly, and alike on every server. */
const SET_UP = `
  SET TRANSACTION READ ONLY;
  SET LOCAL DateStyle = 'ISO';
  SET LOCAL TimeZone = 'UTC';
  SET LOCAL extra_float_digits = 1;
  SET LOCAL bytea_output = 'hex';
  SET LOCAL idle_in_transaction_session_timeout = 0`;

/** Segments are small and many. A row of another table can take megabytes. */
const rowsPerFetch = (table: string): number => (table === 'segment' ? 2000 : 16);

const line = (value: Head | Heading | Row): string => `${JSON.stringify(value)}\n`;

/** Streams all data as it is at one instant, while the service may go on changing it. */
export function writeBackup(database: DataSource, output: Writable): Promise<RowCounts> {
  return database.transaction('REPEATABLE READ', async (transaction) => {
    await transaction.query(SET_UP);
    const head = await readHead(transaction);
    const counts: RowCounts = {};
    async function* lines(): AsyncGenerator<string> {
      yield line(head);
      for (const table of await describeTables(transaction)) {
        yield line({ table: table.name, columns: table.columns.map(({ name }) => name) });
        counts[table.name] = 0;
        for await (const rows of readRows(transaction, table)) {
          counts[table.name] += rows.length;
          yield rows.map(line).join('');
        }
      }
    }
    await pipeline(lines(), createGzip({ level: 3 }), output);
    return counts;
  });
}

async function readHead({ dataSource, queryRunner }: EntityManager): Promise<Head> {
  const executed = await new MigrationExecutor(dataSource, queryRunner).getExecutedMigrations();
  const migrations = executed.map(({ name }) => name).reverse();
  if (migrations.length === 0) {
    throw new InputError(
      'no_database',
      "Curbline has never used this database, so there is nothing to back up: give the service's DATABASE_URL or --data.",
    );
  }
  if (!areKnownMigrations(migrations)) {
    throw new InputError(
      'database_too_new',
      'This database was upgraded by a newer Curbline: back it up with that version.',
    );
  }
  const createdAt = new Date().toISOString();
  return { kind: BACKUP_KIND, format: BACKUP_FORMAT, version: VERSION, createdAt, migrations };
}

async function* readRows(sql: Sql, { name, columns, orderBy }: TableShape): AsyncGenerator<Row[]> {
  const values = columns.map((column) => `"${column.name}"::text`);
  const order = orderBy.map((column) => `"${name}"."${column}"`);
  await sql.query(`
    DECLARE backup NO SCROLL CURSOR FOR
    SELECT ${values.join()} FROM "${name}" ORDER BY ${order.join()}`);
  for (;;) {
    const rows = await sql.query<Record<string, string | null>[]>(
      `FETCH ${rowsPerFetch(name)} FROM backup`,
    );
    if (rows.length === 0) break;
    yield rows.map((row) => columns.map((column) => row[column.name]));
  }
  await sql.query('CLOSE backup');
}
