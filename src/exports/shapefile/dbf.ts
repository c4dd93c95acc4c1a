import { oneLine, truncateUtf8 } from '../text.js';

export interface Column<Row> {
  /** At most 10 ASCII characters. */
  name: string;
  value: (row: Row) => string | number | null | undefined;
  /** Makes it a column of numbers. */
  decimals?: number;
  /** In bytes. Default: what the widest value needs. */
  width?: number;
}

const MOST_TEXT_BYTES = 254;
const HEADER_BYTES = 32;
const FIELD_BYTES = 32;
const ROWS_PER_CHUNK = 512;
const DBASE_III = 0x03;
const END_OF_HEADER = 0x0d;
const END_OF_FILE = 0x1a;

/** A dBASE III table in UTF-8. Cells have a fixed width and are padded with spaces. */
export function* dbfFile<Row>(columns: Column<Row>[], rows: Row[], date: Date): Generator<Buffer> {
  const widths = columns.map((column) => column.width ?? widthNeeded(column, rows));
  // Each row starts with a space, which says that it is not deleted.
  const rowBytes = widths.reduce((sum, width) => sum + width, 1);
  yield header(columns, widths, rows.length, rowBytes, date);

  for (let first = 0; first < rows.length; first += ROWS_PER_CHUNK) {
    const batch = rows.slice(first, first + ROWS_PER_CHUNK);
    const lines = batch.map((row) => {
      const cells = columns.map((column, index) => padded(column, row, widths[index]));
      return ` ${cells.join('')}`;
    });
    yield Buffer.from(lines.join(''));
  }
  yield Buffer.of(END_OF_FILE);
}

function header<Row>(
  columns: Column<Row>[],
  widths: number[],
  rowCount: number,
  rowBytes: number,
  date: Date,
): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES + FIELD_BYTES * columns.length + 1);
  bytes.set([DBASE_III, date.getFullYear() - 1900, date.getMonth() + 1, date.getDate()]);
  bytes.writeUInt32LE(rowCount, 4);
  bytes.writeUInt16LE(bytes.length, 8);
  bytes.writeUInt16LE(rowBytes, 10);
  for (const [index, { name, decimals }] of columns.entries()) {
    const field = HEADER_BYTES + FIELD_BYTES * index;
    bytes.write(name, field, 10);
    bytes.write(decimals === undefined ? 'C' : 'N', field + 11);
    bytes.set([widths[index], decimals ?? 0], field + 16);
  }
  bytes[bytes.length - 1] = END_OF_HEADER;
  return bytes;
}

function widthNeeded<Row>(column: Column<Row>, rows: Row[]): number {
  const least = column.decimals ? column.decimals + 2 : 1;
  const widest = rows.reduce(
    (most, row) => Math.max(most, Buffer.byteLength(text(column, row))),
    least,
  );
  return Math.min(widest, MOST_TEXT_BYTES);
}

function padded<Row>(column: Column<Row>, row: Row, width: number): string {
  if (column.decimals !== undefined) return text(column, row).padStart(width);
  const cut = truncateUtf8(text(column, row), width);
  return cut + ' '.repeat(width - Buffer.byteLength(cut));
}

function text<Row>({ value, decimals }: Column<Row>, row: Row): string {
  const cell = value(row) ?? '';
  return typeof cell === 'number' ? cell.toFixed(decimals) : oneLine(cell);
}
