import { copyBlobToFile } from '../../../platform/storage/scratch-file.js';
import type { CallContext } from '../../../platform/threads/calls.js';
import type { ReadOptions } from '../../../streets/import-options.js';
import type { LayerContents } from '../../schemas/layers.js';
import { loadFeatures, saveFeatures } from '../../storage/feature-store.js';
import { renderGeoJson, type RenderedFile } from '../rendered-file.js';

export async function importLayer(
  input: { fileId: string; scratchPath: string; options?: ReadOptions },
  { sql }: CallContext,
): Promise<{ featuresId: string; contents: LayerContents }> {
  const { readLayer } = await import('../../../streets/read-layer.js');
  await copyBlobToFile(sql, input.fileId, input.scratchPath);
  const layer = await readLayer(input.scratchPath, input.options);
  const contents = { ...layer, features: layer.features.length };
  return { featuresId: await saveFeatures(sql, layer), contents };
}

export async function renderFeatures(
  input: { featuresId: string; title: string },
  { sql }: CallContext,
): Promise<RenderedFile> {
  return renderGeoJson(input.title, (await loadFeatures(sql, input.featuresId)).features);
}
