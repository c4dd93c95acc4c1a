import { FixTable } from '../../../src/api/storage/tables/fix.js';
import { truckSchema } from '../../../src/api/schemas/coverage.js';
import { Random } from '../../../src/common/random.js';
import { simulateTrace } from '../../../src/streets/traces/simulate-trace.js';
import type { Service } from '../../support/service.js';
import { until } from '../../support/until.js';
import { expectDescribedBy, expectProblem } from '../expectations.js';
import { corner, grid } from '../towns.js';

const START_MS = Date.now() - 3_600_000;

export function coverageSuite(service: Service) {
  let requiredSetId: string;
  let shifts = 0;

  beforeAll(async () => {
    const { id: networkId } = await service.api.importNetwork(grid(4));
    const rules = [
      { service: 'both-sides' },
      { where: { zone: 'west' }, service: 'both-sides', priority: 1 },
    ];
    requiredSetId = (await service.api.post('/v1/required-sets', { networkId, rules })).id;
  });

  // Or else the worker would match these trucks to every town and city that later tests plan on.
  afterAll(() => service.sql('DELETE FROM vehicle'));

  /** A job for two trucks whose names no other test uses. */
  async function startShift(options = {}) {
    const name = `Shift ${++shifts} truck`;
    const fleet = [{ name, count: 2 }];
    const { id } = await service.api.runJob({
      requiredSetId,
      fleet,
      depot: corner(0, 0),
      maxIterations: 50,
      ...options,
    });
    const { features } = await service.api.get(`/v1/jobs/${id}/tours`);
    const stepsOf = (tour: number) => features.filter(({ properties }) => properties.tour === tour);
    return { id, first: `${name} 1`, second: `${name} 2`, stepsOf };
  }

  function drive(vehicle: string, steps: any[]) {
    const lines = steps.map(({ geometry, properties }) => ({
      ...geometry,
      working: properties.action === 'service',
    }));
    return [
      ...simulateTrace(lines, { random: new Random(1), everyS: 3, noiseM: 2, startMs: START_MS }),
    ].map(({ timeMs, position, working }) => ({
      vehicle,
      time: new Date(timeMs).toISOString(),
      position,
      working,
    }));
  }

  const report = (positions: object[], api = service.api) =>
    api.post('/v1/positions', { positions });
  const passesOf = (features: any[]) =>
    features.map(({ properties: { segmentId, side } }) => `${segmentId} ${side}`).sort();
  const serviceIn = (steps: any[]) =>
    steps.filter(({ properties }) => properties.action === 'service');
  const servedIn = async (id: string, query = '') =>
    (await service.api.get(`/v1/jobs/${id}/coverage${query}`)).features.filter(
      ({ properties }) => properties.servedAt,
    );
  const fixesOf = (vehicle: string) =>
    service.sql(
      'SELECT taken_at, lon, lat, working FROM fix WHERE vehicle = $1 ORDER BY taken_at',
      [vehicle],
    );

  it('builds coverage from fixes that come bit by bit, late and twice', async () => {
    const { id, first, stepsOf } = await startShift();
    const fixes = drive(first, stepsOf(1));
    const late = fixes.splice(30, 25);
    for (let at = 0; at < fixes.length; at += 9) {
      await report(fixes.slice(at, at + 9).reverse());
      await servedIn(id);
    }
    expect((await servedIn(id)).length).toBeLessThan(serviceIn(stepsOf(1)).length);
    expect(await report([...late, late[0], fixes[0]])).toEqual({
      stored: 25,
      duplicates: 2,
      ignored: 0,
    });

    const served = await servedIn(id);
    expect(passesOf(served)).toEqual(passesOf(serviceIn(stepsOf(1))));
    expect(
      await service.sql(
        'SELECT arc FROM drive JOIN job USING (snapshot_id) WHERE job.id = $1 AND vehicle = $2 AND served',
        [id, first],
      ),
    ).toHaveLength(served.length);
    expect(await servedIn(id, `?since=${new Date().toISOString()}`)).toEqual([]);
    expect(await service.api.get(`/v1/jobs/${id}/coverage?report=vehicle`)).toContain(
      `${first},${served.length},${served.length},`,
    );

    const rows = await until('the layer', async () => {
      const all = await service.sql(
        'SELECT * FROM gis.coverage WHERE job_id = $1 ORDER BY ogc_fid',
        [id],
      );
      return all.length === 48 && all.filter((row) => row.served_at);
    });
    expect(
      rows.map((row) => [row.segment_id, row.side, row.served_at.toISOString(), row.vehicle]),
    ).toEqual(served.map(({ properties: is }) => [is.segmentId, is.side, is.servedAt, is.vehicle]));
    expect(await servedIn((await startShift()).id)).toEqual([]);
  });

  it('takes back the driving before a first "blade down" that comes later', async () => {
    const { id, first, stepsOf } = await startShift();
    const fixes = drive(first, stepsOf(1).slice(0, 8)).map((fix) => ({
      ...fix,
      working: undefined,
    }));
    await report(fixes.slice(0, -1));
    expect((await servedIn(id)).length).toBeGreaterThan(5);
    await report([{ ...fixes.at(-1), working: true }]);
    expect(await servedIn(id)).toEqual([]);
  });

  it('shows the trucks, and re-plans all that coverage does not show done', async () => {
    const startAt = new Date(START_MS - 600_000).toISOString();
    const { id, first, second, stepsOf } = await startShift({ startAt });
    await service.sql('DELETE FROM vehicle');
    const blind = stepsOf(1)
      .slice(0, 6)
      .map((step) => ({ ...step, properties: { action: 'deadhead' } }));
    const helped = stepsOf(2).slice(0, 5);
    await report([...drive(first, blind), ...drive('Contractor', helped)]);
    await report([
      { vehicle: second, time: new Date(START_MS).toISOString(), position: corner(3, 3) },
    ]);

    const { items } = await service.api.get(`/v1/jobs/${id}/trucks`);
    for (const truck of items) expectDescribedBy(truckSchema, truck);
    expect(items).toMatchObject([
      {
        vehicle: first,
        tour: 1,
        last: { working: false },
        progress: { doneSteps: 6, offRoute: false },
      },
      { vehicle: second, tour: 2, progress: { doneSteps: 0, offRoute: true, lateS: 600 } },
      { vehicle: 'Contractor', tour: null, progress: null },
    ]);

    const { id: nextId } = await service.api.post(`/v1/jobs/${id}/coverage/replan`, {
      maxIterations: 50,
    });
    expect((await service.api.settled(`/v1/jobs/${nextId}`)).status).toBe('succeeded');
    const { features } = await service.api.get(`/v1/jobs/${nextId}/tours`);
    expect(passesOf(serviceIn([...features, ...helped]))).toEqual(
      passesOf(serviceIn([...stepsOf(1), ...stepsOf(2)])),
    );
    const startOf = (tour: number) =>
      features.find(({ properties }) => properties.tour === tour).geometry.coordinates[0];
    expect([startOf(1), startOf(2)]).toEqual([stepsOf(1)[6].geometry.coordinates[0], corner(3, 3)]);
    expect((await service.api.get(`/v1/jobs/${nextId}/trucks`)).items[0]).toMatchObject({
      last: items[0].last,
      progress: { doneSteps: 0, offRoute: false },
    });
    expect(passesOf(await servedIn(nextId))).toEqual(passesOf(serviceIn(helped)));
  });

  it("takes OsmAnd's and Traccar's messages, and a device's only for its own truck", async () => {
    const { api } = service;
    const { id, key } = await api.post('/v1/keys', {
      name: 'Phone',
      role: 'device',
      vehicle: 'Plow 9',
    });
    const [phone, device] = [api.as(), api.as(key)];
    const path = '/v1/positions/osmand';
    await phone.get(`${path}?id=${key}&lat=47.1234&lon=8.5&timestamp=1800000001&hdop=3&plow=down`);
    await phone.post(path, `deviceid=${key}&location=47.1234,8.5&timestamp=1800000002000`);
    const coords = { latitude: 47.1234, longitude: 8.5 };
    await phone.post(path, {
      device_id: key,
      location: { timestamp: '2027-01-15T08:00:03.000Z', coords, extras: { working: false } },
    });
    const position = {
      ...coords,
      fixTime: '2027-01-15T08:00:04.000+0000',
      valid: true,
      attributes: { spreader: 1 },
    };
    await api.post('/v1/positions/traccar', {
      position,
      device: { name: 'Plow 9', uniqueId: '1' },
    });
    await report([{ time: '2027-01-15T09:00:05+01:00', position: [8.5, 47.1234] }], device);
    expect((await phone.get(`${path}?id=${key}&lat=1&lon=1&valid=false`)).ignored).toBe(1);
    const unsetClock = `${path}?id=${key}&lat=1&lon=1&timestamp=1980-01-06T00:00:00Z`;
    expect((await phone.get(unsetClock)).ignored).toBe(1);

    const other = { vehicle: 'Plow 8', time: '2027-01-15T08:00:06Z', position: [8.5, 47] };
    await expectProblem(
      device.send('POST', '/v1/positions', { positions: [{ ...other, vehicle: 'Plow 9' }, other] }),
      403,
      'forbidden',
    );
    await expectProblem(
      phone.send('GET', `${path}?id=${api.key}&lat=47.1234&lon=8.5`),
      401,
      'unauthorized',
    );
    await expectProblem(
      phone.send('GET', `${path}?id=${key}&lat=147.1234&lon=8.5`),
      400,
      'invalid_input',
    );
    expect(await fixesOf('Plow 9')).toEqual(
      [true, null, false, true, null].map((working, at) => ({
        taken_at: new Date(1000 * (1_800_000_001 + at)),
        lon: 8.5,
        lat: 47.1234,
        working,
      })),
    );

    await api.call('DELETE', `/v1/keys/${id}`);
    const last = phone.send('GET', `${path}?id=${key}&lat=47.1234&lon=8.5`, undefined, {
      'x-request-id': 'revoked-phone',
    });
    await expectProblem(last, 401, 'unauthorized');
    await service.server.waitFor(/revoked-phone/);
    expect(service.log).not.toMatch(/47\.1234|cbl_/);
  });

  it('deletes old positions with what they showed', async () => {
    const { id, first, second, stepsOf } = await startShift();
    await report([...drive(first, stepsOf(1)), ...drive(second, stepsOf(2))]);
    expect(await servedIn(id)).toHaveLength(48);
    for (const table of ['fix', 'drive'])
      await service.sql(
        `UPDATE ${table} SET received_at = now() - interval '31 days' WHERE vehicle = $1`,
        [first],
      );
    await new FixTable({
      query: (text, values) => service.sql(text, values) as any,
    }).deleteOlderThan(30);
    expect(await fixesOf(first)).toEqual([]);
    expect(
      await service.sql('SELECT DISTINCT vehicle FROM drive WHERE vehicle = ANY ($1)', [
        [first, second],
      ]),
    ).toEqual([{ vehicle: second }]);
  });
}
