import {
  networkSchema,
  networkVersionSchema,
  segmentSchema,
} from '../../../src/api/schemas/networks.js';
import { uploadForm } from '../../support/api-client.js';
import type { Service } from '../../support/service.js';
import { expectDescribedBy, expectProblem } from '../expectations.js';
import { corner, grid, smallTown } from '../towns.js';

const BROKEN = { name: 'broken.geojson', content: '{"type": "FeatureCollection", "features": [{' };

export function networksSuite(service: Service) {
  it('imports an upload in the background and reports on it', async () => {
    const { api } = service;
    const accepted = await api.send(
      'POST',
      '/v1/networks',
      uploadForm(grid(3), { name: 'Köln "Süd"' }),
    );
    expect(accepted.status).toBe(202);

    const network = await api.settled(`/v1/networks/${accepted.body.id}`);
    expect(network).toMatchObject({ name: 'Köln "Süd"', status: 'ready', version: 1, error: null });
    expect(network.report).toMatchObject({ features: 12, segments: 12, reachableShare: 1 });
    expectDescribedBy(networkSchema, network);
  });

  it('serves segments whole, by bounding box and one by one', async () => {
    const { api } = service;
    const path = `/v1/networks/${(await api.importNetwork(grid(3))).id}/segments`;
    expect((await api.get(path)).features).toHaveLength(12);

    const bbox = [...corner(-0.1, -0.1), ...corner(0.1, 0.1)];
    const { features } = await api.get(`${path}?bbox=${bbox}&attributes=true`);
    expect(features.map((f: any) => f.properties.attributes.id).sort()).toEqual(['h0-0', 'v0-0']);
    expect((await api.get(`${path}?bbox=0,0,0,0`)).features).toEqual([]);

    const segment = await api.get(`${path}/${features[0].id}`);
    expect(segment.coordinates).toEqual(features[0].geometry.coordinates);
    expectDescribedBy(segmentSchema, segment);
    await expectProblem(api.send('GET', `${path}/12`), 404, 'not_found');
    await expectProblem(
      api.send('GET', `${path}?bbox=3,0,1,1`),
      400,
      'invalid_input',
      /west,south/,
    );
  });

  it('offers islands as a layer', async () => {
    const file = grid(3);
    const geometry = { type: 'LineString', coordinates: [corner(9, 9), corner(9, 10)] };
    file.content.features.push({ type: 'Feature', properties: { id: 'far' }, geometry });
    const { id } = await service.api.importNetwork(file);
    const { features } = await service.api.get(`/v1/networks/${id}/issues`);
    expect(features.map((feature: any) => feature.properties.kind)).toEqual(['island']);
  });

  it('keeps text that PostgreSQL or a line reader could trip on', async () => {
    const { api } = service;
    const name = 'Two\nlines\u2028 \\ "quote" {a,b}';
    const { id } = await api.importNetwork(grid(2, () => ({ name, note: name })));
    expect((await api.get(`/v1/networks/${id}/segments/0`)).attributes.note).toBe(name);
    const set = await api.post('/v1/required-sets', {
      networkId: id,
      rules: [{ where: { note: [name, 'Nul\0'] } }],
    });
    expect((await api.runJob({ requiredSetId: set.id })).summary.unserved).toEqual([]);
  });

  it('asks for a lone .shp to be zipped with its sidecars', async () => {
    const { api } = service;
    const header = Buffer.alloc(100);
    header.writeInt32BE(9994, 0);
    header.writeInt32LE(1000, 28);
    const { id } = await api.post('/v1/networks', uploadForm({ name: 'a.shp', content: header }));
    expect((await api.settled(`/v1/networks/${id}`)).error).toMatchObject({
      code: 'unsupported_format',
      message: expect.stringContaining('zip it together with its .shx, .dbf and .prj'),
    });
  });

  it('states why a file cannot be imported', async () => {
    const { api } = service;
    for (const file of [BROKEN, { name: 'empty.geojson', content: '' }]) {
      const { id } = await api.post('/v1/networks', uploadForm(file));
      const network = await api.settled(`/v1/networks/${id}`);
      expect(network).toMatchObject({ status: 'failed', version: null, report: null });
      expect(network.error.code).not.toBe('crashed');
      const refusal = await api.send('POST', '/v1/required-sets', { networkId: id });
      expect(refusal.body).toMatchObject({
        code: 'network_not_ready',
        detail: expect.stringContaining(network.error.message),
      });
    }
  });

  it('moves required sets to a new version, shows the change, and leaves earlier jobs alone', async () => {
    const { api } = service;
    const { networkId, requiredSetId } = await smallTown(api);
    const before = await api.runJob({ requiredSetId });
    const toursBefore = await api.get(`/v1/jobs/${before.id}/tours`);

    expect(
      (await api.send('PUT', `/v1/networks/${networkId}/file`, uploadForm(grid(4)))).status,
    ).toBe(202);
    expect(await api.settled(`/v1/networks/${networkId}`)).toMatchObject({
      status: 'ready',
      version: 2,
    });
    const set = await api.get(`/v1/required-sets/${requiredSetId}`);
    expect(set).toMatchObject({
      networkVersion: 2,
      segments: 24,
      change: { fromNetworkVersion: 1, segments: 12 },
    });
    expect(set.change.lengthM).toBeCloseTo(set.lengthM / 2, 0);

    expect((await api.runJob({ requiredSetId })).networkVersion).toBe(2);
    expect(await api.get(`/v1/jobs/${before.id}/tours`)).toEqual(toursBefore);
    expect((await api.get(`/v1/networks/${networkId}/segments?version=1`)).features).toHaveLength(
      12,
    );
  });

  it('keeps the previous version in use after a failed import', async () => {
    const { api } = service;
    const { networkId, requiredSetId } = await smallTown(api);
    await api.call('PUT', `/v1/networks/${networkId}/file`, uploadForm(BROKEN));
    const network = await api.settled(`/v1/networks/${networkId}`);
    expect(network).toMatchObject({
      status: 'failed',
      version: 1,
      latestVersion: 2,
      report: { segments: 12 },
    });
    expect((await api.runJob({ requiredSetId })).networkVersion).toBe(1);

    const { items } = await api.get(`/v1/networks/${networkId}/versions`);
    expect(items.map(({ status }: any) => status)).toEqual(['failed', 'ready']);
    expectDescribedBy(networkVersionSchema.array(), items);
  });

  it('imports the stored file again with other options, which later uploads keep', async () => {
    const { api } = service;
    const path = `/v1/networks/${(await api.importNetwork(grid(2))).id}`;
    await api.post(`${path}/reimport`, { options: { fields: { name: 'zone' } } });
    expect((await api.settled(path)).report.fields.name).toBe('zone');
    await api.call('PUT', `${path}/file`, uploadForm(grid(3)));
    expect(await api.settled(path)).toMatchObject({
      version: 3,
      report: { segments: 12, fields: { name: 'zone' } },
    });
    expect((await api.call('PATCH', path, { name: 'Renamed' })).name).toBe('Renamed');
  });

  it('refuses a malformed upload at once', async () => {
    const upload = (body: unknown) => service.api.send('POST', '/v1/networks', body);
    await expectProblem(upload({ name: 'x' }), 400, 'invalid_input', /multipart/);
    await expectProblem(upload(new FormData()), 400, 'invalid_input', /no file/);
    await expectProblem(
      upload(uploadForm(grid(2), { options: '{' })),
      400,
      'invalid_input',
      /JSON/,
    );
    await expectProblem(
      upload(uploadForm(grid(2), { options: { snap: 1 } })),
      400,
      'invalid_input',
      /snap/,
    );
    await expectProblem(upload(uploadForm(grid(2), { nmae: 'x' })), 400, 'invalid_input', /nmae/);
  });

  it('deletes a network only once nothing uses it, and its finished jobs keep their tours', async () => {
    const { api } = service;
    const { networkId, requiredSetId } = await smallTown(api);
    const job = await api.runJob({ requiredSetId });
    await expectProblem(
      api.send('DELETE', `/v1/networks/${networkId}`),
      409,
      'in_use',
      /All streets/,
    );

    await api.call('DELETE', `/v1/required-sets/${requiredSetId}`);
    expect((await api.send('DELETE', `/v1/networks/${networkId}`)).status).toBe(204);
    await expectProblem(api.send('GET', `/v1/networks/${networkId}`), 404, 'not_found');
    expect((await api.get(`/v1/jobs/${job.id}/tours`)).summary).toEqual(job.summary);
  });
}
