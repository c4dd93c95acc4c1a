import { extensionSchema } from '../../../src/api/schemas/extensions.js';
import { jobListItemSchema, jobSchema } from '../../../src/api/schemas/jobs.js';
import { osrmSchema } from '../../../src/api/schemas/osrm.js';
import { scoreSchema } from '../../../src/api/schemas/summary.js';
import { directionsSchema, toursSchema } from '../../../src/api/schemas/tours.js';
import { TOURS } from '../../../src/api/http/route.js';
import { EXPORT_FORMATS } from '../../../src/exports/export-options.js';
import type { Sql } from '../../../src/platform/database/sql.js';
import { keepHouse } from '../../../src/api/storage/housekeeping.js';
import { SAMPLE_TOWN, uploadForm } from '../../support/api-client.js';
import type { Service } from '../../support/service.js';
import { expectClosedTour, expectDescribedBy, expectProblem } from '../expectations.js';
import { corner, endlessJob, smallTown, startRunning } from '../towns.js';

export function jobsSuite(service: Service) {
  let requiredSetId: string;
  let job: any;
  let tours: string;
  let withRefills: any;

  beforeAll(async () => {
    ({ requiredSetId } = await smallTown(service.api));
    job = await service.api.runJob({
      requiredSetId,
      depot: corner(0, 0),
      objective: 'distance',
      timeLimitS: 60,
    });
    tours = `/v1/jobs/${job.id}/tours`;

    const { id: networkId } = await service.api.importNetwork(SAMPLE_TOWN);
    const rules = [{}, { where: { district: 'West' }, service: 'both-sides', priority: 1 }];
    withRefills = await service.api.runJob({
      requiredSetId: (await service.api.post('/v1/required-sets', { networkId, rules })).id,
      fleet: [{ count: 2, capacity: 9, usePerKm: 1 }],
      refills: [[-93.621639, 46.406493]],
      maxIterations: 10,
    });
    expect(withRefills.summary.tours[0].refills).toBeGreaterThan(0);
  });

  it('plans a closed tour from the depot, with a proof', async () => {
    const collection = await service.api.get(tours);
    expect(expectClosedTour(collection)).toHaveLength(12);
    // The four odd junctions are joined in pairs by two blocks each.
    expect(collection.features).toHaveLength(16);
    expect(collection.features[0].geometry.coordinates[0]).toEqual(corner(0, 0));
    expect(collection.summary).toEqual(job.summary);
    expect(job).toMatchObject({
      attempts: 1,
      summary: { optimal: true },
      progress: { cost: job.summary.cost },
    });
    expectDescribedBy(jobSchema, job);
  });

  it('sends each format as a named, compressed file', async () => {
    for (const format of EXPORT_FORMATS) {
      const { status, headers } = await service.api.send('GET', `${tours}?format=${format}`);
      expect([format, status]).toEqual([format, 200]);
      expect(TOURS).toContain(headers.get('content-type')!.split(';')[0]);
      expect(headers.get('content-disposition')).toMatch(
        /^attachment; filename="all-streets[\w.-]+"$/,
      );
      expect(headers.get('content-encoding')).toBe('gzip');
    }
    await expectProblem(service.api.send('GET', `${tours}?tour=2`), 404, 'tour_not_found');
    await expectProblem(
      service.api.send('GET', `${tours}?format=pdf`),
      400,
      'invalid_input',
      /gpx/,
    );
  });

  it.each([
    ['format=geojson', toursSchema],
    ['detail=tour', toursSchema],
    ['detail=tour&legs=true', toursSchema],
    ['format=directions', directionsSchema],
    ['format=osrm', osrmSchema],
  ])('answers %s as OpenAPI says', async (query, schema) => {
    const { api } = service;
    const { body, headers } = await api.send('GET', `/v1/jobs/${withRefills.id}/tours?${query}`);
    expectDescribedBy(schema, body);
    const { paths, components } = await api.get('/openapi.json');
    const [id, type] = [schema.meta()!.id!, headers.get('content-type')!.split(';')[0]];
    for (const path of ['/v1/jobs/{id}/tours', '/v1/schedules/{id}/latest/tours']) {
      expect(JSON.stringify(paths[path].get.responses[200].content[type])).toContain(`/${id}"`);
    }
    expect(components.schemas[id].required).toEqual(Object.keys(schema.shape));
  });

  it('sends plain bytes to a client that takes no gzip', async () => {
    const path = `${tours}?format=gpx`;
    const plain = await service.api.send('GET', path, undefined, { 'accept-encoding': 'identity' });
    expect(plain.headers.get('content-encoding')).toBeNull();
    expect(plain.body).toBe(await service.api.get(path));
  });

  it('honours If-None-Match for the same content only', async () => {
    const { headers } = await service.api.send('GET', tours);
    const ask = (path: string) =>
      service.api.send('GET', path, undefined, { 'if-none-match': headers.get('etag')! });
    expect((await ask(tours)).status).toBe(304);
    expect((await ask(`${tours}?detail=tour`)).status).toBe(200);
  });

  it('is answered as failed, and says why, for a depot with its coordinates swapped', async () => {
    const { status, body: failed } = await service.api.send('POST', '/v1/jobs', {
      requiredSetId,
      depot: corner(1, 1).reverse(),
    });
    const { id } = failed;
    expect(status).toBe(202);
    expect(await service.api.get(`/v1/jobs/${id}`)).toEqual(failed);
    expect(failed).toMatchObject({
      status: 'failed',
      attempts: 1,
      error: { message: expect.stringMatching(/swap/i) },
    });
    await expectProblem(service.api.send('GET', `/v1/jobs/${id}/tours`), 409, 'no_tours', /swap/i);
  });

  it('cancels a waiting and a running job, which frees the worker', async () => {
    const { api } = service;
    const endless = await endlessJob(api);
    const running = await startRunning(api, endless);
    const { id: waiting } = await api.post('/v1/jobs', endless);
    await expectProblem(api.send('DELETE', `/v1/jobs/${running}`), 409, 'in_use', /cancel/);
    await expectProblem(
      api.send('DELETE', `/v1/required-sets/${endless.requiredSetId}`),
      409,
      'in_use',
    );
    for (const id of [waiting, running])
      expect((await api.send('POST', `/v1/jobs/${id}/cancel`)).status).toBe(202);

    await api.runJob({ requiredSetId });
    expect(await api.get(`/v1/jobs/${running}`)).toMatchObject({
      status: 'cancelled',
      attempts: 1,
    });
    expect(await api.get(`/v1/jobs/${waiting}`)).toMatchObject({
      status: 'cancelled',
      attempts: 0,
    });
    await expectProblem(api.send('POST', `/v1/jobs/${job.id}/cancel`), 409, 'job_finished');
    expect((await api.send('DELETE', `/v1/jobs/${running}`)).status).toBe(204);
  });

  it.each([
    ['one truck', {}],
    ['a fleet', { fleet: [{ count: 3 }] }],
    ['a fleet with counted steps', { fleet: [{ count: 3 }], maxIterations: 1e9 }],
  ])('stops the search for %s, and keeps the best tours', async (_, options) => {
    const { api } = service;
    const path = `/v1/jobs/${await startRunning(api, { ...(await endlessJob(api)), ...options })}`;
    const { status, body: running } = await api.send('POST', `${path}/stop`);
    expect([status, running.stopRequested]).toEqual([202, true]);

    const stopped = await api.settled(path);
    expect(stopped).toMatchObject({ status: 'succeeded', attempts: 1, summary: { unserved: [] } });
    expect(stopped.summary.cost).toBeLessThanOrEqual(running.progress.cost);
    expect(stopped.summary.lowerBound).toBeLessThan(stopped.summary.cost);
    expectClosedTour(await api.get(`${path}/tours?tour=1`));
    expect((await api.send('POST', `${path}/stop`)).status).toBe(202);
    await expectProblem(api.send('POST', `/v1/jobs/${job.id}/stop`), 409, 'job_finished');
  });

  it('plans for several trucks', async () => {
    const fleet = [{ name: 'Plow', count: 2, capacity: 1, usePerKm: 1 }];
    const planned = await service.api.runJob({ requiredSetId, fleet });
    expectDescribedBy(jobSchema, planned);
    const second = await service.api.get(`/v1/jobs/${planned.id}/tours?tour=2`);
    expect(new Set(second.features.map((feature: any) => feature.properties.tour))).toEqual(
      new Set([2]),
    );
    expect(expectClosedTour(second).length).toBeLessThan(12);
  });

  it('re-plans what remains, and re-plans that again', async () => {
    const { api } = service;
    const served = (features: any[]) =>
      features.filter((f) => f.properties.action === 'service').map((f) => f.properties.sourceId);
    const done: string[] = [];
    let { id } = job;
    for (let round = 0; round < 2; round++) {
      done.push(...served((await api.get(`/v1/jobs/${id}/tours`)).features.slice(0, 3)));
      const replan = { trucks: [{ tour: 1, doneSteps: 3 }], timeLimitS: 1 };
      const next = await api.settled(
        `/v1/jobs/${(await api.post(`/v1/jobs/${id}/replan`, replan)).id}`,
      );
      expect(next).toMatchObject({ status: 'succeeded', previousJobId: id, replan });
      id = next.id;
    }
    const all = [...done, ...served((await api.get(`/v1/jobs/${id}/tours`)).features)];
    expect([all.length, new Set(all).size]).toEqual([12, 12]);
  });

  it('re-plans while long jobs fill the worker, also where the sweep must deliver it', async () => {
    const { api } = service;
    const endless = await endlessJob(api);
    const running = await startRunning(api, endless);
    const { id: waiting } = await api.post('/v1/jobs', endless);
    try {
      const { id } = await api.post(`/v1/jobs/${job.id}/replan`, { timeLimitS: 1 });
      expect((await api.settled(`/v1/jobs/${id}`)).status).toBe('succeeded');
      await service.sql(`UPDATE job SET status = 'queued' WHERE id = $1`, [id]);
      expect(await api.settled(`/v1/jobs/${id}`)).toMatchObject({
        status: 'succeeded',
        attempts: 2,
      });
      expect((await api.get(`/v1/jobs/${running}`)).status).toBe('running');
      expect((await api.get(`/v1/jobs/${waiting}`)).status).toBe('queued');
    } finally {
      for (const id of [waiting, running]) await api.post(`/v1/jobs/${id}/cancel`);
    }
  });

  it("scores today's route against the plan", async () => {
    const routes = [{ ids: ['h0-0', 'v1-0', 'h0-1', 'v0-0'] }];
    const score = await service.api.post(`/v1/jobs/${job.id}/score`, { routes });
    expect(score.summary.unserved).toHaveLength(8);
    expectDescribedBy(scoreSchema, score);
  });

  it('re-plans and scores a job whose layer was deleted, but lets nothing new name it', async () => {
    const { api } = service;
    const form = uploadForm({ name: 'closed.csv', content: 'id\nh1-1\n' });
    const { id: layer } = await api.post('/v1/layers', form);
    const closures = { ids: { layer } };
    const path = `/v1/jobs/${(await api.runJob({ requiredSetId, closures })).id}`;
    const routes = [{ ids: ['h0-0', 'v1-0', 'h0-1', 'v0-0'] }];
    const score = await api.post(`${path}/score`, { routes });

    expect((await api.send('DELETE', `/v1/layers/${layer}`)).status).toBe(204);
    for (const method of ['GET', 'DELETE'])
      await expectProblem(api.send(method, `/v1/layers/${layer}`), 404, 'not_found');
    expect(JSON.stringify(await api.get('/v1/layers'))).not.toContain(layer);
    await expectProblem(
      api.send('POST', '/v1/jobs', { requiredSetId, closures }),
      422,
      'unknown_layer',
    );
    await expectProblem(api.send('POST', `${path}/replan`, { closures }), 422, 'unknown_layer');

    const sql = { query: service.sql.bind(service) } as Sql;
    await service.sql(`UPDATE layer SET deleted_at = '2020-01-01' WHERE id = $1`, [layer]);
    await keepHouse(sql, 0);
    expect(await api.post(`${path}/score`, { routes })).toEqual(score);
    const replan = await api.settled(`/v1/jobs/${(await api.post(`${path}/replan`)).id}`);
    expect(replan.summary.unserved).toMatchObject([{ sourceId: 'h1-1' }]);

    for (const job of [path, `/v1/jobs/${replan.id}`]) await api.call('DELETE', job);
    await keepHouse(sql, 0);
    expect(await service.sql('SELECT FROM layer WHERE id = $1', [layer])).toEqual([]);
  });

  it('lists jobs newest first, filtered and in pages', async () => {
    const { api } = service;
    const path = `/v1/jobs?requiredSetId=${requiredSetId}&status=succeeded`;
    await api.runJob({ requiredSetId });
    const { items, nextCursor } = await api.get(path);
    expect([items.at(-1).id, nextCursor]).toEqual([job.id, null]);
    expectDescribedBy(jobListItemSchema.array(), items);

    const first = await api.get(`${path}&limit=1`);
    const rest = await api.get(`${path}&cursor=${first.nextCursor}`);
    expect([...first.items, ...rest.items]).toEqual(items);
  });

  it('solves an Eulerian extension on a worker', async () => {
    const { api } = service;
    const instance = {
      directed: true,
      multigraph: true,
      vertices: 3,
      arcs: [
        [0, 1],
        [1, 2],
      ],
    };
    const { id } = await api.post('/v1/extensions', instance);
    const extension = await api.settled(`/v1/extensions/${id}`);
    expect(extension.result).toMatchObject({ feasible: true, extension: [[2, 0]], weight: 1 });
    expectDescribedBy(extensionSchema, extension);
    await expectProblem(
      api.send('POST', '/v1/extensions', { ...instance, vertices: 2 }),
      400,
      'invalid_input',
      /no vertex 2/,
    );
  });
}
