import {
  addRequirementRows,
  addStepRows,
  addStreetRows,
  type GisKind,
} from '../../api/storage/gis-store.js';
import { loadNetwork } from '../../api/storage/network-store.js';
import { loadPlan } from '../../api/storage/plan-store.js';
import { loadRequirements } from '../../api/storage/requirements-store.js';
import type { TaskContext } from '../../platform/threads/tasks.js';

export interface GisSource {
  kind: GisKind;
  blobId: string;
}

async function addRows({ kind, blobId }: GisSource, { sql }: TaskContext): Promise<void> {
  switch (kind) {
    case 'street':
      return addStreetRows(sql, blobId, await loadNetwork(sql, blobId));
    case 'requirement':
      return addRequirementRows(sql, blobId, (await loadRequirements(sql, blobId)).requirements);
    case 'step':
      return addStepRows(sql, blobId, await loadPlan(sql, blobId));
  }
}

export const tasks = { addRows };

export type GisTasks = typeof tasks;
