import { Injectable } from '@nestjs/common';
import { DataSource, IsNull, type EntityManager } from 'typeorm';
import { correctionOf, findCorrections } from '../../api/networks/correction-rows.js';
import { StoredCorrection } from '../../api/networks/correction.entity.js';
import { NetworkVersion, storedImportOf } from '../../api/networks/network-version.entity.js';
import { Network } from '../../api/networks/network.entity.js';
import { changeSince } from '../../api/required-sets/change.js';
import { StoredRequiredSet } from '../../api/required-sets/required-set.entity.js';
import type { Resolution } from '../../api/required-sets/required-sets.tasks.js';
import { Table } from '../../api/storage/table.js';
import { InputError } from '../../common/input-error.js';
import type { Columns } from '../../platform/database/columns.js';
import { withScratchFile } from '../../platform/storage/scratch-file.js';
import type { Attempt, Processor } from '../processor.js';
import { readerId } from '../reader-id.js';
import { WorkerThreads } from '../worker-threads.js';

/** Well under the time for which housekeeping spares a blob that nothing refers to yet. */
export const IMPORT_LIMIT_S = 1800;

/** What each required set becomes on the new version, by `revisionKey`. */
type Resolutions = Map<string, Resolution>;

type Imported = Columns<NetworkVersion> & { snapshotId: string };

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
    const { item, signal, persist } = attempt;
    const { database } = this;
    const { networkId } = item;
    const limits = { limitS: IMPORT_LIMIT_S, signal };
    const imported = await this.importVersion(attempt);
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

  /** A correction that is made during an upload builds on that, but must not fail with it. */
  private async importVersion(attempt: Attempt<NetworkVersion>): Promise<Imported> {
    const { networkId, sourceVersion } = attempt.item;
    if (sourceVersion === null) return this.importFrom(null, attempt);
    const newestReady = (only = {}): Promise<NetworkVersion | null> =>
      attempt.persist(() =>
        this.database.manager.findOne(NetworkVersion, {
          where: { networkId, status: 'succeeded', ...only },
          order: { version: 'DESC' },
        }),
      );
    const source = await newestReady({ version: sourceVersion });
    try {
      return await this.importFrom(source, attempt);
    } catch (error) {
      const inUse = error instanceof InputError && !source && (await newestReady());
      if (inUse) return this.importFrom(inUse, attempt);
      throw error;
    }
  }

  /** Takes over what `source` read from its file, or without one reads the item's file. */
  private async importFrom(
    source: NetworkVersion | null,
    { item, signal, persist, report: onProgress }: Attempt<NetworkVersion>,
  ): Promise<Imported> {
    const { manager } = this.database;
    const { fileId, fileName, options } = source ?? item;
    const { checkedBy, reimportChanges } = source ?? {
      checkedBy: await readerId(),
      reimportChanges: [],
    };
    const sourceVersion = source?.version ?? item.sourceVersion;
    const reading = { fileId, fileName, options, sourceVersion, checkedBy, reimportChanges };
    const stored = source ? storedImportOf(source) : undefined;
    if (source?.correctionIds.join() === item.correctionIds.join())
      return { ...reading, ...stored!, correctionResults: source.correctionResults };

    const rows = await persist(() => findCorrections(manager, item.correctionIds));
    const { newAnchors, ...imported } = await withScratchFile((scratchPath) =>
      this.threads.imports.run(
        'importNetwork',
        { file: { fileId, scratchPath, options }, stored, corrections: rows.map(correctionOf) },
        { limitS: IMPORT_LIMIT_S, signal, onProgress },
      ),
    );
    for (const [at, anchor] of newAnchors.entries()) {
      const unanchored = { id: rows[at].id, anchor: IsNull() };
      if (anchor) await persist(() => manager.update(StoredCorrection, unanchored, { anchor }));
    }
    return { ...reading, ...imported };
  }
}

async function publish(
  transaction: EntityManager,
  { item: { networkId, version }, succeed }: Attempt<NetworkVersion>,
  imported: Imported,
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
