import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { InputError } from '../../common/input-error.js';
import { MOST_CORRECTIONS, type Correction } from '../../corrections/correction-schema.js';
import { notFound } from '../problem.js';
import type { Page, PageQuery } from '../schemas/common.js';
import type { CorrectionView } from '../schemas/corrections.js';
import { Database } from '../storage/database.js';
import { correctionOf } from '../storage/tables/correction.js';
import { RequestThreads } from '../threads/request-threads.js';
import { NetworksService } from './networks.service.js';
import { sameReading, VersionHistory } from './version-history.js';

const PENDING = { status: 'pending', message: null, location: null } as const;

/** Each change makes a new version, on top of any that is still under way. */
@Injectable()
export class CorrectionsService {
  constructor(
    private readonly database: Database,
    private readonly networks: NetworksService,
    private readonly threads: RequestThreads,
  ) {}

  /** It is anchored in the version in use, which is the one that the planner sees. */
  async add(networkId: string, id: string, given: Correction): Promise<CorrectionView> {
    if (!(await this.networks.hasVersion(id))) {
      const { snapshotId, version } = await this.networks.readyVersion(networkId);
      const { report } = await (await this.historyOf(networkId)).numbered(version);
      const input = { snapshotId, fields: report!.fields, correction: given };
      const correction = await this.threads.run('anchorCorrection', input);
      await this.networks.addVersion(networkId, id, async (history) => {
        const last = await history.upcoming();
        if (last.correctionIds.length >= MOST_CORRECTIONS) throw tooMany();
        await history.database.corrections.add(networkId, correction, id);
        return sameReading(last, [...last.correctionIds, id]);
      });
    }
    return this.get(networkId, id);
  }

  undo(networkId: string, id: string): Promise<void> {
    return this.networks.addVersion(networkId, randomUUID(), async (history) => {
      const last = await history.upcoming();
      if (!last.correctionIds.includes(id)) throw notFound('correction', id);
      const others = last.correctionIds.filter((other) => other !== id);
      return sameReading(last, others);
    });
  }

  async get(networkId: string, id: string): Promise<CorrectionView> {
    const [view] = await this.views(networkId, (ids) => ids.filter((other) => other === id));
    if (!view) throw notFound('correction', id);
    return view;
  }

  /** In the order of applying. The cursor is the number of the last one listed. */
  async list(networkId: string, { limit, cursor }: PageQuery): Promise<Page<CorrectionView>> {
    const start = Number(cursor ?? 0);
    const views = await this.views(networkId, (ids) => ids.slice(start, start + limit + 1));
    const nextCursor = views.length > limit ? String(start + limit) : null;
    return { items: views.slice(0, limit), nextCursor };
  }

  private async views(
    networkId: string,
    choose: (ids: string[]) => string[],
  ): Promise<CorrectionView[]> {
    const history = await this.historyOf(networkId);
    const { correctionIds } = await history.upcoming();
    const inUse = await history.inUse();
    const rows = await this.database.corrections.inOrder(choose(correctionIds));
    return rows.map((row) => ({
      id: row.id,
      number: correctionIds.indexOf(row.id) + 1,
      correction: correctionOf(row),
      ...(inUse?.correctionResults?.[inUse.correctionIds.indexOf(row.id)] ?? PENDING),
      createdAt: row.createdAt.toISOString(),
    }));
  }

  private async historyOf(networkId: string): Promise<VersionHistory> {
    return new VersionHistory(this.database, await this.database.networks.get(networkId));
  }
}

function tooMany(): InputError {
  return new InputError(
    'limit_exceeded',
    `A network takes ${MOST_CORRECTIONS} corrections at most: undo some, or correct the file itself.`,
  );
}
