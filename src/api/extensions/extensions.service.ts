import { Inject, Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { CONFIG, type Config } from '../../platform/config.js';
import { Queues } from '../../platform/queue/queues.js';
import type { Page, PageQuery } from '../http/common.schemas.js';
import { mapPage, Table } from '../storage/table.js';
import { refuseIfQueueFull, WORK_COLUMNS, workView } from '../storage/work-items.js';
import { Extension } from './extension.entity.js';
import type { ExtensionListItem, ExtensionView, NewExtension } from './extensions.schemas.js';

@Injectable()
export class ExtensionsService {
  private readonly extensions: Table<Extension>;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly database: DataSource,
    private readonly queues: Queues,
  ) {
    this.extensions = new Table(database.manager, Extension, 'extension');
  }

  async create(id: string, { timeLimitS, ...request }: NewExtension): Promise<ExtensionView> {
    await this.extensions.createOnce(id, async () => {
      await refuseIfQueueFull(this.database.manager, Extension, this.config.CURBLINE_MAX_QUEUED);
      await this.extensions.insert({ id, request, timeLimitS });
      this.queues.notify('extensions', id);
    });
    return this.get(id);
  }

  async list(query: PageQuery): Promise<Page<ExtensionListItem>> {
    return mapPage(await this.extensions.page(query, WORK_COLUMNS), workView);
  }

  async get(id: string): Promise<ExtensionView> {
    const extension = await this.extensions.get(id);
    return { ...workView(extension), result: extension.result };
  }

  delete(id: string): Promise<void> {
    return this.extensions.delete(id);
  }
}
