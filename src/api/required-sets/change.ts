import type { RequiredSetChange, RequiredSetSize } from '../schemas/required-sets.js';
import type { StoredRequiredSet } from '../storage/tables/required-set.js';

export function changeSince(earlier: StoredRequiredSet, size: RequiredSetSize): RequiredSetChange {
  const toMillimetres = (lengthM: number): number => Math.round(lengthM * 1000) / 1000;
  return {
    fromNetworkVersion: earlier.networkVersion,
    segments: size.segments - earlier.size.segments,
    lengthM: toMillimetres(size.lengthM - earlier.size.lengthM),
    serviceM: toMillimetres(size.serviceM - earlier.size.serviceM),
  };
}
