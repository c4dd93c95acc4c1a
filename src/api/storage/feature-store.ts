import { InputError } from '../../common/input-error.js';
import type { Sql } from '../../platform/database/sql.js';
import { readDocument, writeDocument } from '../../platform/storage/documents.js';
import type { Layer, LayerFeature } from '../../streets/read-layer.js';
import { idSchema } from '../schemas/common.js';

/** GeoJSON features and the members beside them: an uploaded layer, or the issues of an import. */
const FEATURES = { kind: 'features', format: 1 };

export function saveFeatures(sql: Sql, collection: { features: object[] }): Promise<string> {
  const { features, ...head } = collection;
  return writeDocument(sql, FEATURES, { head, items: features });
}

export async function loadFeatures(sql: Sql, featuresId: string): Promise<Layer> {
  type Head = Omit<Layer, 'features'>;
  const { head, items } = await readDocument<Head, LayerFeature>(sql, FEATURES, featuresId);
  return { ...head, features: items };
}

/** The layers that rules or options name, by those names. */
export async function loadLayers(sql: Sql, layerIds: string[]): Promise<Record<string, Layer>> {
  await assertLayersExist(sql, layerIds);
  return loadJobLayers(sql, layerIds);
}

/** The same for a job that was accepted earlier, whose layers may have been deleted since. */
export async function loadJobLayers(sql: Sql, layerIds: string[]): Promise<Record<string, Layer>> {
  const layers: Record<string, Layer> = {};
  for (const id of layerIds)
    layers[id] = await loadFeatures(sql, await findFeaturesId(sql, id, true));
  return layers;
}

export async function assertLayersExist(
  sql: Sql,
  layerIds: string[],
  { orDeleted = false } = {},
): Promise<void> {
  for (const id of layerIds) await findFeaturesId(sql, id, orDeleted);
}

async function findFeaturesId(sql: Sql, layerId: string, orDeleted: boolean): Promise<string> {
  const [layer] = await sql.query<{ id: string }[]>(
    'SELECT features_id AS id FROM layer WHERE id = $1 AND ($2 OR deleted_at IS NULL)',
    [idSchema.safeParse(layerId).data ?? null, orDeleted],
  );
  if (layer) return layer.id;
  throw new InputError(
    'unknown_layer',
    `There is no layer "${layerId}": upload the file to /v1/layers and give the id that it answers.`,
  );
}
