import { Column, Entity } from 'typeorm';
import { WorkItem } from '../../platform/database/work-item.js';
import type { ImportOptions, ImportProgress, NetworkReport } from '../../streets/import-streets.js';

/** One upload and its import. It never changes once that has ended. */
@Entity('network_version')
export class NetworkVersion extends WorkItem<ImportProgress> {
  @Column('uuid') networkId!: string;
  @Column('integer') version!: number;
  @Column('uuid') fileId!: string;
  @Column('text') fileName!: string;
  @Column('json') options!: ImportOptions;
  @Column('uuid', { nullable: true }) snapshotId!: string | null;
  @Column('uuid', { nullable: true }) issuesId!: string | null;
  @Column('json', { nullable: true }) report!: NetworkReport | null;
}
