import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Column, Entity, In, IsNull } from 'typeorm';
import type { Anchor, Correction } from '../../../corrections/correction-schema.js';
import { layersOfSelectors } from '../../../planning/rules/layers.js';
import { StoredRow } from '../../../platform/database/stored-row.js';
import { assertLayersExist } from '../feature-store.js';
import { Table } from '../table.js';

/** Each version of its network lists the corrections that it has. */
@Entity('correction')
export class StoredCorrection extends StoredRow {
  @Column('uuid') networkId!: string;
  @Column('json') definition!: Omit<Correction, 'anchor'>;
  /** Written once, when the correction first fits. */
  @Column('json', { nullable: true }) anchor!: Anchor | null;
  @Column('uuid', { array: true }) layerIds!: string[];
}

export function correctionOf({ definition, anchor }: StoredCorrection): Correction {
  return anchor ? { ...definition, anchor } : definition;
}

export class CorrectionTable extends Table<StoredCorrection> {
  /** In the order of `ids`. One whose network has just been deleted is left out. */
  async inOrder(ids: string[]): Promise<StoredCorrection[]> {
    if (ids.length === 0) return [];
    const rows = await this.manager.findBy(StoredCorrection, { id: In(ids) });
    const byId = new Map(rows.map((row) => [row.id, row]));
    return ids.flatMap((id) => byId.get(id) ?? []);
  }

  async add(
    networkId: string,
    { anchor, ...definition }: Correction,
    id: string = randomUUID(),
  ): Promise<string> {
    const layerIds = layersOfSelectors(definition);
    await assertLayersExist(this.manager, layerIds);
    await this.insert({ id, networkId, definition, anchor: anchor ?? null, layerIds });
    return id;
  }

  /** The ids for a new list. One that is given again keeps its row, and so the streets that it found. */
  async replace(networkId: string, earlierIds: string[], given: Correction[]): Promise<string[]> {
    const earlier = await this.inOrder(earlierIds);
    const ids: string[] = [];
    for (const correction of given) {
      const at = earlier.findIndex((row) =>
        isDeepStrictEqual(correction, correction.anchor ? correctionOf(row) : row.definition),
      );
      ids.push(at >= 0 ? earlier.splice(at, 1)[0].id : await this.add(networkId, correction));
    }
    return ids;
  }

  async anchorOnce(id: string, anchor: Anchor): Promise<void> {
    await this.manager.update(StoredCorrection, { id, anchor: IsNull() }, { anchor });
  }
}
