import { Inject, Injectable } from '@nestjs/common';
import { Database } from '../../api/storage/database.js';
import type { WebhookDelivery } from '../../api/storage/tables/webhook-delivery.js';
import { assertAllowedHost } from '../../api/webhooks/allowed-hosts.js';
import { signatureHeaders } from '../../api/webhooks/signature.js';
import { CONFIG, type Config } from '../../platform/config.js';
import { VERSION } from '../../platform/version.js';
import { PassingFault, type Attempt, type Processor } from '../processor.js';

const ANSWER_WITHIN_MS = 10_000;
const RETRY_DELAYS_S = [1, 10, 60, 300, 1800, 7200, 21_600];

@Injectable()
export class WebhooksProcessor implements Processor<WebhookDelivery> {
  readonly queue = 'webhooks';
  readonly concurrency = 4;
  readonly retryPolicy = {
    maxFailures: RETRY_DELAYS_S.length + 1,
    delayS: (failures: number): number => RETRY_DELAYS_S[failures - 1],
  };

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly database: Database,
  ) {}

  async process({ item, succeed }: Attempt<WebhookDelivery>): Promise<void> {
    const { url, secret } = await this.database.webhooks.get(item.webhookId);
    // The operator may have withdrawn the host since the webhook was made.
    assertAllowedHost(url, this.config.CURBLINE_WEBHOOK_HOSTS);
    const body = JSON.stringify(item.payload);
    const status = await post(url, body, signatureHeaders(secret, item.id, body));
    if (status < 200 || status >= 300) {
      throw new PassingFault('webhook_refused', `The receiver answered with status ${status}.`);
    }
    await succeed({});
  }
}

async function post(url: string, body: string, headers: Record<string, string>): Promise<number> {
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'user-agent': `Curbline/${VERSION}`,
        ...headers,
      },
      body,
      // A redirect could lead to a host that is not allowed.
      redirect: 'manual',
      signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
    });
    await response.body?.cancel();
    return response.status;
  } catch (error) {
    const { name, cause } = error as Error & { cause?: { code?: string } };
    throw new PassingFault(
      'webhook_unreachable',
      `The receiver did not answer (${cause?.code ?? name}).`,
    );
  }
}
