import { Injectable } from '@nestjs/common';
import { withScratchFile } from '../../platform/storage/scratch-file.js';
import type { ReadOptions } from '../../streets/import-options.js';
import type { StoredFile } from '../http/api-request.js';
import type { UploadForm } from '../http/upload-form.js';
import { refuseIfUsed } from '../problem.js';
import type { Page, PageQuery } from '../schemas/common.js';
import type { LayerView } from '../schemas/layers.js';
import { Database } from '../storage/database.js';
import { mapPage } from '../storage/table.js';
import { StoredLayer } from '../storage/tables/layer.js';
import type { Download } from '../threads/downloads.js';
import { RequestThreads } from '../threads/request-threads.js';

@Injectable()
export class LayersService {
  constructor(
    private readonly database: Database,
    private readonly threads: RequestThreads,
  ) {}

  async create(id: string, file: StoredFile, form: UploadForm<ReadOptions>): Promise<LayerView> {
    await this.database.layers.createOnce(id, async () => {
      const imported = await withScratchFile((scratchPath) =>
        this.threads.run('importLayer', {
          fileId: file.blobId,
          scratchPath,
          options: form.options,
        }),
      );
      await this.database.layers.insert({ id, name: form.name ?? file.name, ...imported });
    });
    return this.get(id);
  }

  async list(query: PageQuery): Promise<Page<LayerView>> {
    return mapPage(await this.database.layers.page(query), layerView);
  }

  async get(id: string): Promise<LayerView> {
    return layerView(await this.database.layers.get(id));
  }

  async download(id: string): Promise<Download> {
    const { featuresId, name } = await this.database.layers.get(id);
    return { renderer: 'renderFeatures', input: { featuresId, title: name } };
  }

  /** Finished jobs go on using it, for re-plans and scores. */
  async delete(id: string): Promise<void> {
    const { requiredSets, schedules, jobs, layers } = this.database;
    refuseIfUsed('layer', 'required set', await requiredSets.usingLayer(id));
    refuseIfUsed('layer', 'schedule', await schedules.usingLayer(id));
    refuseIfUsed('layer', 'unfinished job', await jobs.unfinishedUsingLayer(id));
    await layers.delete(id);
  }
}

function layerView({ id, name, contents, createdAt }: StoredLayer): LayerView {
  return { id, name, ...contents, createdAt: createdAt.toISOString() };
}
