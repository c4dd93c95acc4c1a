import { z } from 'zod';
import { idSchema, timeSchema, workShape } from './common.js';

export const newWebhookSchema = z.strictObject({
  url: z
    .url({ protocol: /^https?$/, normalize: true, error: 'expected an http or https address' })
    .max(2000)
    .describe('Its host must be listed in the setting CURBLINE_WEBHOOK_HOSTS.'),
});

export const webhookSchema = z
  .object({ id: idSchema, url: z.string(), createdAt: timeSchema })
  .meta({ id: 'Webhook' });

export const createdWebhookSchema = webhookSchema
  .extend({ secret: z.string().describe('Signs each delivery. No other route shows it.') })
  .meta({ id: 'CreatedWebhook' });

export const deliverySchema = z
  .object({ id: idSchema, jobId: idSchema, ...workShape })
  .meta({ id: 'WebhookDelivery' });

export type NewWebhook = z.output<typeof newWebhookSchema>;
export type WebhookView = z.infer<typeof webhookSchema>;
export type CreatedWebhook = z.infer<typeof createdWebhookSchema>;
export type DeliveryView = z.infer<typeof deliverySchema>;
