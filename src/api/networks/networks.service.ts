import { Inject, Injectable } from '@nestjs/common';
import type { CorrectedImportOptions } from '../../corrections/correction-schema.js';
import { CONFIG, type Config } from '../../platform/config.js';
import { Queues } from '../../platform/queue/queues.js';
import type { StoredFile } from '../http/api-request.js';
import type { UploadForm } from '../http/upload-form.js';
import { conflict, notFound, refuseIfUsed } from '../problem.js';
import type { Page, PageQuery } from '../schemas/common.js';
import type { NetworkVersionView, NetworkView, Reimport } from '../schemas/networks.js';
import { Database } from '../storage/database.js';
import { mapPage } from '../storage/table.js';
import { Network } from '../storage/tables/network.js';
import { networkView, versionView } from './network-views.js';
import { newReading, sameReading, VersionHistory, type VersionInput } from './version-history.js';

type SourceFile = Pick<StoredFile, 'blobId' | 'name'>;

export interface ReadyVersion {
  networkName: string;
  version: number;
  snapshotId: string;
  issuesId: string;
}

@Injectable()
export class NetworksService {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly database: Database,
    private readonly queues: Queues,
  ) {}

  /** The first version shares the network's id. */
  async create(
    id: string,
    file: SourceFile,
    form: UploadForm<CorrectedImportOptions>,
  ): Promise<NetworkView> {
    await this.queueImport(id, async (transaction) => {
      const name = form.name ?? file.name;
      await transaction.networks.insert({ id, name, latestVersion: 1 });
      const { corrections = [], ...options } = form.options ?? {};
      const correctionIds = await transaction.corrections.replace(id, [], corrections);
      const source = { fileId: file.blobId, fileName: file.name, options, correctionIds };
      await transaction.versions.insert({ id, networkId: id, version: 1, ...source });
    });
    return this.get(id);
  }

  async replaceFile(
    id: string,
    versionId: string,
    file: SourceFile,
    { name, options }: UploadForm<CorrectedImportOptions>,
  ): Promise<NetworkView> {
    await this.addVersion(id, versionId, async (history) => {
      if (name) await history.database.networks.update(id, { name });
      const input = await newReading(history, await history.latest(), options);
      return { ...input, fileId: file.blobId, fileName: file.name };
    });
    return this.get(id);
  }

  async reimport(
    id: string,
    versionId: string,
    { options, version }: Reimport,
  ): Promise<NetworkView> {
    await this.addVersion(id, versionId, async (history) => {
      if (!version) return newReading(history, await history.latest(), options);
      const { correctionIds } = await history.upcoming();
      return newReading(history, { ...(await history.numbered(version)), correctionIds }, options);
    });
    return this.get(id);
  }

  /** The new version has the streets, file, options and corrections of the earlier one. */
  async revert(id: string, versionId: string, version: number): Promise<NetworkView> {
    await this.addVersion(id, versionId, async (history) => {
      const earlier = await history.numbered(version);
      if (earlier.status === 'succeeded') return sameReading(earlier, earlier.correctionIds);
      const message = `Version ${version} has not been imported: go back to one that is ready.`;
      throw conflict('network_not_ready', message);
    });
    return this.get(id);
  }

  async rename(id: string, name: string): Promise<NetworkView> {
    await this.database.networks.update(id, { name });
    return this.get(id);
  }

  async get(id: string): Promise<NetworkView> {
    const [view] = await this.views([await this.database.networks.get(id)]);
    if (!view) throw notFound('network', id);
    return view;
  }

  async list(query: PageQuery): Promise<Page<NetworkView>> {
    const page = await this.database.networks.page(query);
    return { ...page, items: await this.views(page.items) };
  }

  async listVersions(networkId: string, query: PageQuery): Promise<Page<NetworkVersionView>> {
    await this.database.networks.get(networkId);
    return mapPage(await this.database.versions.page({ ...query, networkId }), versionView);
  }

  delete(id: string): Promise<void> {
    return this.database.transaction(async (transaction) => {
      await transaction.networks.lock(id);
      const users = await transaction.requiredSets.findAll({ networkId: id }, { name: true });
      refuseIfUsed('network', 'required set', users);
      await transaction.networks.delete(id);
    });
  }

  /** The version in use, or else the one with this number. */
  async readyVersion(networkId: string, number?: number): Promise<ReadyVersion> {
    const network = await this.database.networks.get(networkId);
    const version = number ?? network.version ?? network.latestVersion;
    const found = await this.database.versions.findOne(
      { networkId, version },
      { id: true, snapshotId: true, issuesId: true, error: true },
    );
    if (!found) throw notFound('version', `${version} of this network`);
    const { snapshotId, issuesId, error } = found;
    if (snapshotId && issuesId) return { networkName: network.name, version, snapshotId, issuesId };
    const cause = error ? `failed: ${error.message}` : 'is still running: wait until it is ready.';
    throw conflict('network_not_ready', `The import of this network ${cause}`);
  }

  hasVersion(versionId: string): Promise<boolean> {
    return this.database.versions.has({ id: versionId });
  }

  /** `inputOf` runs under the network's lock, so each of two changes builds on the one before it. */
  addVersion(
    networkId: string,
    id: string,
    inputOf: (history: VersionHistory) => Promise<VersionInput>,
  ): Promise<void> {
    return this.queueImport(id, async (transaction) => {
      const network = await transaction.networks.lock(networkId);
      const input = await inputOf(new VersionHistory(transaction, network));
      const version = network.latestVersion + 1;
      await transaction.versions.insert({ id, networkId, version, ...input });
      await transaction.networks.update(networkId, { latestVersion: version });
    });
  }

  private async queueImport(
    versionId: string,
    insert: (transaction: Database) => Promise<void>,
  ): Promise<void> {
    await this.database.versions.createOnce(versionId, async () => {
      await this.database.versions.refuseIfQueueFull(this.config.CURBLINE_MAX_QUEUED);
      await this.database.transaction(insert);
      this.queues.notify('imports', versionId);
    });
  }

  private async views(networks: Network[]): Promise<NetworkView[]> {
    if (networks.length === 0) return [];
    const wanted = networks.flatMap(({ id: networkId, version, latestVersion }) => [
      { networkId, version: latestVersion },
      ...(version === null ? [] : [{ networkId, version }]),
    ]);
    const versions = await this.database.versions.findAll(wanted);
    // One without versions has been deleted since it was read.
    return networks
      .filter(({ id }) => versions.some(({ networkId }) => networkId === id))
      .map((network) => networkView(network, versions));
  }
}
