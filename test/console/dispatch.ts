import { Random } from '../../src/common/random.js';
import { simulateTrace } from '../../src/streets/traces/simulate-trace.js';
import type { ApiClient } from '../support/api-client.js';
import type { ConsoleUser } from './console-user.js';
import { corner, gridTown } from './grid-town.js';

/** One truck drove four steps ten minutes ago, found the fifth blocked, and has been silent since. */
export async function dispatchStorm(user: ConsoleUser, api: ApiClient) {
  const { id: networkId } = await api.importNetwork({ name: 'grid.geojson', content: gridTown() });
  const set = await api.post('/v1/required-sets', { networkId, rules: [{ priority: 1 }] });
  const startMs = Date.now() - 600_000;
  const job = await api.runJob({
    requiredSetId: set.id,
    fleet: [{ name: 'Night plow', count: 2 }],
    depot: corner(3, 0),
    startAt: new Date(startMs - 600_000).toISOString(),
    maxIterations: 20,
  });
  const publication = await api.post('/v1/publications', { jobId: job.id });
  try {
    const { features } = await api.get(`/v1/jobs/${job.id}/tours?tour=1`);
    const steps = features.slice(0, 4).map(({ geometry }: any) => geometry);
    const fixes = simulateTrace(steps, { random: new Random(1), everyS: 2, noiseM: 1, startMs });
    const positions = [...fixes].map(({ timeMs, position }) => ({
      vehicle: 'Night plow 1',
      time: new Date(timeMs).toISOString(),
      position,
    }));
    const { segmentId } = features[4].properties;
    await api.post('/v1/positions', { positions });
    await api.post(`/v1/jobs/${job.id}/skips`, { ...positions.at(-1), segmentId });

    await user.page.goto(`${api.url}/#network=${networkId}&step=dispatch`);
    await user.sees(/^Night plow 1Silent for \d+ min · \d+ min late$/);
    await user.sees('Night plow 2No position yet');
    await user.sees(/^Blocked · Night plow 1/);
    await user.sees(/^Priority 1400 m of /);
    await user.press('Re-plan the rest and send it');
    await user.sees('The re-plan is published to the cabs.');
    await user.sees(/^Closed$/);

    const { jobId } = await api.get(`/v1/publications/${publication.id}`);
    const { previousJobId, replan, summary } = await api.get(`/v1/jobs/${jobId}`);
    expect([previousJobId, replan.served.length]).toEqual([job.id, 4]);
    expect(summary.unserved).toContainEqual(
      expect.objectContaining({ segmentId, reason: 'closed' }),
    );

    await user.field('Count service since').fill('2100-01-05T06:00');
    await user.sees(/^Priority 10 m of /);
  } finally {
    await api.call('DELETE', `/v1/publications/${publication.id}`);
  }
}
