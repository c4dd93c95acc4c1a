import type { Failure } from '../../platform/failure.js';
import { Database } from '../storage/database.js';

/** The columns that a job takes from its required set, as that is now. */
export interface JobSource {
  name: string;
  networkId: string;
  networkVersion: number;
  requiredSetId: string;
  snapshotId: string;
  requirementsId: string;
  /** Why the set cannot be planned. */
  error: Failure | null;
}

export async function readJobSource(database: Database, id: string): Promise<JobSource> {
  const select = {
    id: true,
    name: true,
    networkId: true,
    networkVersion: true,
    snapshotId: true,
    requirementsId: true,
    error: true,
  };
  const set = await database.requiredSets.get(id, { select });
  const { name, networkId, networkVersion, snapshotId, requirementsId } = set;
  const error = set.error && {
    code: 'required_set_broken',
    message: `The rules of "${name}" do not fit version ${networkVersion} of its network. ${set.error.message}`,
  };
  return { name, networkId, networkVersion, requiredSetId: id, snapshotId, requirementsId, error };
}
