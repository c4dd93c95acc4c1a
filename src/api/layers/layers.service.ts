import { Injectable } from '@nestjs/common';
import { ArrayContains, DataSource, IsNull, Not } from 'typeorm';
import { UNFINISHED } from '../../platform/database/work-item.js';
import { withScratchFile } from '../../platform/storage/scratch-file.js';
import type { ReadOptions } from '../../streets/import-options.js';
import type { StoredFile } from '../http/api-request.js';
import type { Page, PageQuery } from '../http/common.schemas.js';
import { refuseIfUsed } from '../http/problem.js';
import type { UploadForm } from '../http/upload-form.js';
import { Job } from '../jobs/job.entity.js';
import { StoredRequiredSet } from '../required-sets/required-set.entity.js';
import { Schedule } from '../schedules/schedule.entity.js';
import { mapPage, Table } from '../storage/table.js';
import type { Download } from '../threads/downloads.js';
import { RequestThreads } from '../threads/request-threads.js';
import { StoredLayer } from './layer.entity.js';
import type { LayerView } from './layers.schemas.js';

@Injectable()
export class LayersService {
  private readonly layers: Table<StoredLayer>;

  constructor(
    private readonly database: DataSource,
    private readonly threads: RequestThreads,
  ) {
    this.layers = new Table(database.manager, StoredLayer, 'layer');
  }

  async create(id: string, file: StoredFile, form: UploadForm<ReadOptions>): Promise<LayerView> {
    await this.layers.createOnce(id, async () => {
      const imported = await withScratchFile((scratchPath) =>
        this.threads.run('importLayer', {
          fileId: file.blobId,
          scratchPath,
          options: form.options,
        }),
      );
      // A repeat of the request makes a layer again that was deleted since.
      await this.database.manager.delete(StoredLayer, { id, deletedAt: Not(IsNull()) });
      await this.layers.insert({ id, name: form.name ?? file.name, ...imported });
    });
    return this.get(id);
  }

  async list(query: PageQuery): Promise<Page<LayerView>> {
    return mapPage(await this.layers.page(query), layerView);
  }

  async get(id: string): Promise<LayerView> {
    return layerView(await this.layers.get(id));
  }

  async download(id: string): Promise<Download> {
    const { featuresId, name } = await this.layers.get(id);
    return { task: 'renderFeatures', input: { featuresId, title: name } };
  }

  /** Finished jobs go on using it, for re-plans and scores. */
  async delete(id: string): Promise<void> {
    const { manager } = this.database;
    const select = { name: true };
    const where = { layerIds: ArrayContains([id]) };
    refuseIfUsed('layer', 'required set', await manager.find(StoredRequiredSet, { select, where }));
    refuseIfUsed('layer', 'schedule', await manager.find(Schedule, { select, where }));
    const jobs = await manager.find(Job, { select, where: { ...where, status: UNFINISHED } });
    refuseIfUsed('layer', 'unfinished job', jobs);
    await this.layers.get(id);
    await manager.softDelete(StoredLayer, id);
  }
}

function layerView({ id, name, contents, createdAt }: StoredLayer): LayerView {
  return { id, name, ...contents, createdAt: createdAt.toISOString() };
}
