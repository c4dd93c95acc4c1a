import { createHmac } from 'node:crypto';
import { deliverySchema } from '../../../src/api/schemas/webhooks.js';
import type { Service } from '../../support/service.js';
import { until } from '../../support/until.js';
import { expectDescribedBy, expectProblem } from '../expectations.js';
import { corner, smallTown } from '../towns.js';
import type { WebhookReceiver } from '../webhook-receiver.js';

export function webhooksSuite(service: Service, receiver: WebhookReceiver) {
  let requiredSetId: string;
  let webhook: { id: string; secret: string };

  const delivered = async (jobId: string) => {
    const delivery = await until('the delivery', async () => {
      const { items } = await service.api.get(`/v1/webhooks/${webhook.id}/deliveries`);
      return items.find((item: any) => item.jobId === jobId && item.status === 'succeeded');
    });
    return { delivery, requests: receiver.received.filter(({ body }) => body.includes(jobId)) };
  };

  beforeAll(async () => {
    ({ requiredSetId } = await smallTown(service.api));
  });
  beforeEach(async () => {
    webhook = await service.api.post('/v1/webhooks', { url: `http://${receiver.host}/hook` });
  });
  afterEach(() => service.api.call('DELETE', `/v1/webhooks/${webhook.id}`));

  it('reports a finished job once, signed', async () => {
    const job = await service.api.runJob({ requiredSetId });
    const { delivery, requests } = await delivered(job.id);
    expect(requests).toHaveLength(1);
    expectDescribedBy(deliverySchema, delivery);

    const [{ body, headers }] = requests;
    expect(JSON.parse(body)).toMatchObject({
      type: 'job.succeeded',
      data: { id: job.id, summary: { cost: job.summary.cost } },
    });
    const signature = createHmac(
      'sha256',
      Buffer.from(webhook.secret.replace('whsec_', ''), 'base64'),
    )
      .update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`)
      .digest('base64');
    expect(headers['webhook-signature']).toBe(`v1,${signature}`);
    expect(await service.api.get(`/v1/webhooks/${webhook.id}`)).not.toHaveProperty('secret');
  });

  it('reports a failed job, and retries under the same id rather than follow a redirect', async () => {
    receiver.statuses.push(307);
    const { id } = await service.api.post('/v1/jobs', { requiredSetId, depot: corner(999, 999) });
    const { delivery, requests } = await delivered(id);
    expect(requests.map(({ path, headers }) => [path, headers['webhook-id']])).toEqual(
      Array(2).fill(['/hook', delivery.id]),
    );
    expect(JSON.parse(requests[1].body)).toMatchObject({
      type: 'job.failed',
      data: { error: { code: expect.any(String) } },
    });
  });

  it('goes only to a host that the operator allows', async () => {
    // The same receiver, under a name that is not on the list.
    const url = `http://localhost:${receiver.port}/unlisted`;
    await expectProblem(
      service.api.send('POST', '/v1/webhooks', { url }),
      422,
      'webhook_host_not_allowed',
    );

    await service.sql('UPDATE webhook SET url = $1', [url]);
    await service.api.runJob({ requiredSetId });
    await until('the refusal', async () => {
      const { items } = await service.api.get(`/v1/webhooks/${webhook.id}/deliveries`);
      return items[0].error?.code === 'webhook_host_not_allowed';
    });
    expect(receiver.received.map(({ path }) => path)).not.toContain('/unlisted');
  });
}
