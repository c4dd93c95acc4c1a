import type { Service } from '../support/service.js';

const RENAMED: Record<string, string> = { from: 'from_junction', to: 'to_junction' };

const columnOf = (property: string) =>
  RENAMED[property] ?? property.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

const LAYERS = {
  streets: {
    owner: 'network_id',
    order: 'segment_id',
    path: (id: string) => `/v1/networks/${id}/segments?attributes=true`,
  },
  required: {
    owner: 'required_set_id',
    order: 'segment_id',
    path: (id: string) => `/v1/required-sets/${id}/segments`,
  },
  tours: { owner: 'job_id', order: 'tour, seq', path: (id: string) => `/v1/jobs/${id}/tours` },
};

export type GisLayer = keyof typeof LAYERS;

export function gisRows(service: Service, layer: GisLayer, id: string) {
  const { owner, order } = LAYERS[layer];
  return service.sql(
    `SELECT *, ST_AsGeoJSON(geom, 20)::json AS geometry FROM gis.${layer}
     WHERE ${owner} = $1 ORDER BY ${order}`,
    [id],
  );
}

/** Checks that the layer has each of the download's features with all its properties, and no more. */
export async function expectLikeGeoJson(service: Service, layer: GisLayer, id: string) {
  const rows = await gisRows(service, layer, id);
  const { features } = await service.api.get(LAYERS[layer].path(id));
  expect(features.length).toBeGreaterThan(0);
  expect(rows).toMatchObject(
    features.map(({ properties, geometry }: any) => ({
      ...Object.fromEntries(Object.entries(properties).map(([key, is]) => [columnOf(key), is])),
      ...(properties.startAt && { start_at: new Date(properties.startAt) }),
      geometry,
    })),
  );
  return rows;
}
