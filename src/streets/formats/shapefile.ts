import { isUtf8 } from 'node:buffer';
import type { LayerKind } from '../geometry/geojson.js';
import { enforceLimit } from '../limits.js';
import type { Reading, SourceLayer } from '../reading.js';
import { readParts, stemOf } from '../source/sidecars.js';
import { damaged, readBytes, type Source } from '../source/source.js';
import { chosenEncoding, guessEncoding, isMostlyUtf8, peekText } from '../source/text.js';
import { gdalLayers } from './gdal-dataset.js';

/** The main file's extension, then those of its sidecars. */
export const SHAPEFILE_PARTS = ['shp', 'shx', 'dbf', 'prj', 'cpg'];
/** By the last digit of the shape type; the tens tell whether it has Z or M values. */
const KINDS: Record<number, LayerKind> = { 1: 'points', 3: 'lines', 5: 'polygons', 8: 'points' };
/** The dBase language ids that writers set by default, whatever the text really is. */
const VAGUE_LANGUAGE_IDS = [0x00, 0x57];

/** GDAL knows these by fewer names than users do. */
const WINDOWS_CODE_PAGE = /^(?:win|windows)?[-_ ]?(\d{3,4})$/i;

/** The Shapefile whose .shp is `main`, with its other parts from among `members`. */
export async function shapefileLayer(
  main: Source,
  members: Source[],
  reading: Reading,
): Promise<SourceLayer> {
  const head = await readBytes(main, 100);
  if (head.length < 100) throw damaged('Shapefile', 'its header is incomplete');
  return {
    name: stemOf(main.name),
    kind: KINDS[head.readInt32LE(32) % 10] ?? null,
    size: main.sizeBytes,
    read: () => readShapefile(main, members, reading),
  };
}

async function readShapefile(main: Source, members: Source[], reading: Reading): Promise<void> {
  const files = await readParts(main, members, SHAPEFILE_PARTS);
  if (!files.has('data.shx')) files.set('data.shx', rebuildIndex(files.get('data.shp')!));
  const table = files.get('data.dbf');
  expectWhole(files.get('data.shp')!, files.get('data.shx')!, table);
  const encoding = table ? tableEncoding(table, files.has('data.cpg'), reading) : null;
  reading.encoding = encoding ?? files.get('data.cpg')?.toString('latin1', 0, 30).trim() ?? null;
  const openOptions = encoding ? [`ENCODING=${encoding.replace(WINDOWS_CODE_PAGE, 'CP$1')}`] : [];
  const [layer] = await gdalLayers('Shapefile', files, reading, { openOptions });
  await layer.read();
  if (reading.features.every(({ attributes }) => Object.keys(attributes).length === 0))
    reading.warn('attributes_missing', 'The Shapefile has no .dbf with attributes.');
  // GDAL passes over a .prj that it cannot parse, which must not pass for having none.
  const projection = files.get('data.prj');
  if (projection) reading.crs ??= peekText(projection).trim() || null;
}

/** GDAL reads what a part lacks as empty, which would lose streets or their one-ways in silence. */
function expectWhole(shapes: Buffer, index: Buffer, table: Buffer | undefined): void {
  if (shapes.length < 2 * shapes.readUInt32BE(24))
    throw damaged('Shapefile', 'the .shp is shorter than its header says');
  if (!table) return;
  const shapeCount = Math.floor((index.length - 100) / 8);
  const rowCount = table.length < 32 ? 0 : table.readUInt32LE(4);
  if (rowCount !== shapeCount)
    throw damaged('Shapefile', `it has ${shapeCount} shapes but ${rowCount} rows of attributes`);
}

/** Null leaves it to GDAL, which knows the code pages that a .cpg or a language id can name. */
function tableEncoding(table: Buffer, hasCodePage: boolean, reading: Reading): string | null {
  const chosen = chosenEncoding(reading);
  if (chosen || table.length < 32) return chosen;
  const records = table.subarray(table.readUInt16LE(8));
  if (isUtf8(records)) return 'utf-8';
  if (hasCodePage || !VAGUE_LANGUAGE_IDS.includes(table[29])) return null;
  return isMostlyUtf8(records) ? 'utf-8' : guessEncoding(records, reading);
}

/** The .shx only says where each record of the .shp starts, so it can be made again. */
function rebuildIndex(shapes: Buffer): Buffer {
  const entries: number[] = [];
  for (let at = 100; at + 8 <= shapes.length; at += 8 + 2 * shapes.readUInt32BE(at + 4))
    enforceLimit('features', entries.push(at / 2, shapes.readUInt32BE(at + 4)) / 2);
  const index = Buffer.alloc(100 + 4 * entries.length);
  shapes.copy(index, 0, 0, 100);
  index.writeUInt32BE(index.length / 2, 24);
  entries.forEach((value, at) => index.writeUInt32BE(value, 100 + 4 * at));
  return index;
}
