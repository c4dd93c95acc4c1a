import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import type { NetworkVersion } from '../../api/networks/network-version.entity.js';
import { Network } from '../../api/networks/network.entity.js';
import { changeSince } from '../../api/required-sets/change.js';
import { StoredRequiredSet } from '../../api/required-sets/required-set.entity.js';
import type { Resolution } from '../../api/required-sets/required-sets.tasks.js';
import { Table } from '../../api/storage/table.js';
import { withScratchFile } from '../../platform/storage/scratch-file.js';
import type { Attempt, Processor } from '../processor.js';
import type { ImportedNetwork } from '../tasks/import-tasks.js';
import { WorkerThreads } from '../worker-threads.js';

/** Well under the time for which housekeeping spares a blob that nothing refers to yet. */
const IMPORT_LIMIT_S = 1800;

/** What each required set becomes on the new version, by `revisionKey`. */
type Resolutions = Map<string, Resolution>;

const revisionKey = ({ id, revision }: StoredRequiredSet): string => `${id}:${revision}`;

/** A new version and all of its required sets come into use at one stroke, or not at all. */
@Injectable()
export class ImportsProcessor implements Processor<NetworkVersion> {
  readonly queue = 'imports';
  readonly concurrency = 1;

  constructor(
    private readonly database: DataSource,
    private readonly threads: WorkerThreads,
  ) {}

  async process(attempt: Attempt<NetworkVersion>): Promise<void> {
    const { item, signal, persist, report: onProgress } = attempt;
    const { database } = this;
    const { fileId, options, networkId } = item;
    const limits = { limitS: IMPORT_LIMIT_S, signal };
    const imported = await withScratchFile((scratchPath) =>
      this.threads.imports.run(
        'importNetwork',
        { fileId, scratchPath, options },
        { ...limits, onProgress },
      ),
    );
    const resolutions: Resolutions = new Map();
    const tryToPublish = (): Promise<boolean> =>
      database.transaction((transaction) => publish(transaction, attempt, imported, resolutions));
    // It goes round again if a required set was made or edited meanwhile.
    do {
      for (const set of await persist(() =>
        database.manager.findBy(StoredRequiredSet, { networkId }),
      )) {
        if (resolutions.has(revisionKey(set))) continue;
        const input = { snapshotId: imported.snapshotId, rules: set.rules };
        resolutions.set(
          revisionKey(set),
          await this.threads.imports.run('followNetwork', input, limits),
        );
      }
    } while (!(await persist(tryToPublish)));
  }
}

async function publish(
  transaction: EntityManager,
  { item: { networkId, version }, succeed }: Attempt<NetworkVersion>,
  imported: ImportedNetwork,
  resolutions: Resolutions,
): Promise<boolean> {
  const networks = new Table(transaction, Network, 'network');
  const network = await networks.lock(networkId);
  const sets = await transaction.findBy(StoredRequiredSet, { networkId });
  if (!sets.every((set) => resolutions.has(revisionKey(set)))) return false;

  await succeed(imported, transaction);
  // A later upload may have overtaken this one.
  if (version < (network.version ?? 0)) return true;
  await networks.update(networkId, { version });
  for (const set of sets) {
    const resolution = resolutions.get(revisionKey(set))!;
    const change = changeSince(set, resolution.size);
    await transaction.update(StoredRequiredSet, set.id, {
      ...resolution,
      networkVersion: version,
      change,
    });
  }
  return true;
}
