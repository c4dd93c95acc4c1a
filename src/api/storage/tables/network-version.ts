import { Column, Entity, Not, type FindOptionsWhere } from 'typeorm';
import type { CorrectionResult } from '../../../corrections/apply-corrections.js';
import { WorkItem } from '../../../platform/database/work-item.js';
import type {
  ImportOptions,
  ImportProgress,
  NetworkReport,
} from '../../../streets/import-streets.js';
import type { Warning } from '../../../streets/network.js';
import type { Match } from '../table.js';
import type { StoredImport } from '../uncorrected-store.js';
import { WorkTable } from '../work-table.js';

/** A file, how to read it, and corrections. Its streets never change once its import has ended. */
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
  /** The version whose reading of the file it takes over. Null if it reads the file itself. */
  @Column('integer', { nullable: true }) sourceVersion!: number | null;
  /** In the order of applying. The results are in the same order. */
  @Column('uuid', { array: true }) correctionIds!: string[];
  @Column('json', { nullable: true }) correctionResults!: CorrectionResult[] | null;
  @Column('uuid', { nullable: true }) uncorrectedId!: string | null;
  /** The `readerId` of the last release that read its file, and what that read differently. */
  @Column('text', { nullable: true }) checkedBy!: string | null;
  @Column('json', { nullable: true }) reimportChanges!: Warning[] | null;
}

/** For a version that has succeeded. */
export function storedImportOf(version: NetworkVersion): StoredImport {
  const { snapshotId, issuesId, report, uncorrectedId } = version;
  return { snapshotId: snapshotId!, issuesId: issuesId!, report: report!, uncorrectedId };
}

const NEXT_UNCHECKED = `
  SELECT id FROM network_version
  WHERE (network_id, version) IN (SELECT id, version FROM network)
    AND checked_by IS DISTINCT FROM $1 AND id <> ALL ($2)
  ORDER BY seq DESC LIMIT 1`;

export class VersionTable extends WorkTable<NetworkVersion> {
  newestReady(match: Match<NetworkVersion>): Promise<NetworkVersion | null> {
    return this.newest({ ...(match as FindOptionsWhere<NetworkVersion>), status: 'succeeded' });
  }

  newestUnlessFailed(networkId: string): Promise<NetworkVersion | null> {
    return this.newest({ networkId, status: Not('failed') });
  }

  /** A version in use whose file this reader has not read. */
  async nextUnchecked(readerId: string, skippedIds: string[]): Promise<string | undefined> {
    const rows = await this.manager.query<{ id: string }[]>(NEXT_UNCHECKED, [readerId, skippedIds]);
    return rows[0]?.id;
  }

  private newest(where: FindOptionsWhere<NetworkVersion>): Promise<NetworkVersion | null> {
    return this.manager.findOne(NetworkVersion, { where, order: { version: 'DESC' } });
  }
}
