import { Random } from '../../src/common/random.js';
import type { ApiClient } from '../support/api-client.js';
import type { Service } from '../support/service.js';
import { until } from '../support/until.js';

/** About 100 m. */
const BLOCK_DEG = 0.0009;

export const corner = (x: number, y: number) => [10 + x * BLOCK_DEG, y * BLOCK_DEG];

/** `size` × `size` junctions, and so 2 × size × (size - 1) two-way streets. */
export function grid(
  size: number,
  attributes = (x: number): object => ({ zone: x < 1 ? 'west' : 'east' }),
) {
  const features: object[] = [];
  const add = (id: string, x: number, ...coordinates: number[][]) =>
    features.push({
      type: 'Feature',
      properties: { id, name: `Street ${id}`, ...attributes(x) },
      geometry: { type: 'LineString', coordinates },
    });
  for (let x = 0; x < size; x++) {
    for (let y = 0; y < size; y++) {
      if (x + 1 < size) add(`h${x}-${y}`, x, corner(x, y), corner(x + 1, y));
      if (y + 1 < size) add(`v${x}-${y}`, x, corner(x, y), corner(x, y + 1));
    }
  }
  return { name: 'grid.geojson', content: { type: 'FeatureCollection', features } };
}

/** A 3 × 3 grid of 12 streets, all required. */
export async function smallTown(api: ApiClient) {
  const { id: networkId } = await api.importNetwork(grid(3));
  const { id: requiredSetId } = await api.post('/v1/required-sets', {
    networkId,
    name: 'All streets',
  });
  return { networkId, requiredSetId };
}

/** A job that runs until it is stopped: scattered streets with turn costs are far from a proof. */
export async function endlessJob(api: ApiClient) {
  const random = new Random(1);
  const { id: networkId } = await api.importNetwork(grid(40, () => ({ chosen: random.below(3) })));
  const set = await api.post('/v1/required-sets', { networkId, rules: [{ where: { chosen: 0 } }] });
  return { requiredSetId: set.id, timeLimitS: 3000 };
}

export async function startRunning(api: ApiClient, job: object) {
  const { id } = await api.post('/v1/jobs', job);
  await until('a first tour', async () => (await api.get(`/v1/jobs/${id}`)).progress);
  return id as string;
}

/** The running attempt has read its options already, so this holds from the next one. */
export function shortenNextAttempt(service: Service, jobId: string) {
  return service.sql(`UPDATE job SET options = '{"timeLimitS": 0.5}' WHERE id = $1`, [jobId]);
}
