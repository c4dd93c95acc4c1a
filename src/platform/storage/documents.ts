import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import type { Sql } from '../database/sql.js';
import { readBlob, writeBlob } from './blobs.js';
import { parseJsonLines } from './json-lines.js';

// A document is a blob of gzipped JSON lines: `{kind, format, head}`, then arrays of items.
// Thus no single string has to hold a city.

export interface Document<Head, Item> {
  head: Head;
  items: Item[];
}

/** Raise `format` when the shape changes, and go on reading the older ones. */
export interface DocumentType {
  kind: string;
  format: number;
}

const ITEMS_PER_LINE = 500;
const ZLIB_CHUNK_BYTES = 128 * 1024;

export function writeDocument<Head, Item>(
  sql: Sql,
  type: DocumentType,
  { head, items }: Document<Head, Item>,
): Promise<string> {
  function* lines(): Generator<string> {
    yield `${JSON.stringify({ ...type, head })}\n`;
    for (let start = 0; start < items.length; start += ITEMS_PER_LINE) {
      yield `${JSON.stringify(items.slice(start, start + ITEMS_PER_LINE))}\n`;
    }
  }
  return pipeline(
    Readable.from(lines()),
    createGzip({ level: 3, chunkSize: ZLIB_CHUNK_BYTES }),
    (bytes: AsyncIterable<Buffer>) => writeBlob(sql, bytes),
  );
}

export async function readDocument<Head, Item>(
  sql: Sql,
  type: DocumentType,
  id: string,
): Promise<Document<Head, Item>> {
  const values = await pipeline(
    readBlob(sql, id),
    createGunzip({ chunkSize: ZLIB_CHUNK_BYTES }),
    collectLines,
  );
  const { kind, format, head } = values.shift() as DocumentType & { head: Head };
  if (kind !== type.kind || format !== type.format) {
    throw new Error(`Blob ${id} is a ${kind} in format ${format}, which this version cannot read.`);
  }
  return { head, items: (values as Item[][]).flat() };
}

async function collectLines(source: AsyncIterable<Buffer>): Promise<unknown[]> {
  const values: unknown[] = [];
  for await (const value of parseJsonLines(source)) values.push(value);
  return values;
}
