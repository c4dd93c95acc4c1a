import type { Sql } from '../../../platform/database/sql.js';

/** Gives no row if the key belongs to another request. A refused request does not use its key up. */
const RESERVE = `
  INSERT INTO idempotency_key AS earlier (api_key_id, key, fingerprint, resource_id)
  VALUES ($1, $2, $3, $4)
  ON CONFLICT (api_key_id, key) DO UPDATE SET
    refused = false,
    fingerprint = $3,
    resource_id = CASE WHEN earlier.fingerprint = $3 THEN earlier.resource_id ELSE $4 END
  WHERE earlier.fingerprint = $3 OR earlier.refused
  RETURNING resource_id AS id`;

export class IdempotencyKeyTable {
  constructor(private readonly sql: Sql) {}

  /** The id that the key stands for, which is `newId` at its first use. Undefined if another request has it. */
  async reserve(
    apiKeyId: string,
    key: string,
    fingerprint: string,
    newId: string,
  ): Promise<string | undefined> {
    const rows = await this.sql.query<{ id: string }[]>(RESERVE, [
      apiKeyId,
      key,
      fingerprint,
      newId,
    ]);
    return rows[0]?.id;
  }

  async markRefused(apiKeyId: string, key: string): Promise<void> {
    await this.sql.query(
      'UPDATE idempotency_key SET refused = true WHERE api_key_id = $1 AND key = $2',
      [apiKeyId, key],
    );
  }
}
