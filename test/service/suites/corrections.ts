import { randomUUID } from 'node:crypto';
import { networkCorrectionSchema } from '../../../src/api/schemas/corrections.js';
import { keepHouse } from '../../../src/api/storage/housekeeping.js';
import { uploadForm } from '../../support/api-client.js';
import type { Service } from '../../support/service.js';
import { until } from '../../support/until.js';
import { expectDescribedBy, expectProblem } from '../expectations.js';
import { corner, grid, smallTown } from '../towns.js';

const BROKEN = { name: 'broken.geojson', content: '{"type": "FeatureCollection", "features": [{' };
const EASTWARD = { ids: ['h0-0'], set: { direction: 'forward' } };
const REMOVAL = { ids: ['h1-1'], remove: true };

/** The same streets, each with another's id and drawn the other way round. */
function redrawnGrid() {
  const file = grid(3);
  const features = file.content.features as any[];
  const ids = features.map(({ properties }) => properties.id).reverse();
  features.forEach(({ properties, geometry }, at) => {
    properties.id = ids[at];
    geometry.coordinates.reverse();
  });
  return file;
}

export function correctionsSuite(service: Service) {
  async function town() {
    const { api } = service;
    const ids = await smallTown(api);
    const path = `/v1/networks/${ids.networkId}`;
    return {
      ...ids,
      api,
      path,
      add: (correction: object, headers = {}) =>
        api.post(`${path}/corrections`, correction, headers),
      upload: (file: any, fields = {}) => api.call('PUT', `${path}/file`, uploadForm(file, fields)),
      settled: () => api.settled(path),
      list: async () => (await api.get(`${path}/corrections`)).items,
      oneWays: async () =>
        (await api.get(`${path}/segments`)).features
          .filter(({ properties }) => properties.direction !== 'both')
          .map(({ properties, geometry }) => [properties.direction, geometry.coordinates[0]]),
    };
  }
  const sql = { query: (text: string, values?: unknown[]) => service.sql(text, values) as any };

  it('makes a version that required sets and schedules follow, and undoes it', async () => {
    const { api, path, add, settled, list, requiredSetId } = await town();
    const job = { requiredSetId, timeLimitS: 1 };
    const timing = { cron: '0 3 * * *', timezone: 'UTC', paused: true };
    const schedule = await api.post('/v1/schedules', { ...timing, job });
    const headers = { 'idempotency-key': randomUUID() };
    const { id } = await add(REMOVAL, headers);
    expect(await settled()).toMatchObject({ version: 2, report: { segments: 11 } });
    expect((await add(REMOVAL, headers)).id).toBe(id);
    expect(await list()).toMatchObject([{ id, number: 1, status: 'applied', correction: REMOVAL }]);
    expectDescribedBy(networkCorrectionSchema, await api.get(`${path}/corrections/${id}`));
    const run = await api.post(`/v1/schedules/${schedule.id}/run`);
    const { networkVersion, summary } = await api.settled(`/v1/jobs/${run.id}`);
    expect([networkVersion, Math.round(summary.serviceM / 100)]).toEqual([2, 11]);

    await api.call('DELETE', `${path}/corrections/${id}`);
    expect(await settled()).toMatchObject({ version: 3, report: { segments: 12 } });
    expect((await api.get(`/v1/required-sets/${requiredSetId}`)).segments).toBe(12);
    expect(await list()).toEqual([]);
    expect((await api.get(`${path}/segments?version=2`)).features).toHaveLength(11);
    await expectProblem(api.send('DELETE', `${path}/corrections/${id}`), 404, 'not_found');
  });

  it('keeps all of several changes at once, and does not read the file for them', async () => {
    const { api, path, add, settled, networkId } = await town();
    await service.sql(
      `UPDATE blob_chunk SET data = 'gone' WHERE blob_id IN (
         SELECT file_id FROM network_version WHERE network_id = $1)`,
      [networkId],
    );
    await Promise.all([EASTWARD, REMOVAL, { turnAt: corner(0.5, 2) }].map((each) => add(each)));
    expect(await settled()).toMatchObject({
      version: 4,
      report: { segments: 12, junctions: 10, oneWaySegments: 1 },
    });
    const first = await api.get(`${path}/corrections?limit=2`);
    const rest = await api.get(`${path}/corrections?cursor=${first.nextCursor}`);
    expect([...first.items, ...rest.items].map(({ number }) => number)).toEqual([1, 2, 3]);
  });

  it('carries them over to a new file, and reports those that no longer fit', async () => {
    const { add, upload, settled, list, oneWays } = await town();
    await add(EASTWARD);
    await add(REMOVAL);
    await upload(redrawnGrid(), { options: { snapM: 1 } });
    expect((await settled()).report.segments).toBe(11);
    expect(await oneWays()).toEqual([['backward', corner(1, 0)]]);

    await upload(grid(2));
    const { report } = await settled();
    expect(report.warnings.map(({ code }) => code)).toContain('correction_unfit');
    expect(await list()).toMatchObject([
      { status: 'applied', message: null },
      { status: 'unfit', message: expect.stringContaining('Street h1-1') },
    ]);
  });

  it('takes them as an import option, which replaces the list but not its anchors', async () => {
    const { api, path, upload, settled, list, oneWays } = await town();
    await upload(grid(3), { options: { corrections: [EASTWARD, REMOVAL] } });
    expect((await settled()).report).toMatchObject({ segments: 11, oneWaySegments: 1 });
    const [{ id }] = await list();
    await upload(redrawnGrid(), { options: { corrections: [EASTWARD] } });
    expect((await settled()).report.segments).toBe(12);
    expect(await oneWays()).toEqual([['backward', corner(1, 0)]]);
    expect(await list()).toMatchObject([{ id }]);
    await api.post(`${path}/reimport`, { options: { corrections: [] } });
    expect((await settled()).report.oneWaySegments).toBe(0);
  });

  it('applies one that is made during or after an upload that fails', async () => {
    const { add, upload, settled, networkId } = await town();
    await upload(BROKEN);
    await settled();
    await add(EASTWARD);
    expect(await settled()).toMatchObject({ version: 3, fileName: 'grid.geojson' });

    await upload(BROKEN);
    await settled();
    const setStatus = (status: string) =>
      service.sql(
        `UPDATE network_version SET status = $2, available_at = now() + interval '1 day'
         WHERE network_id = $1 AND version = 4`,
        [networkId, status],
      );
    await setStatus('queued');
    await add(REMOVAL);
    await setStatus('failed');
    expect(await settled()).toMatchObject({ version: 5, report: { segments: 11 } });
  });

  it('refuses one that is malformed or does not fit, and makes no version', async () => {
    const { api, path, settled } = await town();
    const send = (body: object) => api.send('POST', `${path}/corrections`, body);
    await expectProblem(send({ ids: ['none'], remove: true }), 422, 'correction_unfit', /none/);
    await expectProblem(send({ set: { lanes: 2 } }), 400, 'invalid_input', /every street/);
    await expectProblem(send({ within: { layer: 'x' }, remove: true }), 422, 'unknown_layer');
    const all = { where: { zone: ['east', 'west'] }, remove: true };
    await expectProblem(send(all), 422, 'no_streets');
    expect((await settled()).latestVersion).toBe(1);
  });

  it('goes on selecting by a layer that has been deleted', async () => {
    const { api, add, settled, list } = await town();
    const layer = await api.post('/v1/layers', uploadForm(grid(2)));
    await add({ along: { layer: layer.id }, set: { maxWidthM: 2 } });
    await api.call('DELETE', `/v1/layers/${layer.id}`);
    await service.sql(`UPDATE layer SET deleted_at = now() - interval '1 day' WHERE id = $1`, [
      layer.id,
    ]);
    await keepHouse(sql, 0);
    await add(REMOVAL);
    await settled();
    expect(await list()).toMatchObject([{ status: 'applied' }, { status: 'applied' }]);
  });

  it('keeps an old version from the time of its replacement, and goes back to it', async () => {
    const { api, path, add, upload, settled, list, networkId, requiredSetId } = await town();
    const age = () =>
      service.sql(
        `UPDATE network_version SET finished_at = now() - interval '1 year' WHERE network_id = $1`,
        [networkId],
      );
    const versions = async () => (await api.get(`${path}/versions`)).items.map((v) => v.version);
    await add(REMOVAL);
    await settled();
    await age();
    await upload(grid(5), { options: { corrections: [EASTWARD] } });
    await settled();
    await keepHouse(sql, 30);
    expect(await versions()).toEqual([3, 2]);

    expect((await api.send('POST', `${path}/revert`, { version: 2 })).status).toBe(202);
    expect(await settled()).toMatchObject({ version: 4, report: { segments: 11 } });
    expect((await api.get(`/v1/required-sets/${requiredSetId}`)).segments).toBe(11);
    await expectProblem(api.send('POST', `${path}/revert`, { version: 1 }), 404, 'not_found');

    await age();
    await service.sql(`UPDATE blob SET created_at = now() - interval '1 day'`);
    await keepHouse(sql, 30);
    expect(await versions()).toEqual([4]);
    const stored = await service.sql('SELECT id FROM correction WHERE network_id = $1', [
      networkId,
    ]);
    expect(stored).toEqual((await list()).map(({ id }) => ({ id })));
    await api.call('DELETE', `${path}/corrections/${stored[0].id}`);
    expect((await settled()).report.segments).toBe(12);

    await upload(BROKEN);
    const { latestVersion: version } = await settled();
    await expectProblem(api.send('POST', `${path}/revert`, { version }), 409, 'network_not_ready');
  });

  it('says what importing again would change, once the reader is another', async () => {
    const { api, path, add, upload, settled, networkId } = await town();
    await add(REMOVAL);
    expect((await settled()).reimportChanges).toEqual([]);
    // Other options stand in for a reader that takes another field for the name.
    await service.sql(
      `UPDATE network_version SET checked_by = 'earlier', reimport_changes = NULL,
         options = '{"fields": {"name": "zone"}}' WHERE network_id = $1`,
      [networkId],
    );
    const changes = await until('the check', async () => (await api.get(path)).reimportChanges);
    expect(changes).toMatchObject([
      { code: 'name_changed', message: expect.stringMatching(/^12 /) },
    ]);
    await add(EASTWARD);
    expect((await settled()).reimportChanges).toEqual(changes);

    await upload(BROKEN);
    await api.post(`${path}/reimport`, { version: (await settled()).version });
    expect(await settled()).toMatchObject({
      reimportChanges: [],
      report: { segments: 11, oneWaySegments: 1, fields: { name: 'zone' } },
    });
  });
}
