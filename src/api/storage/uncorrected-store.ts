import type { Sql } from '../../platform/database/sql.js';
import { readDocument, writeDocument } from '../../platform/storage/documents.js';
import type { ImportResult, IssueLayer, NetworkReport } from '../../streets/import-streets.js';
import type { Segment, StreetNetwork } from '../../streets/network.js';
import { loadFeatures } from './feature-store.js';
import { loadNetwork } from './network-store.js';

// A corrected version also keeps what was read from its file, so a change need not read that again.

const UNCORRECTED = { kind: 'uncorrected', format: 1 };

type Head = Omit<ImportResult, 'network'> & { network: Omit<StreetNetwork, 'segments'> };

/** The columns of a version that has succeeded. `uncorrectedId` is null if it has no corrections. */
export interface StoredImport {
  snapshotId: string;
  issuesId: string;
  report: NetworkReport;
  uncorrectedId: string | null;
}

export function saveUncorrected(sql: Sql, imported: ImportResult): Promise<string> {
  const { segments, ...network } = imported.network;
  const head = { ...imported, network };
  return writeDocument<Head, Segment>(sql, UNCORRECTED, { head, items: segments });
}

export async function loadUncorrected(sql: Sql, stored: StoredImport): Promise<ImportResult> {
  if (stored.uncorrectedId === null) {
    const issues = (await loadFeatures(sql, stored.issuesId)) as unknown as IssueLayer;
    return { network: await loadNetwork(sql, stored.snapshotId), report: stored.report, issues };
  }
  const { head, items } = await readDocument<Head, Segment>(sql, UNCORRECTED, stored.uncorrectedId);
  return { ...head, network: { ...head.network, segments: items } };
}
