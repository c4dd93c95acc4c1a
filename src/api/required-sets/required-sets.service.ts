import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { layersOfSelectors } from '../../planning/rules/layers.js';
import { EVERY_STREET_ONCE, type Rules } from '../../planning/rules/rules-schema.js';
import { UNFINISHED } from '../../platform/database/work-item.js';
import type { Page } from '../http/common.schemas.js';
import { refuseIfUsed } from '../http/problem.js';
import { Job } from '../jobs/job.entity.js';
import { Network } from '../networks/network.entity.js';
import { NetworksService } from '../networks/networks.service.js';
import { Schedule } from '../schedules/schedule.entity.js';
import { mapPage, Table } from '../storage/table.js';
import type { Download } from '../threads/downloads.js';
import { RequestThreads } from '../threads/request-threads.js';
import { changeSince } from './change.js';
import { StoredRequiredSet } from './required-set.entity.js';
import type {
  NewRequiredSet,
  PreviewRequest,
  RequiredSetEdit,
  RequiredSetPreview,
  RequiredSetQuery,
  RequiredSetView,
} from './required-sets.schemas.js';
import type { Resolution } from './required-sets.tasks.js';

type Resolved = Resolution & Pick<StoredRequiredSet, 'rules' | 'layerIds' | 'networkVersion'>;

@Injectable()
export class RequiredSetsService {
  private readonly sets: Table<StoredRequiredSet>;

  constructor(
    private readonly database: DataSource,
    private readonly networks: NetworksService,
    private readonly threads: RequestThreads,
  ) {
    this.sets = new Table(database.manager, StoredRequiredSet, 'required set');
  }

  async preview({
    networkId,
    rules = EVERY_STREET_ONCE,
  }: PreviewRequest): Promise<RequiredSetPreview> {
    const { snapshotId, version } = await this.networks.readyVersion(networkId);
    const preview = await this.threads.run('previewRules', { snapshotId, rules });
    return { networkVersion: version, ...preview };
  }

  async create(id: string, request: NewRequiredSet): Promise<RequiredSetView> {
    const { networkId, name, rules = EVERY_STREET_ONCE } = request;
    await this.sets.createOnce(id, () =>
      this.resolve(networkId, rules, (sets, resolved, networkName) =>
        sets.insert({ id, name: name ?? networkName, networkId, revision: 1, ...resolved }),
      ),
    );
    return this.get(id);
  }

  async edit(id: string, { name, rules }: RequiredSetEdit): Promise<RequiredSetView> {
    const { networkId } = await this.sets.get(id);
    if (rules) {
      await this.resolve(networkId, rules, async (sets, resolved) => {
        const earlier = await sets.get(id);
        const change = changeSince(earlier, resolved.size);
        await sets.update(id, { ...resolved, change, revision: earlier.revision + 1 });
      });
    }
    if (name) await this.sets.update(id, { name });
    return this.get(id);
  }

  async list(query: RequiredSetQuery): Promise<Page<RequiredSetView>> {
    return mapPage(await this.sets.page(query), requiredSetView);
  }

  async get(id: string): Promise<RequiredSetView> {
    return requiredSetView(await this.sets.get(id));
  }

  async download(id: string): Promise<Download> {
    const { snapshotId, requirementsId, name } = await this.sets.get(id);
    return { task: 'renderRequirements', input: { snapshotId, requirementsId, title: name } };
  }

  /** Finished jobs stay, with their tours. */
  delete(id: string): Promise<void> {
    return this.database.transaction(async (transaction) => {
      await this.sets.in(transaction).lock(id);
      const select = { name: true };
      const where = { requiredSetId: id };
      refuseIfUsed('required set', 'schedule', await transaction.find(Schedule, { select, where }));
      const jobs = await transaction.find(Job, { select, where: { ...where, status: UNFINISHED } });
      refuseIfUsed('required set', 'unfinished job', jobs);
      await this.sets.in(transaction).delete(id);
    });
  }

  /** Calls `store` under the network's lock, with the rules resolved on the version then in use. */
  private async resolve(
    networkId: string,
    rules: Rules,
    store: (
      sets: Table<StoredRequiredSet>,
      resolved: Resolved,
      networkName: string,
    ) => Promise<void>,
  ): Promise<void> {
    for (let isStored = false; !isStored;) {
      const { snapshotId, version, networkName } = await this.networks.readyVersion(networkId);
      const resolution = await this.threads.run('resolveAndSave', { snapshotId, rules });
      const layerIds = layersOfSelectors(rules);
      const resolved = { ...resolution, rules, layerIds, networkVersion: version };
      isStored = await this.database.transaction(async (transaction) => {
        const network = await new Table(transaction, Network, 'network').lock(networkId);
        if (network.version !== version) return false;
        await store(this.sets.in(transaction), resolved, networkName);
        return true;
      });
    }
  }
}

function requiredSetView(set: StoredRequiredSet): RequiredSetView {
  const { id, name, networkId, networkVersion, rules, size, change, error } = set;
  const createdAt = set.createdAt.toISOString();
  return { id, name, networkId, networkVersion, ...size, change, error, rules, createdAt };
}
