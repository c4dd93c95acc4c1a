import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Reading, SourceLayer } from '../reading.js';
import { findSidecar, readParts, stemOf } from '../source/sidecars.js';
import { damaged, readBytes, type Source } from '../source/source.js';
import { chosenEncoding, guessEncoding, markedEncoding, peekText } from '../source/text.js';
import { gdalLayers } from './gdal-dataset.js';
import { UnsupportedFormat } from './refusals.js';

/** The main file's extension, then those of its sidecars. */
export const TAB_PARTS = ['tab', 'dat', 'dbf', 'map', 'id', 'ind'];
export const MIF_PARTS = ['mif', 'mid'];

const HEADER_BYTES = 65_536;
/** For each feature, to tell their number without reading them. */
const ID_BYTES = 4;
const USUAL_MIF_FEATURE_BYTES = 256;
const [QUOTE, SPACE, LINE_FEED, CARRIAGE_RETURN, END_OF_FILE_MARK] = Buffer.from('" \n\r\x1a');
const COLUMNS = /^\s*columns\s+(\d+)\s*$/im;
const CHARSET = /^(\s*!?charset\s+"?)([\w-]+)/im;
/** In this charset every byte is one character, so the bytes of a text can be had back. */
const BYTE_FOR_BYTE = 'ISO8859_1';

export const isTab = (head: string): boolean => /^\s*!table\s/i.test(head);
export const isMif = (head: string): boolean =>
  /^\s*version\s+\d+\s/i.test(head) && COLUMNS.test(head);

export async function tabLayer(
  main: Source,
  members: Source[],
  reading: Reading,
): Promise<SourceLayer> {
  const header = peekText(await readBytes(main, HEADER_BYTES));
  if (
    !/^\s*type\s+"?(native|linked|dbf)\b/im.test(header) ||
    /IsSeamless"\s*=\s*"TRUE/i.test(header)
  ) {
    throw new UnsupportedFormat(
      'a MapInfo view, raster, or seamless or extended table, which is not read; export the layer from MapInfo as MIF or GeoPackage',
    );
  }
  const ids = findSidecar(main, 'id', members);
  return layerOf(main, (ids?.sizeBytes ?? 0) / ID_BYTES, async () => {
    const files = await readParts(main, members, TAB_PARTS);
    const table = /^\s*type\s+"?dbf/im.test(header) ? 'dbf' : 'dat';
    const needed = files.has('data.map') || files.has('data.id') ? [table, 'map', 'id'] : [table];
    const missing = needed.find((extension) => !files.has(`data.${extension}`));
    if (missing) {
      throw new UnsupportedFormat(
        `a MapInfo table without its .${missing}; keep the .tab, .${table}, .map and .id together`,
      );
    }
    const layer = await openMapInfo('MapInfo TAB', files, 'data.tab', reading);
    await layer.read();
  });
}

export function mifLayer(main: Source, members: Source[], reading: Reading): SourceLayer {
  return layerOf(main, main.sizeBytes / USUAL_MIF_FEATURE_BYTES, async () => {
    const files = await readParts(main, members, MIF_PARTS);
    const header = peekText(files.get('data.mif')!.subarray(0, HEADER_BYTES));
    const columns = Number(COLUMNS.exec(header)?.[1]);
    // Without its attributes, every one-way would be lost.
    if (!files.has('data.mid') && columns > 0)
      throw new UnsupportedFormat('a MapInfo .mif without its .mid; zip the two together');
    for (const [name, bytes] of files)
      if (markedEncoding(bytes)) files.set(name, Buffer.from(peekText(bytes)));
    const rows = countRows(files.get('data.mid'));
    const layer = await openMapInfo('MapInfo MIF', files, 'data.mif', reading);
    // A .mif has no end mark, so only this shows that it was cut short. A lone cell can be blank.
    if (columns > 0 && (rows > layer.size || (rows < layer.size && columns > 1)))
      throw damaged('MapInfo MIF', `it has ${layer.size} shapes but ${rows} rows of attributes`);
    await layer.read();
  });
}

/** Lines that are not blank. A line break between quotes ends none. */
function countRows(table: Buffer = Buffer.alloc(0)): number {
  let [rows, isQuoted, isInRow] = [0, false, false];
  for (const byte of table) {
    if (byte === QUOTE) isQuoted = !isQuoted;
    if (!isQuoted && (byte === LINE_FEED || byte === CARRIAGE_RETURN)) isInRow = false;
    else if (!isInRow && byte !== SPACE && byte !== END_OF_FILE_MARK)
      [rows, isInRow] = [rows + 1, true];
  }
  return rows;
}

function layerOf(main: Source, features: number, read: () => Promise<void>): SourceLayer {
  return { name: stemOf(main.name), kind: null, size: Math.ceil(features), read };
}

async function openMapInfo(
  format: 'MapInfo TAB' | 'MapInfo MIF',
  files: Map<string, Buffer>,
  mainName: string,
  reading: Reading,
): Promise<SourceLayer> {
  const main = files.get(mainName)!;
  const header = main.toString('latin1', 0, HEADER_BYTES);
  const charset = CHARSET.exec(header)?.[2];
  const patched = charset
    ? header.replace(new RegExp(CHARSET, 'gim'), `$1${BYTE_FOR_BYTE}`)
    : header.replace(
        /\r\n?|\n/,
        `$&${mainName === 'data.tab' ? '!' : ''}Charset "${BYTE_FOR_BYTE}"$&`,
      );
  files.set(mainName, Buffer.concat([Buffer.from(patched, 'latin1'), main.subarray(HEADER_BYTES)]));
  const decode = textDecoder(charset ?? '', reading);
  const [layer] = await gdalLayers(format, files, reading, {
    adapt(feature) {
      feature.properties = Object.fromEntries(
        Object.entries(feature.properties).map(([name, value]) => [
          decode(name),
          typeof value === 'string' ? decode(value) : value,
        ]),
      );
    },
  });
  return layer;
}

const WINDOWS_CODE_PAGES: Record<string, number> = {
  thai: 874,
  japanese: 932,
  simpchinese: 936,
  korean: 949,
  tradchinese: 950,
  latin2: 1250,
  cyrillic: 1251,
  latin1: 1252,
  greek: 1253,
  turkish: 1254,
  hebrew: 1255,
  arabic: 1256,
  balticrim: 1257,
  vietnamese: 1258,
};

/** Null for "Neutral", which writers give whatever the text is. */
function encodingOf(charset: string): string | null {
  const page = WINDOWS_CODE_PAGES[charset.toLowerCase().replace(/^windows/, '')];
  const name = page ? `windows-${page}` : charset.replace(/^codepage/i, 'cp');
  return iconv.encodingExists(name) ? name : null;
}

/** Decodes text that was read byte for byte: by the option, as UTF-8, by the charset, or by a guess. */
function textDecoder(charset: string, reading: Reading): (text: string) => string {
  const chosen = chosenEncoding(reading);
  let legacy = encodingOf(charset);
  reading.encoding = chosen ?? legacy ?? 'utf-8';
  return (text) => {
    if (!/[\x80-\xff]/.test(text)) return text;
    const bytes = Buffer.from(text, 'latin1');
    const mayBeUtf8 = legacy === null || legacy === 'windows-1252';
    reading.encoding =
      chosen ?? (mayBeUtf8 && isUtf8(bytes) ? 'utf-8' : (legacy ??= guessEncoding(bytes, reading)));
    return iconv.decode(bytes, reading.encoding);
  };
}
