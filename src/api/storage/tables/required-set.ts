import { ArrayContains, Column, Entity } from 'typeorm';
import type { Rules } from '../../../planning/rules/rules-schema.js';
import { StoredRow } from '../../../platform/database/stored-row.js';
import type { Failure } from '../../../platform/failure.js';
import type { RequiredSetChange, RequiredSetSize } from '../../schemas/required-sets.js';
import { Table } from '../table.js';

/** Rules, and what they select on the network version in use. */
@Entity('required_set')
export class StoredRequiredSet extends StoredRow {
  @Column('text') name!: string;
  @Column('uuid') networkId!: string;
  @Column('json') rules!: Rules;
  @Column('uuid', { array: true }) layerIds!: string[];
  /** Rises with each edit of the rules, so that an import sees one made while it ran. */
  @Column('integer') revision!: number;
  @Column('integer') networkVersion!: number;
  @Column('uuid') snapshotId!: string;
  @Column('uuid') requirementsId!: string;
  @Column('json') size!: RequiredSetSize;
  @Column('json', { nullable: true }) change!: RequiredSetChange | null;
  @Column('json', { nullable: true }) error!: Failure | null;
}

export class RequiredSetTable extends Table<StoredRequiredSet> {
  usingLayer(layerId: string): Promise<Pick<StoredRequiredSet, 'name'>[]> {
    const where = { layerIds: ArrayContains([layerId]) };
    return this.manager.find(StoredRequiredSet, { select: { name: true }, where });
  }
}
