import { api } from '../api/client.js';
import type { Correction } from '../api/types.js';
import { Query } from '../lib/query.js';
import { inUse, network } from './network.js';

export const corrections = new Query(
  () => inUse.value && { ...inUse.value, latestVersion: network.data.value!.latestVersion },
  ({ id }, abort) => api.corrections(id, abort),
);

/** The map and the report follow when the new version is ready. */
export async function correct(correction: Correction): Promise<void> {
  await api.addCorrection(inUse.value!.id, correction);
  await network.reload();
}

export async function undoCorrection(correctionId: string): Promise<void> {
  await api.undoCorrection(inUse.value!.id, correctionId);
  await network.reload();
}
