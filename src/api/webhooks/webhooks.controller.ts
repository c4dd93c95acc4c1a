import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { Id, NewId } from '../http/api-request.js';
import { Route } from '../http/route.js';
import { pageQuerySchema, pageSchema, type Page, type PageQuery } from '../schemas/common.js';
import {
  createdWebhookSchema,
  deliverySchema,
  newWebhookSchema,
  webhookSchema,
  type CreatedWebhook,
  type DeliveryView,
  type NewWebhook,
  type WebhookView,
} from '../schemas/webhooks.js';
import { WebhooksService } from './webhooks.service.js';

@Controller('v1/webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: WebhooksService) {}

  @Post()
  @Route({
    summary: 'Be told of each job that succeeds or fails',
    role: 'admin',
    creates: true,
    status: 201,
    response: createdWebhookSchema,
  })
  create(
    @NewId() id: string,
    @Body({ schema: newWebhookSchema }) body: NewWebhook,
  ): Promise<CreatedWebhook> {
    return this.webhooks.create(id, body);
  }

  @Get()
  @Route({ summary: 'List webhooks', role: 'admin', response: pageSchema(webhookSchema) })
  list(@Query({ schema: pageQuerySchema }) query: PageQuery): Promise<Page<WebhookView>> {
    return this.webhooks.list(query);
  }

  @Get(':id')
  @Route({ summary: 'Read a webhook', role: 'admin', response: webhookSchema })
  get(@Id() id: string): Promise<WebhookView> {
    return this.webhooks.get(id);
  }

  @Get(':id/deliveries')
  @Route({ summary: 'List its deliveries', role: 'admin', response: pageSchema(deliverySchema) })
  listDeliveries(
    @Id() id: string,
    @Query({ schema: pageQuerySchema }) query: PageQuery,
  ): Promise<Page<DeliveryView>> {
    return this.webhooks.listDeliveries(id, query);
  }

  @Delete(':id')
  @Route({ summary: 'Delete a webhook', role: 'admin' })
  delete(@Id() id: string): Promise<void> {
    return this.webhooks.delete(id);
  }
}
