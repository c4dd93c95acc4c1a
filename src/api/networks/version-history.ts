import type { CorrectedImportOptions } from '../../corrections/correction-schema.js';
import { notFound } from '../problem.js';
import { Database } from '../storage/database.js';
import { NetworkVersion } from '../storage/tables/network-version.js';
import type { Network } from '../storage/tables/network.js';

/** What a version is made from. */
export type VersionInput = Pick<
  NetworkVersion,
  'fileId' | 'fileName' | 'options' | 'correctionIds' | 'sourceVersion'
>;

/** The versions of one network, which new ones build on. */
export class VersionHistory {
  constructor(
    readonly database: Database,
    readonly network: Network,
  ) {}

  async numbered(version: number): Promise<NetworkVersion> {
    const networkId = this.network.id;
    const found = await this.database.versions.findOne({ networkId, version });
    if (!found) throw notFound('version', `${version} of this network`);
    return found;
  }

  latest(): Promise<NetworkVersion> {
    return this.numbered(this.network.latestVersion);
  }

  async inUse(): Promise<NetworkVersion | null> {
    return this.network.version === null ? null : this.numbered(this.network.version);
  }

  /** The version that will be in use once those under way are done, if they succeed. */
  async upcoming(): Promise<NetworkVersion> {
    const found = await this.database.versions.newestUnlessFailed(this.network.id);
    return found ?? this.latest();
  }
}

/** It takes what it is not given from `earlier`, so options and corrections outlive the file. */
export async function newReading(
  { database, network }: VersionHistory,
  earlier: VersionInput,
  given: CorrectedImportOptions = earlier.options,
): Promise<VersionInput> {
  const { corrections, ...options } = given;
  const { fileId, fileName } = earlier;
  const correctionIds = corrections
    ? await database.corrections.replace(network.id, earlier.correctionIds, corrections)
    : earlier.correctionIds;
  return { fileId, fileName, options, correctionIds, sourceVersion: null };
}

/** The same streets as in `earlier`, without reading its file again. */
export function sameReading(earlier: NetworkVersion, correctionIds: string[]): VersionInput {
  const { fileId, fileName, options, status, version } = earlier;
  const sourceVersion = status === 'succeeded' ? version : (earlier.sourceVersion ?? version);
  return { fileId, fileName, options, correctionIds, sourceVersion };
}
