import { copyBlobToFile } from '../../platform/storage/scratch-file.js';
import type { TaskContext } from '../../platform/threads/tasks.js';
import type { ReadOptions } from '../../streets/import-options.js';
import { loadFeatures, saveFeatures } from '../storage/feature-store.js';
import { renderGeoJson, type RenderedFile } from '../threads/rendered-file.js';
import type { LayerContents } from './layers.schemas.js';

export async function importLayer(
  input: { fileId: string; scratchPath: string; options?: ReadOptions },
  { sql }: TaskContext,
): Promise<{ featuresId: string; contents: LayerContents }> {
  const { readLayer } = await import('../../streets/read-layer.js');
  await copyBlobToFile(sql, input.fileId, input.scratchPath);
  const layer = await readLayer(input.scratchPath, input.options);
  const contents = { ...layer, features: layer.features.length };
  return { featuresId: await saveFeatures(sql, layer), contents };
}

export async function renderFeatures(
  input: { featuresId: string; title: string },
  { sql }: TaskContext,
): Promise<RenderedFile> {
  return renderGeoJson(input.title, (await loadFeatures(sql, input.featuresId)).features);
}
