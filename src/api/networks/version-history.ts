import { Not, type EntityManager } from 'typeorm';
import type { CorrectedImportOptions } from '../../corrections/correction-schema.js';
import { notFound } from '../http/problem.js';
import { replaceCorrections } from './correction-rows.js';
import { NetworkVersion } from './network-version.entity.js';
import type { Network } from './network.entity.js';

/** What a version is made from. */
export type VersionInput = Pick<
  NetworkVersion,
  'fileId' | 'fileName' | 'options' | 'correctionIds' | 'sourceVersion'
>;

/** The versions of one network, which new ones build on. */
export class VersionHistory {
  constructor(
    readonly manager: EntityManager,
    readonly network: Network,
  ) {}

  async numbered(version: number): Promise<NetworkVersion> {
    const networkId = this.network.id;
    const found = await this.manager.findOneBy(NetworkVersion, { networkId, version });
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
    const found = await this.manager.findOne(NetworkVersion, {
      where: { networkId: this.network.id, status: Not('failed') },
      order: { version: 'DESC' },
    });
    return found ?? this.latest();
  }
}

/** It takes what it is not given from `earlier`, so options and corrections outlive the file. */
export async function newReading(
  { manager, network }: VersionHistory,
  earlier: VersionInput,
  given: CorrectedImportOptions = earlier.options,
): Promise<VersionInput> {
  const { corrections, ...options } = given;
  const { fileId, fileName } = earlier;
  const correctionIds = corrections
    ? await replaceCorrections(manager, network.id, earlier.correctionIds, corrections)
    : earlier.correctionIds;
  return { fileId, fileName, options, correctionIds, sourceVersion: null };
}

/** The same streets as in `earlier`, without reading its file again. */
export function sameReading(earlier: NetworkVersion, correctionIds: string[]): VersionInput {
  const { fileId, fileName, options, status, version } = earlier;
  const sourceVersion = status === 'succeeded' ? version : (earlier.sourceVersion ?? version);
  return { fileId, fileName, options, correctionIds, sourceVersion };
}
