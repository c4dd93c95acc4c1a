import { Column, DeleteDateColumn, Entity } from 'typeorm';
import { StoredRow } from '../../platform/database/stored-row.js';
import type { LayerContents } from './layers.schemas.js';

@Entity('layer')
export class StoredLayer extends StoredRow {
  @Column('text') name!: string;
  @Column('uuid') featuresId!: string;
  @Column('json') contents!: LayerContents;
  /** TypeORM finds no deleted layer. Its row stays for as long as a finished job names it. */
  @DeleteDateColumn({ type: 'timestamptz' }) deletedAt!: Date | null;
}
