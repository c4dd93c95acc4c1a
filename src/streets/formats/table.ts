import { isIdName } from '../attributes/field-names.js';
import { cleanText } from '../attributes/values.js';
import type { Reading } from '../reading.js';
import { damaged } from '../source/source.js';
import { counted, quote } from '../wording.js';
import type { ParsedGeometry } from './shape.js';
import { hexWkbKeyword, parseHexWkb } from './wkb.js';
import { looksLikeWkt, parseWkt } from './wkt.js';

/** Enough rows to see past a title and notes to the shape of the table. */
const SAMPLE_ROWS = 200;

const FOOTER = /^((grand |sub)?totals?|sum|summe|gesamt):?$|^```/i;

const isGeometry = (cell: string): boolean =>
  looksLikeWkt(cell) ||
  hexWkbKeyword(cell) !== undefined ||
  /^\{.*"(coordinates|geometries)"/s.test(cell);
const isNumber = (cell: string): boolean => /^[-+]?[\d.,]+$/.test(cell);
const filledCount = (row: string[]): number => row.filter((cell) => cell !== '').length;

/** Takes off the guards that make a spreadsheet keep leading zeros: ="007" and '007. */
const unguarded = (cell: string): string => cleanText(cell).replace(/^="(.*)"$|^'(\d+)$/, '$1$2');

/** Turns the rows of a CSV file or a sheet into features, finding the header and geometry. */
export class TableReader {
  private sample: string[][] = [];
  private columns: string[] | null = null;
  private header: string[] | null = null;
  private geometryColumn = -1;

  constructor(private readonly reading: Reading) {}

  addRow(cells: string[]): void {
    const row = cells.map(unguarded);
    if (filledCount(row) === 0) return;
    if (this.columns) this.addFeature(row, this.columns);
    else if (this.sample.push(row) === SAMPLE_ROWS) this.start();
  }

  end(): void {
    if (this.columns || this.sample.length === 0) return;
    // Ids that were typed on one line.
    const cells = this.sample[0].filter(Boolean);
    if (this.sample.length === 1 && cells.every((cell) => /\d/.test(cell) && !isGeometry(cell)))
      this.sample = cells.map((cell) => [cell]);
    this.start();
  }

  private start(): void {
    const top = firstTableRow(this.sample);
    const rows = this.sample.slice(top);
    if (top > 0) {
      this.reading.warn(
        'rows_above_header',
        `${counted(top, 'row')} above the table, starting with ${quote(this.sample[0].find(Boolean)!)}, ${top === 1 ? 'was' : 'were'} taken for a title and left out.`,
      );
    }
    this.header = isHeader(rows[0], rows.slice(1)) ? rows.shift()! : null;
    const width = Math.max(this.header?.length ?? 0, ...rows.map((row) => row.length));
    this.geometryColumn = geometryColumnOf(rows, width);
    const columns = (this.columns = columnNames(this.header, rows, width));
    for (const row of rows) this.addFeature(row, columns);
  }

  private addFeature(row: string[], columns: string[]): void {
    const { reading, header, geometryColumn } = this;
    // Files that were joined end to end repeat their header.
    if (header && row.every((cell, at) => cell === (header[at] ?? ''))) return;
    const label = row.find(Boolean)!;
    if (FOOTER.test(label) && !row[geometryColumn]) {
      reading.warn('footer_row', `The row ${quote(label)} was taken for a footer and left out.`);
      return;
    }
    if (header && row.findLastIndex(Boolean) >= header.length) {
      throw damaged(
        'table',
        `data row ${reading.features.length + 1} has more cells than the header, so a separator may need quotes`,
      );
    }
    const entries = columns.map((name, at) => [name, row[at]]);
    reading.add(
      this.geometryOf(row[geometryColumn]),
      Object.fromEntries(entries.filter(([name], at) => name !== '' && at !== geometryColumn)),
    );
  }

  private geometryOf(cell: string | undefined): unknown {
    if (!cell) return null;
    const { geometry, srid } = parseGeometryCell(cell);
    if (srid !== '0') this.reading.crs ??= srid;
    return geometry;
  }
}

/** Reads WKT, hex WKB or GeoJSON. */
export function parseGeometryCell(cell: string): ParsedGeometry {
  if (!cell.startsWith('{')) return looksLikeWkt(cell) ? parseWkt(cell) : parseHexWkb(cell);
  try {
    return { geometry: JSON.parse(cell), srid: null };
  } catch {
    return { geometry: {}, srid: null };
  }
}

/** Skips title rows: those that are much narrower than the table, or stand above an id heading. */
function firstTableRow(rows: string[][]): number {
  const widths = rows.map(filledCount);
  const usualWidth = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  const wide = widths.findIndex((width) => width >= Math.min(usualWidth, 2 + usualWidth / 3));
  if (usualWidth > 1) return rows[0].some(isIdName) ? 0 : wide;
  const heading = rows.slice(0, 6).findLastIndex((row) => row.some(isIdName));
  if (heading >= 0) return heading;
  const isProse = (row: string[]): boolean => /\p{L}.* /u.test(row.join('').slice(0, 200));
  const firstCode = rows.findIndex((row) => !isProse(row));
  if (firstCode <= 0 || rows.slice(firstCode).some(isProse)) return 0;
  return isHeader(rows[firstCode], rows.slice(firstCode + 1)) ? firstCode : firstCode - 1;
}

/** A bare list of ids has no header, and its first id must not be lost as one. */
function isHeader(row: string[], below: string[][]): boolean {
  if (row.some(isGeometry)) return false;
  if (row.some(isIdName) || below.some((other) => other.some(isGeometry))) return true;
  if (isNumber(row.find(Boolean)!)) return false;
  const shape = (cell = ''): string => cell.replace(/\P{N}+/gu, 'a').replace(/\p{N}+/gu, '9');
  const hasPeer = (cell: string, at: number): boolean =>
    below.length === 0 ||
    below.some((other) => shape(other[at]) === shape(cell) || other[at]?.length === cell.length);
  return !row.some((cell, at) => /\d/.test(cell) && hasPeer(cell, at));
}

/** Where a table has several, such as a centroid and a shape, the one that is not of points. */
function geometryColumnOf(rows: string[][], width: number): number {
  const found = Array.from({ length: width }, (_, at) =>
    rows.map((row) => row[at] ?? '').find(isGeometry),
  );
  const shapes = found.findIndex(
    (cell) => cell && !/POINT/i.test(hexWkbKeyword(cell) ?? cell.slice(0, 40)),
  );
  return shapes >= 0 ? shapes : found.findIndex(Boolean);
}

/** Distinct names; empty for a column with neither heading nor values. */
function columnNames(header: string[] | null, rows: string[][], width: number): string[] {
  const uses = new Map<string, number>();
  return Array.from({ length: width }, (_, at) => {
    const name = header?.[at] || (rows.some((row) => row[at]) ? `column${at + 1}` : '');
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return name !== '' && use > 1 ? `${name}_${use}` : name;
  });
}
