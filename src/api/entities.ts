import { Extension } from './extensions/extension.entity.js';
import { Job } from './jobs/job.entity.js';
import { ApiKey } from './keys/api-key.entity.js';
import { StoredLayer } from './layers/layer.entity.js';
import { StoredCorrection } from './networks/correction.entity.js';
import { NetworkVersion } from './networks/network-version.entity.js';
import { Network } from './networks/network.entity.js';
import { StoredRequiredSet } from './required-sets/required-set.entity.js';
import { Schedule } from './schedules/schedule.entity.js';
import { WebhookDelivery } from './webhooks/webhook-delivery.entity.js';
import { Webhook } from './webhooks/webhook.entity.js';

export const ENTITIES = [
  ApiKey,
  Extension,
  Job,
  Network,
  NetworkVersion,
  Schedule,
  StoredCorrection,
  StoredLayer,
  StoredRequiredSet,
  Webhook,
  WebhookDelivery,
];

/** The rows that each queue delivers. */
export const WORK_ENTITIES = {
  imports: NetworkVersion,
  jobs: Job,
  extensions: Extension,
  webhooks: WebhookDelivery,
};
