import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Reading, SourceLayer } from '../reading.js';
import { readParts, stemOf } from '../source/sidecars.js';
import { readBytes, type Source } from '../source/source.js';
import { chosenEncoding, guessEncoding, markedEncoding, peekText } from '../source/text.js';
import { gdalLayers } from './gdal-dataset.js';
import { UnsupportedFormat } from './refusals.js';

/** The main file's extension, then those of its sidecars. */
export const TAB_PARTS = ['tab', 'dat', 'dbf', 'map', 'id', 'ind'];
export const MIF_PARTS = ['mif', 'mid'];

const HEADER_BYTES = 65_536;
const CHARSET = /^(\s*!?charset\s+"?)([\w-]+)/im;
/** In this charset every byte is one character, so the bytes of a text can be had back. */
const BYTE_FOR_BYTE = 'ISO8859_1';

export const isTab = (head: string): boolean => /^\s*!table\s/i.test(head);
export const isMif = (head: string): boolean =>
  /^\s*version\s+\d+\s/i.test(head) && /^\s*columns\s+\d+\s*$/im.test(head);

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
  return layerOf(main, members, async () => {
    const files = await readParts(main, members, TAB_PARTS);
    const table = /^\s*type\s+"?dbf/im.test(header) ? 'dbf' : 'dat';
    const needed = files.has('data.map') || files.has('data.id') ? [table, 'map', 'id'] : [table];
    const missing = needed.find((extension) => !files.has(`data.${extension}`));
    if (missing) {
      throw new UnsupportedFormat(
        `a MapInfo table without its .${missing}; keep the .tab, .${table}, .map and .id together`,
      );
    }
    await readMapInfo('MapInfo TAB', files, 'data.tab', reading);
  });
}

export function mifLayer(main: Source, members: Source[], reading: Reading): SourceLayer {
  return layerOf(main, members, async () => {
    const files = await readParts(main, members, MIF_PARTS);
    const header = peekText(files.get('data.mif')!.subarray(0, HEADER_BYTES));
    // Without its attributes, every one-way would be lost.
    if (!files.has('data.mid') && !/^\s*columns\s+0\s*$/im.test(header))
      throw new UnsupportedFormat('a MapInfo .mif without its .mid; zip the two together');
    for (const [name, bytes] of files)
      if (markedEncoding(bytes)) files.set(name, Buffer.from(peekText(bytes)));
    await readMapInfo('MapInfo MIF', files, 'data.mif', reading);
  });
}

function layerOf(main: Source, members: Source[], read: () => Promise<void>): SourceLayer {
  const name = stemOf(main.name);
  // A .tab is only a header, so the size of the geometry has to be that of all parts.
  const parts = members.filter((member) => stemOf(member.name) === name);
  return { name, kind: null, size: parts.reduce((sum, part) => sum + part.sizeBytes, 0), read };
}

async function readMapInfo(
  format: 'MapInfo TAB' | 'MapInfo MIF',
  files: Map<string, Buffer>,
  mainName: string,
  reading: Reading,
): Promise<void> {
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
  await layer.read();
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
