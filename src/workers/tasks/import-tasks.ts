import { followNetwork } from '../../api/required-sets/required-sets.tasks.js';
import { saveFeatures } from '../../api/storage/feature-store.js';
import { saveNetwork } from '../../api/storage/network-store.js';
import { copyBlobToFile } from '../../platform/storage/scratch-file.js';
import type { TaskContext } from '../../platform/threads/tasks.js';
import {
  importStreets,
  type ImportOptions,
  type NetworkReport,
} from '../../streets/import-streets.js';

export interface ImportedNetwork {
  snapshotId: string;
  issuesId: string;
  report: NetworkReport;
}

async function importNetwork(
  input: { fileId: string; scratchPath: string; options: ImportOptions },
  { sql, report: reportProgress }: TaskContext,
): Promise<ImportedNetwork> {
  await copyBlobToFile(sql, input.fileId, input.scratchPath);
  const { network, report, issues } = await importStreets(
    input.scratchPath,
    input.options,
    reportProgress,
  );
  reportProgress({ phase: 'storing', features: report.features });
  const snapshotId = await saveNetwork(sql, network);
  return { snapshotId, issuesId: await saveFeatures(sql, issues), report };
}

export const tasks = { importNetwork, followNetwork };

export type ImportTasks = typeof tasks;
