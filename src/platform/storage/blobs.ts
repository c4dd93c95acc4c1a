import { randomUUID } from 'node:crypto';
import type { Sql } from '../database/sql.js';

// Bytes live in the database, since processes share no disk. A blob never changes once written,
// and housekeeping deletes it when no row refers to it.

/** Part of the stored format. One chunk holds up neither an event loop nor the embedded database. */
const CHUNK_BYTES = 256 * 1024;

const INSERT_CHUNK = `
  WITH owner AS (
    INSERT INTO blob (id) VALUES ($1) ON CONFLICT (id) DO UPDATE SET created_at = now()
  )
  INSERT INTO blob_chunk (blob_id, position, data) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`;

/** Stores the bytes and gives their id. */
export async function writeBlob(sql: Sql, source: AsyncIterable<Buffer>): Promise<string> {
  const id = randomUUID();
  let position = 0;
  for await (const chunk of inChunks(source))
    await sql.query(INSERT_CHUNK, [id, position++, chunk]);
  return id;
}

export async function* readBlob(sql: Sql, id: string): AsyncGenerator<Buffer> {
  for (let position = 0; ; position++) {
    const [chunk] = await sql.query<{ data: Buffer }[]>(
      'SELECT data FROM blob_chunk WHERE blob_id = $1 AND position = $2',
      [id, position],
    );
    if (!chunk) throw new Error(`Chunk ${position} of blob ${id} is missing.`);
    yield chunk.data;
    if (chunk.data.length < CHUNK_BYTES) return;
  }
}

/** All chunks are full but the last, which may be empty: a short chunk marks the end. */
async function* inChunks(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for await (const bytes of source) {
    rest = Buffer.concat([rest, bytes]);
    for (; rest.length >= CHUNK_BYTES; rest = rest.subarray(CHUNK_BYTES)) {
      yield rest.subarray(0, CHUNK_BYTES);
    }
  }
  yield rest;
}
