import type { Sql } from '../database/sql.js';

/**
 * All that a backup holds, each table after those that it refers to. The queue is left out, as the
 * sweep refills it. A table that a migration drops stays listed, for the sake of older backups.
 */
export const TABLES = [
  'blob',
  'blob_chunk',
  'segment',
  'network',
  'network_version',
  'correction',
  'layer',
  'required_set',
  'schedule',
  'job',
  'publication',
  'extension',
  'webhook',
  'webhook_delivery',
  'api_key',
  'idempotency_key',
  'setup_step',
  'vehicle',
  'fix',
  'skip',
];

export interface TableShape {
  name: string;
  columns: { name: string; type: string }[];
  /** The columns that give rows a fixed order, in which none refers to a later one. */
  orderBy: string[];
}

// Only the current schema counts: PostGIS's topology schema has a table called `layer` too.
const COLUMNS = `
  SELECT relname AS table, attname AS name, format_type(atttypid, atttypmod) AS type,
    attnum = ANY (indkey) AS "isKey"
  FROM pg_class
  JOIN pg_namespace ON pg_namespace.oid = relnamespace AND nspname = current_schema()
  JOIN pg_attribute ON attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped
  LEFT JOIN pg_index ON indrelid = pg_class.oid AND indisprimary
  WHERE relname = ANY ($1) ORDER BY attnum`;

/** Those of TABLES that this database has, as it has them. */
export async function describeTables(sql: Sql): Promise<TableShape[]> {
  type Column = { table: string; name: string; type: string; isKey: boolean };
  const all = await sql.query<Column[]>(COLUMNS, [TABLES]);
  return TABLES.map((name) => {
    const columns = all.filter(({ table }) => table === name);
    const key = columns.filter(({ isKey }) => isKey).map((column) => column.name);
    return { name, columns, orderBy: hasSequence({ columns }) ? ['seq'] : key };
  }).filter(({ columns }) => columns.length > 0);
}

export function hasSequence({ columns }: Pick<TableShape, 'columns'>): boolean {
  return columns.some(({ name }) => name === 'seq');
}
