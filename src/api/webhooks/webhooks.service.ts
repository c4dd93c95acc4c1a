import { Inject, Injectable } from '@nestjs/common';
import { CONFIG, type Config } from '../../platform/config.js';
import type { Page, PageQuery } from '../schemas/common.js';
import type { CreatedWebhook, DeliveryView, NewWebhook, WebhookView } from '../schemas/webhooks.js';
import { Database } from '../storage/database.js';
import { mapPage } from '../storage/table.js';
import { Webhook } from '../storage/tables/webhook.js';
import { workView } from '../storage/work-table.js';
import { assertAllowedHost } from './allowed-hosts.js';
import { generateSecret } from './signature.js';

@Injectable()
export class WebhooksService {
  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly database: Database,
  ) {}

  async create(id: string, { url }: NewWebhook): Promise<CreatedWebhook> {
    assertAllowedHost(url, this.config.CURBLINE_WEBHOOK_HOSTS);
    await this.database.webhooks.createOnce(id, () =>
      this.database.webhooks.insert({ id, url, secret: generateSecret() }),
    );
    const webhook = await this.database.webhooks.get(id);
    return { ...webhookView(webhook), secret: webhook.secret };
  }

  async list(query: PageQuery): Promise<Page<WebhookView>> {
    return mapPage(await this.database.webhooks.page(query), webhookView);
  }

  async get(id: string): Promise<WebhookView> {
    return webhookView(await this.database.webhooks.get(id));
  }

  async listDeliveries(webhookId: string, query: PageQuery): Promise<Page<DeliveryView>> {
    await this.database.webhooks.get(webhookId);
    const page = await this.database.deliveries.page({ ...query, webhookId });
    return mapPage(page, (delivery) => ({ ...workView(delivery), jobId: delivery.jobId }));
  }

  delete(id: string): Promise<void> {
    return this.database.webhooks.delete(id);
  }
}

function webhookView({ id, url, createdAt }: Webhook): WebhookView {
  return { id, url, createdAt: createdAt.toISOString() };
}
