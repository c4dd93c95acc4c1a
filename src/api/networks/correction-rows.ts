import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { In, type EntityManager } from 'typeorm';
import type { Correction } from '../../corrections/correction-schema.js';
import { layersOfSelectors } from '../../planning/rules/layers.js';
import { assertLayersExist } from '../storage/feature-store.js';
import { Table } from '../storage/table.js';
import { StoredCorrection } from './correction.entity.js';

export function correctionOf({ definition, anchor }: StoredCorrection): Correction {
  return anchor ? { ...definition, anchor } : definition;
}

/** In the order of `ids`. One whose network has just been deleted is left out. */
export async function findCorrections(
  manager: EntityManager,
  ids: string[],
): Promise<StoredCorrection[]> {
  if (ids.length === 0) return [];
  const rows = await manager.findBy(StoredCorrection, { id: In(ids) });
  const byId = new Map(rows.map((row) => [row.id, row]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}

export async function insertCorrection(
  transaction: EntityManager,
  networkId: string,
  { anchor, ...definition }: Correction,
  id: string = randomUUID(),
): Promise<string> {
  const layerIds = layersOfSelectors(definition);
  await assertLayersExist(transaction, layerIds);
  const row = { id, networkId, definition, anchor: anchor ?? null, layerIds };
  await new Table(transaction, StoredCorrection, 'correction').insert(row);
  return id;
}

/** The ids for a new list. One that is given again keeps its row, and so the streets that it found. */
export async function replaceCorrections(
  transaction: EntityManager,
  networkId: string,
  earlierIds: string[],
  given: Correction[],
): Promise<string[]> {
  const earlier = await findCorrections(transaction, earlierIds);
  const ids: string[] = [];
  for (const correction of given) {
    const at = earlier.findIndex((row) =>
      isDeepStrictEqual(correction, correction.anchor ? correctionOf(row) : row.definition),
    );
    if (at >= 0) ids.push(earlier.splice(at, 1)[0].id);
    else ids.push(await insertCorrection(transaction, networkId, correction));
  }
  return ids;
}
