import { addRequirementRows, addStepRows, addStreetRows } from '../../api/storage/gis-store.js';
import { loadNetwork } from '../../api/storage/network-store.js';
import { loadPlan } from '../../api/storage/plan-store.js';
import { loadRequirements } from '../../api/storage/requirements-store.js';
import type { GisSource } from '../../api/storage/tables/gis-source.js';
import type { CallContext } from '../../platform/threads/calls.js';

async function addRows({ kind, blobId }: GisSource, { sql }: CallContext): Promise<void> {
  switch (kind) {
    case 'street':
      return addStreetRows(sql, blobId, await loadNetwork(sql, blobId));
    case 'requirement':
      return addRequirementRows(sql, blobId, (await loadRequirements(sql, blobId)).requirements);
    case 'step':
      return addStepRows(sql, blobId, await loadPlan(sql, blobId));
  }
}

export const functions = { addRows };

export type GisFunctions = typeof functions;
