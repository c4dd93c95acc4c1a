import type { Sql } from '../../platform/database/sql.js';
import type { Position } from '../../streets/network.js';

/** One statement holds up neither the embedded database nor a thread's heap. */
const ROWS_PER_INSERT = 500;

/** In JSON text: an escaped backslash, or a character that PostgreSQL's text cannot hold. */
const UNSTORABLE = /(\\\\)|\\u(?:0000|d[89a-f][\da-f]{2})/g;

/** Runs `statement` with the blob's id as `$1`, and a JSON array of some of the rows as `$2`. */
export async function insertRows<Item>(
  sql: Sql,
  statement: string,
  blobId: string,
  items: Item[],
  rowOf: (item: Item) => object,
): Promise<void> {
  let next = 0;
  const insertUntilDone = async (): Promise<void> => {
    while (next < items.length) {
      const rows = items.slice(next, (next += ROWS_PER_INSERT)).map(rowOf);
      await sql.query(statement, [blobId, JSON.stringify(rows).replace(UNSTORABLE, '$1')]);
    }
  };
  // A thread has two connections, so the database works while the next rows are made.
  await Promise.all([insertUntilDone(), insertUntilDone()]);
}

const WKB_LITTLE_ENDIAN = 1;
const WKB_LINE_WITH_SRID = 0x20000002;
const WGS84 = 4326;

/** A line as PostGIS prints it, in hex EWKB, which is exact and quicker than text to write and read. */
export function lineText(coordinates: Position[]): string {
  const bytes = Buffer.allocUnsafe(13 + 16 * coordinates.length);
  let at = bytes.writeUInt8(WKB_LITTLE_ENDIAN);
  for (const word of [WKB_LINE_WITH_SRID, WGS84, coordinates.length]) {
    at = bytes.writeUInt32LE(word, at);
  }
  for (const [lon, lat] of coordinates) at = bytes.writeDoubleLE(lat, bytes.writeDoubleLE(lon, at));
  return bytes.toString('hex');
}
