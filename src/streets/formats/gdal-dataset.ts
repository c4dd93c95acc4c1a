import { StringDecoder } from 'node:string_decoder';
import { kindOfType } from '../geometry/geojson.js';
import { enforceLimit } from '../limits.js';
import type { Reading, SourceLayer } from '../reading.js';
import { asInputError, damaged } from '../source/source.js';
import { warnOfLostCharacters } from '../source/text.js';
import { Gdal } from './gdal.js';
import { JsonSplitter } from './json-splitter.js';

/** The only drivers that a file is ever offered to. Others, such as VRT, open what a file names. */
const DRIVERS = {
  Shapefile: { driver: 'ESRI Shapefile', folder: '', opens: '/data.shp' },
  GeoPackage: { driver: 'GPKG', folder: '', opens: '/data.gpkg' },
  FlatGeobuf: { driver: 'FlatGeobuf', folder: '', opens: '/data.fgb' },
  'File Geodatabase': { driver: 'OpenFileGDB', folder: '.gdb', opens: '' },
  SpatiaLite: { driver: 'SQLite', folder: '', opens: '/data.sqlite' },
  'MapInfo TAB': { driver: 'MapInfo File', folder: '', opens: '/data.tab' },
  'MapInfo MIF': { driver: 'MapInfo File', folder: '', opens: '/data.mif' },
};
const OPEN_VECTORS_VERBOSELY = 0x04 | 0x40;

export type GdalFormat = keyof typeof DRIVERS;

interface LayerInfo {
  name: string;
  featureCount: number;
  geometryFields: { type: string; coordinateSystem?: { wkt?: string } | null }[];
}

interface GdalFeature {
  id?: unknown;
  geometry: unknown;
  properties: Record<string, unknown>;
}

interface GdalOptions {
  openOptions?: string[];
  /** May change each feature before it is added. */
  adapt?: (feature: GdalFeature) => void;
}

/** A database's row id is the OBJECTID that its users know; a file's is only a position. */
const HAS_ROW_IDS: GdalFormat[] = ['GeoPackage', 'File Geodatabase', 'SpatiaLite'];
/** These count their deleted rows too. */
const HAS_DELETED_ROWS: GdalFormat[] = ['Shapefile', 'MapInfo TAB'];

let datasetCount = 0;

/** Opens `files`, by name, as one dataset that stays open until `reading` closes. */
export async function gdalLayers(
  format: GdalFormat,
  files: Map<string, Buffer>,
  reading: Reading,
  { openOptions = [], adapt }: GdalOptions = {},
): Promise<SourceLayer[]> {
  const gdal = await Gdal.load();
  const { driver, folder: suffix, opens } = DRIVERS[format];
  const folder = `/input/${++datasetCount}${suffix}`;
  copyIn(gdal, folder, files, reading);
  try {
    gdal.takeFailure();
    const flags = OPEN_VECTORS_VERBOSELY;
    const dataset = gdal.call('GDALOpenEx', folder + opens, flags, [driver], openOptions, 0);
    if (dataset === 0) throw new Error(gdal.takeFailure()?.replaceAll(`${folder}/`, ''));
    reading.onClose(() => gdal.call('GDALClose', dataset));
    const { layers } = JSON.parse(describe(gdal, dataset, '-json')) as { layers: LayerInfo[] };
    return layers.map((layer) => ({
      name: layer.name,
      kind: layer.geometryFields.length > 0 ? kindOfType(layer.geometryFields[0].type) : 'table',
      size: layer.featureCount,
      read: () => Promise.resolve(readFeatures(gdal, dataset, layer, format, reading, adapt)),
    }));
  } catch (error) {
    throw asInputError(format, error);
  }
}

function copyIn(gdal: Gdal, folder: string, files: Map<string, Buffer>, reading: Reading): void {
  const { FS } = gdal.runtime;
  FS.mkdir(folder);
  for (const [name, bytes] of files) FS.writeFile(`${folder}/${name}`, bytes, { canOwn: true });
  const names = [...files.keys()];
  reading.onClose(() => names.forEach((name) => FS.unlink(`${folder}/${name}`)));
}

function describe(gdal: Gdal, dataset: number, flag: '-json' | '-al'): string {
  const options = gdal.call('GDALVectorInfoOptionsNew', [flag, '-so', '-noextent', '-nomd'], 0);
  const text = gdal.takeText(gdal.call('GDALVectorInfo', dataset, options));
  gdal.call('GDALVectorInfoOptionsFree', options);
  return text;
}

function readFeatures(
  gdal: Gdal,
  dataset: number,
  layer: LayerInfo,
  format: GdalFormat,
  reading: Reading,
  adapt: GdalOptions['adapt'],
): void {
  enforceLimit('features', layer.featureCount);
  const wkt =
    format === 'MapInfo MIF'
      ? // GDAL leaves a MIF's system out of its JSON, but has it in its text.
        /^Layer SRS WKT:\n(\w+\[.*?\])\n\S/ms.exec(describe(gdal, dataset, '-al'))?.[1]
      : layer.geometryFields[0]?.coordinateSystem?.wkt;
  reading.format = format;
  reading.crs = wkt && !/^\w+\["Undefined/i.test(wkt) ? wkt : null;
  const hasIds = HAS_ROW_IDS.includes(format);
  const splitter = new JsonSplitter({
    item(item) {
      const feature = item as GdalFeature;
      adapt?.(feature);
      reading.add(feature.geometry, feature.properties, feature.id);
    },
    document: () => {},
  });
  try {
    translate(gdal, dataset, hasIds ? ['-preserve_fid', layer.name] : [layer.name], (text) => {
      warnOfLostCharacters(text, reading);
      splitter.write(text);
    });
    splitter.end();
  } catch (error) {
    throw asInputError(format, error);
  }
  if (!HAS_DELETED_ROWS.includes(format) && reading.features.length < layer.featureCount)
    throw damaged(format, `${reading.features.length} of ${layer.featureCount} features are there`);
}

/** Streams the layer as GeoJSON to `write`, so that the text is never held whole. */
function translate(
  gdal: Gdal,
  dataset: number,
  selection: string[],
  write: (text: string) => void,
): void {
  const decoder = new StringDecoder();
  let refusal: Error | undefined;
  gdal.onOutput = (bytes) => {
    try {
      if (!refusal) write(decoder.write(bytes));
    } catch (error) {
      // Throwing through GDAL's frames would leave it in an unknown state.
      refusal = error as Error;
    }
  };
  const flags = ['-f', 'GeoJSON', '-dim', 'XY', '-nlt', 'CONVERT_TO_LINEAR', ...selection];
  const options = gdal.call('GDALVectorTranslateOptionsNew', flags, 0);
  if (options === 0) throw new Error(gdal.takeFailure() ?? 'unusable layer name');
  const datasets = gdal.runtime._malloc(4);
  gdal.runtime.HEAPU32[datasets >>> 2] = dataset;
  gdal.takeFailure();
  const output = gdal.call('GDALVectorTranslate', '/vsistdout/', 0, 1, datasets, options, 0);
  const failure = gdal.takeFailure();
  if (output !== 0) gdal.call('GDALClose', output);
  gdal.call('GDALVectorTranslateOptionsFree', options);
  gdal.runtime._free(datasets);
  gdal.onOutput = () => {};
  if (refusal) throw refusal;
  // This last message hides the cause, and advises a flag of ogr2ogr.
  if (failure?.startsWith('Terminating')) throw new Error('a feature cannot be read');
  if (failure !== null || output === 0) throw new Error(failure ?? 'it cannot be converted');
}
