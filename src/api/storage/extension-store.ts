import type { Sql } from '../../platform/database/sql.js';
import type { Extension } from './tables/extension.js';

export async function loadExtensionRequest(sql: Sql, id: string): Promise<Extension['request']> {
  const rows = await sql.query<Extension[]>('SELECT request FROM extension WHERE id = $1', [id]);
  return rows[0].request;
}
