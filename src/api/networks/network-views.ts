import type { NetworkVersionView, NetworkView } from '../schemas/networks.js';
import type { NetworkVersion } from '../storage/tables/network-version.js';
import type { Network } from '../storage/tables/network.js';

type ImportView = Pick<NetworkView, 'status' | 'progress' | 'error' | 'fileName' | 'options'>;

/** `versions` must hold the network's latest version and the one in use. */
export function networkView(network: Network, versions: NetworkVersion[]): NetworkView {
  const { id, name, version, latestVersion, createdAt } = network;
  const numbered = (number: number | null): NetworkVersion | undefined =>
    versions.find((each) => each.networkId === id && each.version === number);
  const latest = numbered(latestVersion)!;
  const report = numbered(version)?.report ?? null;
  // The two rows are read one after the other, and the import may have ended in between.
  if (latest.status === 'succeeded' && version !== latestVersion) {
    return networkView({ ...network, version: latestVersion }, versions);
  }
  return {
    id,
    name,
    version,
    latestVersion,
    ...importView(latest),
    report,
    bbox: report?.bbox ?? null,
    attributes: report?.attributes ?? [],
    reimportChanges: numbered(version)?.reimportChanges ?? null,
    createdAt: createdAt.toISOString(),
  };
}

export function versionView(version: NetworkVersion): NetworkVersionView {
  return {
    version: version.version,
    ...importView(version),
    report: version.report,
    sourceVersion: version.sourceVersion,
    corrections: version.correctionIds.length,
    createdAt: version.createdAt.toISOString(),
    finishedAt: version.finishedAt?.toISOString() ?? null,
  };
}

function importView({ status, progress, error, fileName, options }: NetworkVersion): ImportView {
  const state = { progress: null, error, fileName, options };
  if (status === 'succeeded') return { status: 'ready', ...state };
  if (status === 'failed') return { status: 'failed', ...state };
  return { status: 'importing', ...state, progress };
}
