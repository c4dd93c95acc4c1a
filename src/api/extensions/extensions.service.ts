import { Inject, Injectable } from '@nestjs/common';
import { CONFIG, type Config } from '../../platform/config.js';
import { Queues } from '../../platform/queue/queues.js';
import type { Page, PageQuery } from '../schemas/common.js';
import type { ExtensionListItem, ExtensionView, NewExtension } from '../schemas/extensions.js';
import { Database } from '../storage/database.js';
import { mapPage } from '../storage/table.js';
import { WORK_COLUMNS, workView } from '../storage/work-table.js';

@Injectable()
export class ExtensionsService {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly database: Database,
    private readonly queues: Queues,
  ) {}

  async create(id: string, { timeLimitS, ...request }: NewExtension): Promise<ExtensionView> {
    await this.database.extensions.createOnce(id, async () => {
      await this.database.extensions.refuseIfQueueFull(this.config.CURBLINE_MAX_QUEUED);
      await this.database.extensions.insert({ id, request, timeLimitS });
      this.queues.notify('extensions', id);
    });
    return this.get(id);
  }

  async list(query: PageQuery): Promise<Page<ExtensionListItem>> {
    return mapPage(await this.database.extensions.page(query, WORK_COLUMNS), workView);
  }

  async get(id: string): Promise<ExtensionView> {
    const extension = await this.database.extensions.get(id);
    return { ...workView(extension), result: extension.result };
  }

  delete(id: string): Promise<void> {
    return this.database.extensions.delete(id);
  }
}
