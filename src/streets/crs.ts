import { InputError } from '../common/input-error.js';
import { Gdal } from './formats/gdal.js';
import type { Position } from './network.js';
import { quote } from './wording.js';

export const WGS84 = 'EPSG:4326';
const LON_LAT_ORDER = 0;
const LONGEST_DEFINITION = 20_000;
const BATCH = 65_536;

/** A coordinate system that PROJ knows. */
export interface Crs {
  /** Its code or, lacking one, its own name. */
  label: string;
  geographic: boolean;
  /** Whether it has no code and lies on an old ellipsoid, so that PROJ may miss a datum shift. */
  datumInDoubt: boolean;
  /** Moves the positions to WGS84 in place. Those that cannot be moved become infinite. */
  toWgs84(paths: Position[][]): void;
}

/** Codes, WKT, PROJJSON and PROJ strings only, as GDAL would take anything else for a file or an address. */
function definitionsOf(text: string): string[] {
  if (/^(?!\w+\s*\[)\S*CRS:?84$|^WGS[ _-]?(19)?84$/i.test(text)) return [WGS84];
  if (/^[A-Z_]+\s*\[/i.test(text)) return [isBritishGrid(text) ? 'EPSG:27700' : text];
  if (/^\+(proj|init)=|^\{.*"type":"\w+CRS"/.test(text)) return [text];
  const code = /^(?:\S*(?:EPSG|ESRI)(?:\S*[:/#])? ?)?(\d+)(?:\/\w*)*$/i.exec(text)?.[1];
  // ArcGIS gives its own codes and EPSG's alike as bare numbers.
  return code ? [`EPSG:${code}`, `ESRI:${code}`] : [];
}

/** Older tools name its datum in ways that PROJ misses, which would put streets 100 m off. */
function isBritishGrid(wkt: string): boolean {
  return [/6377563\.39/, /0\.99960127/, /,\s*400000[.,\]]/, /,\s*-100000[.,\]]/].every((mark) =>
    mark.test(wkt),
  );
}

/** Null for WGS84, which needs no work and so no GDAL. */
export async function findCrs(declared: string): Promise<Crs | null> {
  const definitions = declared.length <= LONGEST_DEFINITION ? definitionsOf(declared.trim()) : [];
  if (definitions[0] === WGS84) return null;
  for (const definition of definitions) {
    const gdal = await Gdal.load();
    const reference = spatialReference(gdal, definition);
    if (reference === 0) continue;
    const wkt = wktOf(gdal, reference);
    gdal.call('OSRDestroySpatialReference', reference);
    const code = /AUTHORITY\["(\w+)","(\d+)"\]\]$/.exec(wkt)?.slice(1).join(':');
    // MapInfo names no system.
    if (code === WGS84 || wkt.startsWith('GEOGCS["unnamed",DATUM["WGS_1984"')) return null;
    if (wkt.startsWith('LOCAL_CS')) break;
    return {
      label: code ?? `${/"([^"]*)"/.exec(wkt)?.[1]} (own definition)`,
      geographic: !/PROJCR?S\[/.test(wkt),
      datumInDoubt: !/6378137|TOWGS84|SPHEROID\[[^\]]*\]\],AUTHORITY/.test(wkt) && !code,
      toWgs84: (paths) => transform(gdal, definition, paths),
    };
  }
  throw unusable(declared);
}

/** Such as north and east, in the order that EPSG gives them. Empty for an unknown code. */
export async function axesOf(code: string): Promise<string[]> {
  if (code === WGS84) return ['north', 'east'];
  const gdal = await Gdal.load();
  const reference = spatialReference(gdal, code);
  if (reference === 0) return [];
  const wkt = wktOf(gdal, reference);
  gdal.call('OSRDestroySpatialReference', reference);
  // A projected system lists its own axes after those of the system that it is based on.
  const own = wkt.slice(Math.max(0, wkt.search(/(PROJECTION|CONVERSION)\[/)));
  return [...own.matchAll(/AXIS\["[^"]*",(\w+)/g)].map(([, axis]) => axis.toLowerCase());
}

function unusable(declared: string): InputError {
  return new InputError(
    'unknown_crs',
    `The coordinate system ${quote(declared)} is unknown; set the crs option to its EPSG code, such as "EPSG:26917".`,
  );
}

function spatialReference(gdal: Gdal, definition: string): number {
  const reference = gdal.call('OSRNewSpatialReference', 0);
  if (gdal.call('OSRSetFromUserInput', reference, definition) !== 0) {
    gdal.call('OSRDestroySpatialReference', reference);
    return 0;
  }
  gdal.call('OSRSetAxisMappingStrategy', reference, LON_LAT_ORDER);
  return reference;
}

function wktOf(gdal: Gdal, reference: number): string {
  const result = gdal.runtime._malloc(4);
  gdal.call('OSRExportToWkt', reference, result);
  const wkt = gdal.takeText(gdal.runtime.HEAPU32[result >>> 2]);
  gdal.runtime._free(result);
  return wkt;
}

function transform(gdal: Gdal, definition: string, paths: Position[][]): void {
  const { runtime } = gdal;
  const references = [spatialReference(gdal, definition), spatialReference(gdal, WGS84)];
  const transformation = gdal.call('OCTNewCoordinateTransformation', ...references);
  for (const reference of references) gdal.call('OSRDestroySpatialReference', reference);
  if (transformation === 0) throw unusable(definition);

  const xs = runtime._malloc(16 * BATCH);
  const ys = xs + 8 * BATCH;
  const batch: Position[] = [];
  const flush = (): void => {
    batch.forEach((position, at) => {
      runtime.HEAPF64[(xs >>> 3) + at] = position[0];
      runtime.HEAPF64[(ys >>> 3) + at] = position[1];
    });
    gdal.call('OCTTransform', transformation, batch.length, xs, ys, 0);
    batch.forEach((position, at) => {
      position[0] = rounded(runtime.HEAPF64[(xs >>> 3) + at]);
      position[1] = rounded(runtime.HEAPF64[(ys >>> 3) + at]);
    });
    batch.length = 0;
  };
  for (const path of paths)
    for (const position of path) if (batch.push(position) === BATCH) flush();
  flush();
  runtime._free(xs);
  gdal.call('OCTDestroyCoordinateTransformation', transformation);
}

/** To about a millimetre: more digits would only swell every export. */
const rounded = (degrees: number): number => Math.round(degrees * 1e8) / 1e8;
