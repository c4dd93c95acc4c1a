import { pipeline } from 'node:stream/promises';
import { parse, type Options } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { LIMITS } from '../limits.js';
import type { Reading } from '../reading.js';
import { asInputError, type Source } from '../source/source.js';
import { textChunks } from '../source/text.js';
import { TableReader } from './table.js';
import { hexWkbKeyword } from './wkb.js';

const DELIMITERS = ['\t', ';', '|', ','];
const SEPARATOR_LINE = /^"?sep=(.)"?\r?\n/i;
const LENIENT: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
  ltrim: true,
};

/** Whether the start of a table has lines or polygons, and so is more than a list. */
export const mentionsShapes = (head: string): boolean =>
  /LINESTRING|POLYGON|CIRCULARSTRING|(COMPOUND|MULTI)CURVE|MULTISURFACE/i.test(head) ||
  (head.match(/[0-9a-f]{42,}/gi) ?? []).some((digits) => hexWkbKeyword(digits));

export async function readCsv(source: Source, reading: Reading): Promise<void> {
  reading.format = 'CSV';
  const chunks = textChunks(source, reading)[Symbol.asyncIterator]();
  const head = (await chunks.next()).value as string;
  const delimiter = SEPARATOR_LINE.exec(head)?.[1] ?? detectDelimiter(head);
  const table = new TableReader(reading);
  try {
    await pipeline(
      async function* () {
        yield head.replace(SEPARATOR_LINE, '');
        for await (const text of { [Symbol.asyncIterator]: () => chunks }) yield text;
      },
      parse({ ...LENIENT, delimiter, max_record_size: LIMITS.recordBytes }),
      async (rows: AsyncIterable<string[]>) => {
        for await (const row of rows) table.addRow(row);
      },
    );
  } catch (error) {
    throw asInputError('CSV file', error);
  }
  table.end();
}

/** The one that splits most rows into as many cells as each other. Commas also occur inside WKT. */
function detectDelimiter(head: string): string {
  const sample = head.slice(0, 32_768);
  const scores = DELIMITERS.map((delimiter) => {
    const rows = parseAll(sample, { ...LENIENT, delimiter, to: 50, skip_records_with_error: true });
    const rowsOfWidth = new Map<number, number>();
    for (const row of rows) {
      const splitsBrackets = row.some((cell) => /^[A-Z ]+\([^)]*\d$/.test(cell));
      if (row.length > 1 && !splitsBrackets)
        rowsOfWidth.set(row.length, (rowsOfWidth.get(row.length) ?? 0) + 1);
    }
    return Math.max(0, ...rowsOfWidth.values());
  });
  const best = Math.max(...scores);
  if (best > 0) return DELIMITERS[scores.indexOf(best)];
  // One column: of bare WKT, if commas stand outside quotes.
  return /^[A-Z ]+\(/m.test(sample) ? '\t' : ',';
}
