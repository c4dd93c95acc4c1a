import { randomUUID } from 'node:crypto';
import { uploadForm } from '../../support/api-client.js';
import type { Service } from '../../support/service.js';
import { expectProblem } from '../expectations.js';
import { grid, smallTown } from '../towns.js';

const idempotent = () => ({ 'idempotency-key': randomUUID() });

export function requestsSuite(service: Service) {
  let job: { requiredSetId: string; timeLimitS: number };

  beforeEach(async () => {
    job = { requiredSetId: (await smallTown(service.api)).requiredSetId, timeLimitS: 1 };
  });

  it('makes one job of many requests with one Idempotency-Key', async () => {
    const { api } = service;
    const headers = idempotent();
    const answers = await Promise.all(
      Array.from({ length: 6 }, () => api.post('/v1/jobs', job, headers)),
    );
    answers.push(await api.post('/v1/jobs', job, headers));
    const { items } = await api.get(`/v1/jobs?requiredSetId=${job.requiredSetId}`);
    expect([...new Set(answers.map(({ id }) => id))]).toEqual(items.map(({ id }: any) => id));
    expect(items).toHaveLength(1);
    await expectProblem(
      api.send('POST', '/v1/jobs', { ...job, seed: 2 }, headers),
      422,
      'idempotency_key_reused',
    );
  });

  it('makes one version of a repeated upload, and tells files apart', async () => {
    const { api } = service;
    const [first, second] = [idempotent(), idempotent()];
    const { id } = await api.post('/v1/networks', uploadForm(grid(2)), first);
    expect((await api.post('/v1/networks', uploadForm(grid(2)), first)).id).toBe(id);
    await expectProblem(
      api.send('POST', '/v1/networks', uploadForm(grid(3)), first),
      422,
      'idempotency_key_reused',
    );

    const replace = () => api.call('PUT', `/v1/networks/${id}/file`, uploadForm(grid(3)), second);
    await Promise.all([replace(), replace()]);
    expect(await api.settled(`/v1/networks/${id}`)).toMatchObject({ version: 2, latestVersion: 2 });
  });

  it('lets a refused request be corrected under the same Idempotency-Key', async () => {
    const headers = idempotent();
    expect(
      (await service.api.send('POST', '/v1/jobs', { ...job, timeLimitS: -1 }, headers)).status,
    ).toBe(400);
    expect((await service.api.send('POST', '/v1/jobs', job, headers)).status).toBe(202);
  });

  it('refuses unknown keys wherever they are', async () => {
    const { api } = service;
    const refusals = [
      api.send('POST', '/v1/jobs', { ...job, stray: 1 }),
      api.send('POST', '/v1/jobs', { ...job, turns: { stray: 1 } }),
      api.send('POST', '/v1/jobs?stray=1', job),
      api.send('GET', '/v1/jobs?stray=1'),
      api.send('POST', `/v1/jobs/${randomUUID()}/cancel`, { stray: 1 }),
    ];
    for (const refusal of refusals) await expectProblem(refusal, 400, 'invalid_input', /stray/);
  });

  it('answers malformed requests with problem documents', async () => {
    const { api } = service;
    await expectProblem(api.send('POST', '/v1/jobs', '{"a":'), 400, 'invalid_json');
    await expectProblem(api.send('POST', '/v1/jobs'), 400, 'invalid_input', /requiredSetId/);
    await expectProblem(api.send('POST', '/v1/jobs', 'null'), 400, 'invalid_input');
    await expectProblem(
      api.send('POST', '/v1/jobs', '['.repeat(1e5) + ']'.repeat(1e5)),
      400,
      'invalid_input',
      /nests/,
    );
    await expectProblem(
      api.send('POST', '/v1/jobs', { requiredSetId: randomUUID() }),
      404,
      'not_found',
      /required set/,
    );
    await expectProblem(api.send('GET', '/v1/jobs/latest'), 404, 'not_found');
    await expectProblem(api.send('GET', '/v1/jobs/%ff'), 400, 'bad_request');
    await expectProblem(api.send('GET', '/v1/jobs?cursor=x'), 400, 'invalid_input');
    await expectProblem(api.send('GET', '/v1/nothing'), 404, 'unknown_route');
  });
}
