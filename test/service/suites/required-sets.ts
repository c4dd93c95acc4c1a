import { layerSchema } from '../../../src/api/schemas/layers.js';
import { previewSchema, requiredSetSchema } from '../../../src/api/schemas/required-sets.js';
import { uploadForm } from '../../support/api-client.js';
import type { Service } from '../../support/service.js';
import { expectDescribedBy, expectProblem } from '../expectations.js';
import { corner, grid } from '../towns.js';

/** Three streets that leave the west edge, and the two along it. */
const WEST = [{ where: { zone: 'west' }, service: 'both-sides' }];

export function requiredSetsSuite(service: Service) {
  let networkId: string;
  const create = (rules: object[]) =>
    service.api.send('POST', '/v1/required-sets', { networkId, rules });

  beforeAll(async () => {
    networkId = (await service.api.importNetwork(grid(3))).id;
  });

  it('previews rules without storing them', async () => {
    const stored = () => service.api.get(`/v1/required-sets?networkId=${networkId}`);
    const before = await stored();
    const preview = await service.api.post('/v1/required-sets/preview', { networkId, rules: WEST });
    expect(preview.segmentIds).toHaveLength(5);
    expectDescribedBy(previewSchema, preview);
    expect(await stored()).toEqual(before);
  });

  it('stores rules with what they select', async () => {
    const { status, body: set } = await create(WEST);
    expect(status).toBe(201);
    expect(set).toMatchObject({ segments: 5, rules: WEST, change: null });
    expect(set.serviceM).toBeCloseTo(2 * set.lengthM, 0);
    expectDescribedBy(requiredSetSchema, set);

    const { features } = await service.api.get(`/v1/required-sets/${set.id}/segments`);
    expect(features.map((feature: any) => feature.properties.service)).toEqual(
      Array(5).fill('both-sides'),
    );
  });

  it('edits rules, while a job keeps those that it was made with', async () => {
    const { api } = service;
    const { id } = (await create(WEST)).body;
    const job = await api.runJob({ requiredSetId: id });
    const edited = await api.call('PATCH', `/v1/required-sets/${id}`, {
      rules: [{}],
      name: 'Wider',
    });
    expect(edited).toMatchObject({ name: 'Wider', segments: 12, change: { segments: 7 } });
    expect(await api.get(`/v1/jobs/${job.id}/rules`)).toEqual(WEST);
  });

  it('says what is wrong with rules', async () => {
    await expectProblem(create([{ where: { zoen: 1 } }]), 422, 'unknown_attribute', /zone/);
    await expectProblem(create([{ where: { zone: 'north' } }]), 422, 'empty_required_set');
    await expectProblem(create([{ within: { layer: 'zones.zip' } }]), 422, 'unknown_layer');
  });

  it('selects by an uploaded zone, which then cannot be deleted', async () => {
    const { api } = service;
    const ring = [corner(-1, -1), corner(0.2, -1), corner(0.2, 3), corner(-1, 3), corner(-1, -1)];
    const geometry = { type: 'Polygon', coordinates: [ring] };
    const content = {
      type: 'FeatureCollection',
      features: [{ type: 'Feature', properties: { district: 'A' }, geometry }],
    };
    const layer = await api.post('/v1/layers', uploadForm({ name: 'zones.geojson', content }));
    expect(layer).toMatchObject({ name: 'zones.geojson', kind: 'polygons', features: 1 });
    expectDescribedBy(layerSchema, layer);
    expect((await api.get(`/v1/layers/${layer.id}/features`)).features[0].properties).toEqual({
      district: 'A',
    });

    const { body: set } = await create([{ within: { layer: layer.id, where: { district: 'a' } } }]);
    expect(set.segments).toBe(2);
    await expectProblem(
      api.send('DELETE', `/v1/layers/${layer.id}`),
      409,
      'in_use',
      /required set/,
    );
    await api.call('DELETE', `/v1/required-sets/${set.id}`);
    expect((await api.send('DELETE', `/v1/layers/${layer.id}`)).status).toBe(204);
  });

  it('selects by an uploaded id list, and reports an id that matches nothing', async () => {
    const file = { name: 'ids.csv', content: 'id\nh0-0\nv1-1\nnowhere\n' };
    const layer = await service.api.post('/v1/layers', uploadForm(file));
    const { body: set } = await create([{ ids: { layer: layer.id } }]);
    expect(set.segments).toBe(2);
    expect(JSON.stringify(set.warnings)).toContain('nowhere');
  });
}
