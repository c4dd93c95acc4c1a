import { Column, Entity } from 'typeorm';
import type { Anchor, Correction } from '../../corrections/correction-schema.js';
import { StoredRow } from '../../platform/database/stored-row.js';

/** Each version of its network lists the corrections that it has. */
@Entity('correction')
export class StoredCorrection extends StoredRow {
  @Column('uuid') networkId!: string;
  @Column('json') definition!: Omit<Correction, 'anchor'>;
  /** Written once, when the correction first fits. */
  @Column('json', { nullable: true }) anchor!: Anchor | null;
  @Column('uuid', { array: true }) layerIds!: string[];
}
