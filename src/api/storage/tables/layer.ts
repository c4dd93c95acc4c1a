import { Column, DeleteDateColumn, Entity, IsNull, Not } from 'typeorm';
import type { Columns } from '../../../platform/database/columns.js';
import { StoredRow } from '../../../platform/database/stored-row.js';
import type { LayerContents } from '../../schemas/layers.js';
import { Table } from '../table.js';

@Entity('layer')
export class StoredLayer extends StoredRow {
  @Column('text') name!: string;
  @Column('uuid') featuresId!: string;
  @Column('json') contents!: LayerContents;
  /** TypeORM finds no deleted layer. Its row stays for as long as a finished job names it. */
  @DeleteDateColumn({ type: 'timestamptz' }) deletedAt!: Date | null;
}

export class LayerTable extends Table<StoredLayer> {
  /** A repeat of a request makes a layer again that was deleted since. */
  override async insert(values: Columns<StoredLayer> & { id: string }): Promise<void> {
    await this.manager.delete(StoredLayer, { id: values.id, deletedAt: Not(IsNull()) });
    await super.insert(values);
  }

  override async delete(id: string): Promise<void> {
    await this.get(id);
    await this.manager.softDelete(StoredLayer, id);
  }
}
