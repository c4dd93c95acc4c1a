import { Column, Entity } from 'typeorm';
import { WorkItem } from '../../../platform/database/work-item.js';

@Entity('webhook_delivery')
export class WebhookDelivery extends WorkItem {
  @Column('uuid') webhookId!: string;
  @Column('uuid') jobId!: string;
  @Column('json') payload!: object;
}
