import { Inject, Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { CONFIG, type Config } from '../../platform/config.js';
import type { Page, PageQuery } from '../http/common.schemas.js';
import { mapPage, Table } from '../storage/table.js';
import { workView } from '../storage/work-items.js';
import { assertAllowedHost } from './allowed-hosts.js';
import { generateSecret } from './signature.js';
import { WebhookDelivery } from './webhook-delivery.entity.js';
import { Webhook } from './webhook.entity.js';
import type { CreatedWebhook, DeliveryView, NewWebhook, WebhookView } from './webhooks.schemas.js';

@Injectable()
export class WebhooksService {
  private readonly webhooks: Table<Webhook>;
  private readonly deliveries: Table<WebhookDelivery>;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    database: DataSource,
  ) {
    this.webhooks = new Table(database.manager, Webhook, 'webhook');
    this.deliveries = new Table(database.manager, WebhookDelivery, 'delivery');
  }

  async create(id: string, { url }: NewWebhook): Promise<CreatedWebhook> {
    assertAllowedHost(url, this.config.CURBLINE_WEBHOOK_HOSTS);
    await this.webhooks.createOnce(id, () =>
      this.webhooks.insert({ id, url, secret: generateSecret() }),
    );
    const webhook = await this.webhooks.get(id);
    return { ...webhookView(webhook), secret: webhook.secret };
  }

  async list(query: PageQuery): Promise<Page<WebhookView>> {
    return mapPage(await this.webhooks.page(query), webhookView);
  }

  async get(id: string): Promise<WebhookView> {
    return webhookView(await this.webhooks.get(id));
  }

  async listDeliveries(webhookId: string, query: PageQuery): Promise<Page<DeliveryView>> {
    await this.webhooks.get(webhookId);
    const page = await this.deliveries.page({ ...query, webhookId });
    return mapPage(page, (delivery) => ({ ...workView(delivery), jobId: delivery.jobId }));
  }

  delete(id: string): Promise<void> {
    return this.webhooks.delete(id);
  }
}

function webhookView({ id, url, createdAt }: Webhook): WebhookView {
  return { id, url, createdAt: createdAt.toISOString() };
}
