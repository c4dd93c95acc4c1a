/* eslint-disable no-control-regex -- Signatures hold control bytes. */
import { InputError } from '../../common/input-error.js';
import { readBytes, type Source } from '../source/source.js';
import { quote } from '../wording.js';

export class UnsupportedFormat extends InputError {
  constructor(readonly whatAndAdvice: string) {
    super('unsupported_format', `The file is ${whatAndAdvice}.`);
  }
}

export const GENERAL_ADVICE =
  'use GeoJSON, GeoPackage, a zipped Shapefile, GML, KML, CSV, OpenStreetMap data or another GIS format';
const CONVERT = 'open it in QGIS or ArcGIS and export the layer as a GeoPackage';
const NO_LINES = 'ask its publisher for the street lines as a Shapefile or GeoJSON';
const UNPACK = 'unpack it and use what is inside, or pack that as a zip';
const SAVE_TABLE = 'save it as xlsx or CSV';
const PROJECT =
  'which only points to its data; open it and export the layer as a GeoPackage or Shapefile';
const WITH_SHAPEFILE = 'zip it together with the .shp and its other parts, or give the .shp';
const WITH_TAB = 'zip the .tab together with its .dat, .map and .id';
const TILES = `whose lines are simplified and cut at each tile; ${NO_LINES}`;
const GET_FEATURES = 'download the features themselves';

const QGIS_PROJECT = `a QGIS project, layer or style file, ${PROJECT}`;
const ARCGIS_PROJECT = `an ArcGIS project or layer file, ${PROJECT}`;
const WEB_PAGE = 'a web page, perhaps from a failed download; download it again';
export const MBTILES = `an MBTiles map, ${TILES}`;
export const MOBILE_GEODATABASE = `an ArcGIS mobile geodatabase; ${CONVERT}`;
export const RASTER_GEOPACKAGE = `a GeoPackage of raster or map tiles, with no features; ${NO_LINES}`;

type Signatures = [RegExp, string][];

/** First bytes, as Latin-1, of what people upload by mistake; then what it is, and the way out. */
const BINARY_SIGNATURES: Signatures = [
  [/^\0\0'\n.{96}\0\0\0\x32/s, `a Shapefile's index (.shx); ${WITH_SHAPEFILE}`],
  [/^\0\0'\n.{24}\xe8\x03/s, 'a lone .shp; zip it together with its .shx, .dbf and .prj'],
  [/^\0\0'[\n\r]/, `a Shapefile's spatial index (.sbn or .sbx); ${WITH_SHAPEFILE}`],
  [
    /^[\x03\x04\x30\x31\x83\x8b\xf5].[\0-\x0c][\0-\x1f].{28}[^\0].{9}\0[CNFDLMI]/s,
    `a dBase table, such as a Shapefile's .dbf or MapInfo's .dat; zip it together with the other files of its name or, for a list of ids, ${SAVE_TABLE}`,
  ],
  [/^.{256}\xb2\x57\x87\x02/s, `a MapInfo table's geometry (.map); ${WITH_TAB}`],
  [/^AC10\d\d\0/, `a DWG drawing; ${CONVERT}`],
  [/^AutoCAD Binary DXF/, `a DXF drawing; ${CONVERT}`],
  [/^[\x08\xc8]\x09\xfe\x02/, `a MicroStation DGN drawing; ${CONVERT}`],
  [/^%PDF/, `a PDF; ${NO_LINES}`],
  [/^(II[*+]\0|MM\0[*+])/, `a TIFF or GeoTIFF image; ${NO_LINES}`],
  [/^\x89PNG/, `a PNG image; ${NO_LINES}`],
  [/^(\xff\xd8\xff|\0\0\0\x0cjP {2})/, `a JPEG image; ${NO_LINES}`],
  [/^(GIF8[79]a|BM.{4}\0{4}|RIFF.{4}WEBP|.{4}ftyp(hei|mif|avif))/s, `an image; ${NO_LINES}`],
  [/^7z\xbc\xaf/, `a 7z archive; ${UNPACK}`],
  [/^Rar!\x1a/, `a RAR archive; ${UNPACK}`],
  [/^BZh\d/, `a bzip2 (.bz2) archive; ${UNPACK}`],
  [/^\xfd7zXZ/, `an xz archive; ${UNPACK}`],
  [/^\x28\xb5\x2f\xfd/, `a zstd archive; ${UNPACK}`],
  [/^.{257}ustar(\0| {2}\0)/s, `a tar archive; ${UNPACK}`],
  [/^.{4}Standard (Jet|ACE) DB/s, `an Access database or personal geodatabase (.mdb); ${CONVERT}`],
  [/^\xff\xe0\x04o5[mc]2/, 'OpenStreetMap data as o5m; convert it to PBF with "osmium cat"'],
  [/^PMTiles[\0-\x09]/, `a PMTiles map, ${TILES}`],
  [/^ARROW1\0/, 'an Arrow or Feather table; save it as GeoParquet'],
  [/^PGDMP[\0-\x09]/, `a PostgreSQL dump; restore it, then ${CONVERT}`],
  [/^LASF.{0,20}\0/s, `a LAS point cloud; ${GENERAL_ADVICE}`],
];

const TEXT_SIGNATURES: Signatures = [
  [/^(999 *\r?\n.*\r?\n *)*0 *\r?\nSECTION\s/, `a DXF drawing; ${CONVERT}`],
  [/^EXP +[01] +\S*\.E00/i, `an ArcInfo export (.e00); ${CONVERT}`],
  [
    /^(PROJCR?S|GEOGCR?S|GEODCRS|COMPD_CS|COMPOUNDCRS)\s*\[/i,
    `a coordinate system (.prj), without streets; ${WITH_SHAPEFILE}`,
  ],
  [/^(UTF-?8|ISO.?8859.?\d+|ANSI \d+)\s*$/i, `a Shapefile's code page (.cpg); ${WITH_SHAPEFILE}`],
  [/^!table\s/i, `a lone MapInfo .tab; ${WITH_TAB}`],
  [/^!workspace\s/i, `a MapInfo workspace, ${PROJECT}`],
  [/^\{\s*"type"\s*:\s*"CIM\w+"/, ARCGIS_PROJECT],
  [/^\{\\rtf/, `an RTF document; ${GENERAL_ADVICE}`],
  [/^(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body)\b/i, WEB_PAGE],
];

/** By the name of the root element. */
const XML_ROOTS: Signatures = [
  [/^html$/i, WEB_PAGE],
  [/^(qgis|qlr)$/, QGIS_PROJECT],
  [/^CIM/, ARCGIS_PROJECT],
  [
    /Capabilities$/,
    `a map server's list of its layers; ${GET_FEATURES}, with a GetFeature request`,
  ],
  [/^(schema|GMLFeatureClassList)$/, 'a schema (.xsd or .gfs), without features; use the .gml'],
  [/^(OGRVRTDataSource|VRTDataset)$/, `a GDAL virtual layer (.vrt), ${PROJECT}`],
  [/^osmChange$/, 'an OpenStreetMap change file; use a whole extract'],
  [/^svg$/, `an SVG image; ${NO_LINES}`],
  [/^Workbook$/, `an Excel 2003 XML workbook; ${SAVE_TABLE}`],
  [/^Workspace$/, `an ArcGIS XML workspace; ${CONVERT}`],
  [/^(metadata|M[DI]_Metadata|PAMDataset)$/, `a description of a data set; ${GET_FEATURES}`],
];

/** By the names of their members: documents that are zip archives. */
const ZIPPED_DOCUMENTS: Signatures = [
  [/^content\.xml$/, `an OpenDocument file such as ods; ${SAVE_TABLE}`],
  [/^xl\/workbook\.bin$/, `a binary Excel workbook (xlsb); ${SAVE_TABLE}`],
  [/^word\/document\.xml$/, 'a Word document; save its table as xlsx or CSV'],
  [/^ppt\/presentation\.xml$/, `a PowerPoint presentation; ${NO_LINES}`],
  [/^GISProject\.(json|xml)$/, ARCGIS_PROJECT],
];

/** By the names of their streams: files in Microsoft's compound format. */
const COMPOUND_FILES: Signatures = [
  [/EncryptedPackage/, 'a password-protected Office file; save it as xlsx without a password'],
  [/Workbook|Book\0/, `an old Excel workbook (xls); ${SAVE_TABLE}`],
  [/WordDocument/, 'an old Word document; save its table as xlsx or CSV'],
  [/Dgn~/, `a MicroStation DGN drawing; ${CONVERT}`],
  [/Mx Document|Maps\0|Layer\0/, ARCGIS_PROJECT],
  [
    /^/,
    `an old Office file such as xls, or an ArcMap document; ${SAVE_TABLE}, or export its layer`,
  ],
];
const COMPOUND_SEARCH_BYTES = 32 * 1024 * 1024;

function refuseMatch(signatures: Signatures, text: string): void {
  const match = signatures.find(([signature]) => signature.test(text));
  if (match) throw new UnsupportedFormat(match[1]);
}

/** Throws for a file that is known and not read. `text` is `head` decoded, without leading blanks. */
export async function refuseKnownFormat(source: Source, head: Buffer, text: string): Promise<void> {
  const start = head.toString('latin1', 0, 512);
  if (/^\xd0\xcf.\xe0/s.test(start))
    refuseMatch(
      COMPOUND_FILES,
      (await readBytes(source, COMPOUND_SEARCH_BYTES)).toString('utf16le'),
    );
  refuseMatch(BINARY_SIGNATURES, start);
  refuseMatch(TEXT_SIGNATURES, text.slice(0, 1024));
}

export function refuseZippedDocument(members: Source[]): void {
  for (const { name } of members) refuseMatch(ZIPPED_DOCUMENTS, name);
}

export function refuseKnownXml(root: string, text: string): void {
  if (/^((Service)?ExceptionReport|Exception|Error)$/.test(root)) {
    const said =
      /<(?:\w+:)?(?:ExceptionText|ServiceException|Message)\b[^>]*>\s*(?:<!\[CDATA\[)?([^<\]]*)/;
    throw serverError(said.exec(text)?.[1]);
  }
  refuseMatch(XML_ROOTS, root);
}

/** Throws for a JSON document that a server sends in place of features. */
export function refuseJsonWithoutData(document: Record<string, unknown>): void {
  const has = (...keys: string[]): boolean => keys.every((key) => key in document);
  if (has('geometry') || has('coordinates')) return;
  const [exception] = Array.isArray(document.exceptions) ? (document.exceptions as unknown[]) : [];
  if (exception) throw serverError((exception as { text?: unknown }).text);
  if (has('code', 'description') && Object.keys(document).length <= 3)
    throw serverError(document.description);
  if (has('title') && Number(document.status) >= 400)
    throw serverError(document.detail ?? document.title);
  if (has('currentVersion') || Array.isArray(document.links))
    throw new UnsupportedFormat(`a map server's description of its layers; ${GET_FEATURES}`);
}

function serverError(message: unknown): UnsupportedFormat {
  const said = typeof message === 'string' ? message.replace(/\s+/g, ' ').trim() : '';
  return new UnsupportedFormat(
    `a server's error report${said && ` (${quote(said)})`} instead of data; correct the request and download it again`,
  );
}
