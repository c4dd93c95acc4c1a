import { Injectable } from '@nestjs/common';
import { changeSince } from '../../api/required-sets/change.js';
import { Database } from '../../api/storage/database.js';
import { correctionOf } from '../../api/storage/tables/correction.js';
import { NetworkVersion, storedImportOf } from '../../api/storage/tables/network-version.js';
import { StoredRequiredSet } from '../../api/storage/tables/required-set.js';
import type { Resolution } from '../../api/threads/functions/required-sets.js';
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
    private readonly database: Database,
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
      for (const set of await persist(() => database.requiredSets.findAll({ networkId }))) {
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
      attempt.persist(() => this.database.versions.newestReady({ networkId, ...only }));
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
    const { corrections } = this.database;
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

    const rows = await persist(() => corrections.inOrder(item.correctionIds));
    const { newAnchors, ...imported } = await withScratchFile((scratchPath) =>
      this.threads.imports.run(
        'importNetwork',
        { file: { fileId, scratchPath, options }, stored, corrections: rows.map(correctionOf) },
        { limitS: IMPORT_LIMIT_S, signal, onProgress },
      ),
    );
    for (const [at, anchor] of newAnchors.entries()) {
      if (anchor) await persist(() => corrections.anchorOnce(rows[at].id, anchor));
    }
    return { ...reading, ...imported };
  }
}

async function publish(
  transaction: Database,
  { item: { networkId, version }, succeed }: Attempt<NetworkVersion>,
  imported: Imported,
  resolutions: Resolutions,
): Promise<boolean> {
  const { networks, requiredSets } = transaction;
  const network = await networks.lock(networkId);
  const sets = await requiredSets.findAll({ networkId });
  if (!sets.every((set) => resolutions.has(revisionKey(set)))) return false;

  await succeed(imported, transaction);
  // A later upload may have overtaken this one.
  if (version < (network.version ?? 0)) return true;
  await networks.update(networkId, { version });
  for (const set of sets) {
    const resolution = resolutions.get(revisionKey(set))!;
    const change = changeSince(set, resolution.size);
    await requiredSets.update(set.id, {
      ...resolution,
      networkVersion: version,
      change,
    });
  }
  return true;
}
