import { InputError } from '../../common/input-error.js';
import { enforceLimit } from '../limits.js';
import { isOsmPbf, readOsmPbf } from '../osm/osm-pbf.js';
import { readOsmXml } from '../osm/osm-xml.js';
import type { Reading, SourceLayer } from '../reading.js';
import type { LocalFile } from '../source/file-input.js';
import { extensionOf, stemOf, withSidecars } from '../source/sidecars.js';
import { gunzipped, readBytes, type Source } from '../source/source.js';
import { peekText } from '../source/text.js';
import { zipMembers } from '../source/zip.js';
import { quote } from '../wording.js';
import { mentionsShapes, readCsv } from './csv.js';
import { gdalLayers } from './gdal-dataset.js';
import { gmlLayers, isGml } from './gml/gml.js';
import { readGpx } from './gpx.js';
import { readJson } from './json.js';
import { readKml } from './kml.js';
import { isMif, isTab, MIF_PARTS, mifLayer, TAB_PARTS, tabLayer } from './mapinfo.js';
import {
  GENERAL_ADVICE,
  refuseKnownFormat,
  refuseKnownXml,
  refuseZippedDocument,
  UnsupportedFormat,
} from './refusals.js';
import { SHAPEFILE_PARTS, shapefileLayer } from './shapefile.js';
import { sqliteLayers } from './sqlite.js';
import { isTopoJson, topoJsonLayers } from './topojson.js';
import { isWorkbook, workbookLayers } from './xlsx.js';

type Reader = (source: Source, reading: Reading) => Promise<void>;

const HEAD_BYTES = 16_384;
const XML_READERS = new Map<string, Reader>([
  ['osm', readOsmXml],
  ['kml', readKml],
  ['Document', readKml],
  ['gpx', readGpx],
]);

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
  if (start.startsWith('SQLite format 3\0')) return sqliteLayers(source, reading);
  if (start.startsWith('fgb\x03'))
    return gdalLayers('FlatGeobuf', new Map([['data.fgb', await readBytes(source)]]), reading);
  if (start.startsWith('PAR1\x15'))
    return [onlyLayer(source, (await import('./parquet.js')).readParquet, reading)];
  if (isOsmPbf(head)) return [onlyLayer(source, readOsmPbf, reading)];
  return textLayers(source, head, reading);
}

function onlyLayer(source: Source, reader: Reader, reading: Reading): SourceLayer {
  const read = (): Promise<void> => reader(source, reading);
  return { name: stemOf(source.name), kind: null, size: source.sizeBytes, read };
}

async function textLayers(source: Source, head: Buffer, reading: Reading): Promise<SourceLayer[]> {
  // eslint-disable-next-line no-control-regex -- GeoJSON sequences start with a record separator.
  const text = peekText(head).replace(/^[\s\x1e]+/, '');
  if (text === '' && head.length < HEAD_BYTES)
    throw new InputError('empty_file', 'The file is empty.');
  await refuseKnownFormat(source, head, text);
  if (text.startsWith('{') && isTopoJson(text)) return topoJsonLayers(source, reading);
  // A brace can also open a GUID in a list of ids.
  if (/^(\{\s*["}]|\[\s*[[\]{"\d]|[{[]?\s*$)/.test(text))
    return [onlyLayer(source, readJson, reading)];
  if (text.startsWith('<')) return xmlLayers(source, text, reading);
  if (isMif(text)) return [mifLayer(source, [], reading)];
  // eslint-disable-next-line no-control-regex -- These are what tell binary data from text.
  if ((text.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0) > 1 + text.length / 1000)
    throw new UnsupportedFormat(`in a format that is not read; ${GENERAL_ADVICE}`);
  return [{ ...onlyLayer(source, readCsv, reading), kind: mentionsShapes(text) ? null : 'table' }];
}

async function xmlLayers(source: Source, text: string, reading: Reading): Promise<SourceLayer[]> {
  const root = /<(?:[\w.-]+:)?([A-Za-z][\w.-]*)/.exec(text.replace(/<!--.*?-->/gs, ''))?.[1] ?? '';
  const reader = XML_READERS.get(root);
  if (reader) return [onlyLayer(source, reader, reading)];
  refuseKnownXml(root, text);
  if (isGml(root, text)) return gmlLayers(source, reading);
  throw new UnsupportedFormat(`XML of a kind that is not read (${quote(root)}); ${GENERAL_ADVICE}`);
}

/** The layer whose main file is `main`, in the formats that have several files; otherwise null. */
async function layerOfParts(
  main: Source,
  members: Source[],
  reading: Reading,
): Promise<SourceLayer | null> {
  const extension = extensionOf(main.name);
  if (extension === 'shp') return shapefileLayer(main, members, reading);
  if (extension !== 'tab' && extension !== 'mif') return null;
  // A .tab can also be text with tabs between its cells.
  const head = peekText(await readBytes(main, HEAD_BYTES));
  if (isTab(head)) return tabLayer(main, members, reading);
  return isMif(head) ? mifLayer(main, members, reading) : null;
}

/** Null for a file that has no sidecars, and so is read as an upload is. */
export async function layerWithSidecars(
  file: LocalFile,
  reading: Reading,
): Promise<SourceLayer | null> {
  const parts = [SHAPEFILE_PARTS, TAB_PARTS, MIF_PARTS].find(
    ([main]) => main === extensionOf(file.localPath),
  );
  const members = parts ? await withSidecars(file, parts.slice(1)) : [];
  return members.length > 1 ? layerOfParts(members[0], members, reading) : null;
}

/** Documentation and the side files of other programs, which could pass for a table or GeoJSON. */
const SIDE_FILE =
  /(\.(shx|dbf|prj|cpg|sbn|sbx|qix|qpj|qmd|qgd|mid|ind|tfw|jgw|pgw|xsd|xsl|md|html?|rtf|docx|lock)|_styles\.db)$/i;
const TAB_SIDE_FILE = /\.(dat|map|id)$/i;
const NOTES_FILE = /(^|\/)(read_?me|licen[cs]e|copying|terms|metadata)[^/]*$/i;
const GEODATABASE_FILE = /^(.*\/|)(a[0-9a-f]{8}\.gdbtabl[ex])$/i;

async function archiveLayers(
  members: Source[],
  reading: Reading,
  depth: number,
): Promise<SourceLayer[]> {
  if (isWorkbook(members)) return workbookLayers(members, reading);
  refuseZippedDocument(members);
  const hasTab = members.some(({ name }) => extensionOf(name) === 'tab');
  const isAside = ({ name }: Source): boolean =>
    SIDE_FILE.test(name) ||
    NOTES_FILE.test(name) ||
    /\.gdb\//i.test(name) ||
    GEODATABASE_FILE.test(name) ||
    (hasTab && TAB_SIDE_FILE.test(name));
  const layers: SourceLayer[] = [];
  const refusals = new Map<Source, UnsupportedFormat>();
  const unlessRefused = async (member: Source): Promise<SourceLayer[]> => {
    try {
      const whole = await layerOfParts(member, members, reading);
      return whole ? [whole] : await listLayers(member, reading, depth);
    } catch (error) {
      if (error instanceof UnsupportedFormat) refusals.set(member, error);
      else if (!(error instanceof InputError && error.code === 'empty_file')) throw error;
      return [];
    }
  };

  for (const member of members)
    if (extensionOf(member.name) === 'shp' || !isAside(member))
      layers.push(...(await unlessRefused(member)));
  layers.push(...(await geodatabaseLayers(members, reading)));
  if (layers.length > 0) return layers;

  if (refusals.size === 0) for (const member of members) await unlessRefused(member);
  const [largest] = [...refusals].sort(([a], [b]) => b.sizeBytes - a.sizeBytes);
  throw new UnsupportedFormat(
    largest
      ? `an archive in which ${quote(largest[0].name)} is ${largest[1].whatAndAdvice}`
      : `an archive with nothing in it that can be read; ${GENERAL_ADVICE}`,
  );
}

async function geodatabaseLayers(members: Source[], reading: Reading): Promise<SourceLayer[]> {
  const geodatabases = new Map<string, Map<string, Buffer>>();
  for (const member of members) {
    const [, folder, table] = GEODATABASE_FILE.exec(member.name) ?? [];
    if (!table) continue;
    if (!geodatabases.has(folder)) geodatabases.set(folder, new Map());
    geodatabases.get(folder)!.set(table.toLowerCase(), await readBytes(member));
  }
  const layers: SourceLayer[] = [];
  for (const files of geodatabases.values())
    layers.push(...(await gdalLayers('File Geodatabase', files, reading)));
  return layers;
}
