import { InputError } from '../../common/input-error.js';
import { enforceLimit } from '../limits.js';
import { readOsmPbf } from '../osm/osm-pbf.js';
import { readOsmXml } from '../osm/osm-xml.js';
import type { Reading, SourceLayer } from '../reading.js';
import { gunzipped, readBytes, type Source } from '../source/source.js';
import { peekText } from '../source/text.js';
import { zipMembers } from '../source/zip.js';
import { readCsv } from './csv.js';
import { gdalLayers } from './gdal-dataset.js';
import { readGpx } from './gpx.js';
import { readJson } from './json.js';
import { readKml } from './kml.js';
import { shapefileLayer, stemOf } from './shapefile.js';
import { isWorkbook, workbookLayers } from './xlsx.js';

type Reader = (source: Source, reading: Reading) => Promise<void>;

const HEAD_BYTES = 16_384;
const XML_READERS = new Map<string, Reader>([
  ['osm', readOsmXml],
  ['kml', readKml],
  ['Document', readKml],
  ['gpx', readGpx],
]);
const GENERAL_ADVICE =
  'use GeoJSON, Esri JSON, a zipped Shapefile or File Geodatabase, GeoPackage, KML, GPX, CSV, xlsx or OpenStreetMap data';
/** First bytes of what people often upload by mistake, what it is, and the way out. */
const MISTAKES: [RegExp, string][] = [
  [/^\0\0'\n/, 'a lone .shp; zip it together with its .shx, .dbf and .prj'],
  [/^\xd0\xcf.\xe0/, 'an old or password-protected Office file; save it as xlsx or CSV'],
  [/^(BZh\d|7z\xbc\xaf|Rar!|\xfd7zXZ)/, 'an archive other than zip or gzip; unpack it first'],
  [/^%PDF/, `a PDF; ${GENERAL_ADVICE}`],
  [/^\s*<(!doctype html|html)/i, 'a web page, perhaps from a failed download; download it again'],
];

class UnsupportedFormat extends InputError {
  constructor(whatAndAdvice: string) {
    super('unsupported_format', `The file is ${whatAndAdvice}.`);
  }
}

/** Lists what can be read in a source. The format is told from the content, never the name. */
export async function listLayers(
  source: Source,
  reading: Reading,
  depth = 0,
): Promise<SourceLayer[]> {
  const head = await readBytes(source, HEAD_BYTES);
  const start = head.toString('latin1', 0, 64);
  if (start.startsWith('\x1f\x8b')) {
    enforceLimit('archiveDepth', depth + 1);
    return listLayers(gunzipped(source), reading, depth + 1);
  }
  if (start.startsWith('PK\x03\x04') || start.startsWith('PK\x05\x06')) {
    enforceLimit('archiveDepth', depth + 1);
    return archiveLayers(await zipMembers(source, reading), reading, depth + 1);
  }
  if (start.startsWith('SQLite format 3\0'))
    return gdalLayers('GeoPackage', new Map([['data.gpkg', await readBytes(source)]]), reading);
  const name = stemOf(source.name);
  if (start.startsWith('fgb\x03')) {
    const files = new Map([['data.fgb', await readBytes(source)]]);
    return gdalLayers('FlatGeobuf', files, reading);
  }
  const reader = start.startsWith('OSMHeader', 6) ? readOsmPbf : textReader(head, start);
  const kind = reader === readCsv && !/LINESTRING|POLYGON/i.test(peekText(head)) ? 'table' : null;
  return [{ name, kind, size: source.sizeBytes, read: () => reader(source, reading) }];
}

function textReader(head: Buffer, start: string): Reader {
  const mistake = MISTAKES.find(([signature]) => signature.test(start));
  if (mistake) throw new UnsupportedFormat(mistake[1]);
  // eslint-disable-next-line no-control-regex -- GeoJSON sequences start with a record separator.
  const text = peekText(head).replace(/^[\s\x1e]+/, '');
  if (text === '' && head.length < HEAD_BYTES)
    throw new InputError('empty_file', 'The file is empty.');
  // A brace can also open a GUID in a list of ids.
  if (/^(\{\s*["}]|\[\s*[[\]{"\d]|[{[]?\s*$)/.test(text)) return readJson;
  if (text.startsWith('<')) {
    const root = /<(?:[\w.-]+:)?([A-Za-z][\w.-]*)/.exec(text.replace(/<!--.*?-->/gs, ''))?.[1];
    const reader = XML_READERS.get(root ?? '');
    if (reader) return reader;
    throw new UnsupportedFormat(`XML of a kind that is not read; ${GENERAL_ADVICE}`);
  }
  // eslint-disable-next-line no-control-regex -- These are what tell binary data from text.
  if ((text.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0) > 1 + text.length / 1000)
    throw new UnsupportedFormat(`in a format that is not read; ${GENERAL_ADVICE}`);
  return readCsv;
}

/** Documentation and the side files of other programs, which could pass for a table or GeoJSON. */
const SIDE_FILE = /\.(shx|dbf|prj|cpg|sbn|sbx|qix|qpj|qmd|xsd|xsl|md|html?|rtf|docx|lock)$/i;
const NOTES_FILE = /(^|\/)(read_?me|licen[cs]e|copying|terms|metadata)[^/]*$/i;
const GEODATABASE_FILE = /^(.*\/|)(a[0-9a-f]{8}\.gdbtabl[ex])$/i;

async function archiveLayers(
  members: Source[],
  reading: Reading,
  depth: number,
): Promise<SourceLayer[]> {
  if (isWorkbook(members)) return workbookLayers(members, reading);
  const layers: SourceLayer[] = [];
  const geodatabases = new Map<string, Map<string, Buffer>>();
  for (const member of members) {
    const [, folder, table] = GEODATABASE_FILE.exec(member.name) ?? [];
    if (table) {
      if (!geodatabases.has(folder)) geodatabases.set(folder, new Map());
      geodatabases.get(folder)!.set(table.toLowerCase(), await readBytes(member));
    } else if (/\.shp$/i.test(member.name)) {
      layers.push(await shapefileLayer(member, members, reading));
    } else if (!/\.gdb\//i.test(member.name) && !NOTES_FILE.test(member.name)) {
      layers.push(...(await memberLayers(member, reading, depth)));
    }
  }
  for (const files of geodatabases.values())
    layers.push(...(await gdalLayers('File Geodatabase', files, reading)));
  if (layers.length > 0) return layers;
  throw new UnsupportedFormat(`an archive with nothing in it that can be read; ${GENERAL_ADVICE}`);
}

async function memberLayers(
  member: Source,
  reading: Reading,
  depth: number,
): Promise<SourceLayer[]> {
  if (SIDE_FILE.test(member.name)) return [];
  try {
    return await listLayers(member, reading, depth);
  } catch (error) {
    const isOtherContent =
      error instanceof UnsupportedFormat ||
      (error instanceof InputError && error.code === 'empty_file');
    if (isOtherContent) return [];
    throw error;
  }
}
