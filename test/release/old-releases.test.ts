import { EXPORT_FORMATS } from '../../src/exports/export-options.js';
import { expectClosedTour } from '../service/expectations.js';
import { expectLikeGeoJson, gisRows, type GisLayer } from '../service/gis-layers.js';
import { runCli } from '../support/cli-process.js';
import { Service } from '../support/service.js';
import { until } from '../support/until.js';
import { expectAnswers, expectDone, KEEP_ALL, RELEASES, unzip } from './fixtures.js';

describe.each(RELEASES)('the data of release $version', (release) => {
  let service: Service;
  const itemsOf = (list: string) =>
    Object.entries(release.answers)
      .filter(([path]) => new RegExp(`^/v1/${list}/[^/]+$`).test(path))
      .map(([, item]) => item);
  const planned = itemsOf('jobs').filter(({ status }) => status === 'succeeded');
  const expectSuccess = async (path: string, body?: object) => {
    const { id } = await service.api.post(path, body);
    const job = await service.api.settled(`/v1/jobs/${id}`);
    expect(job).toMatchObject({ status: 'succeeded', error: null });
    return job;
  };

  /** Gives the tests of a block an installation of their own. */
  function restoreFirst() {
    beforeAll(async () => {
      service = await Service.create(KEEP_ALL);
      await expectDone(service, 'restore', release.backup);
      await service.start();
    });
    afterAll(() => service.destroy());
  }

  it('has rows in every table', () => {
    const lines = unzip(release.backup).trimEnd().split('\n');
    const isEmptyTable = (line: string, at: number) =>
      line.startsWith('{"table"') && !lines[at + 1]?.startsWith('[');
    expect(lines.filter(isEmptyTable)).toEqual([]);
  });

  it('exports the plan that its command line saved', async () => {
    const { status, stdout } = await runCli(['export', release.savedPlan]);
    expect(status).toBe(0);
    expect(JSON.parse(stdout).summary.tours).toHaveLength(2);
  });

  describe('just restored', () => {
    restoreFirst();

    it('reads as it did then', () => expectAnswers(service.api, release.answers));

    it('comes to be in the GIS layers, but for the earlier runs of its schedule', async () => {
      const [{ id: scheduleId, latest }] = itemsOf('schedules');
      const runs = planned.filter((job) => job.scheduleId === scheduleId);
      const [{ id: newestRun }] = (await service.api.get(`/v1/schedules/${scheduleId}/runs`)).items;
      const earlier = runs.filter(({ id }) => id !== newestRun || id !== latest.jobId);
      const shown = {
        streets: itemsOf('networks').filter(({ version }) => version),
        required: itemsOf('required-sets'),
        tours: planned.filter((job) => !earlier.includes(job)),
      };
      for (const [layer, items] of Object.entries(shown) as [GisLayer, any[]][]) {
        for (const { id } of items) {
          await until(`gis.${layer}`, async () => (await gisRows(service, layer, id)).length > 0);
          await expectLikeGeoJson(service, layer, id);
        }
      }
      expect(earlier.length).toBeGreaterThan(0);
      for (const { id } of earlier) expect(await gisRows(service, 'tours', id)).toEqual([]);
    });

    it('has its stored files checked against what this release reads in them', async () => {
      for (const { id } of itemsOf('networks')) {
        const changes = async () => (await service.api.get(`/v1/networks/${id}`)).reimportChanges;
        expect(await until('the check', changes)).toEqual([]);
      }
    });

    it('keeps its keys and their roles', async () => {
      expect((await service.api.as(release.crewKey).get('/v1/keys/current')).role).toBe('crew');
    });

    it.each(EXPORT_FORMATS)('gives all of its tours as %s', async (format) => {
      expect(planned.length).toBeGreaterThan(3);
      for (const { id } of planned) {
        const { status } = await service.api.send('GET', `/v1/jobs/${id}/tours?format=${format}`);
        expect(status).toBe(200);
      }
    });
  });

  describe('in further use', () => {
    restoreFirst();

    it('plans its required sets, and lists the new jobs first', async () => {
      for (const { id: requiredSetId } of itemsOf('required-sets')) {
        const { id } = await expectSuccess('/v1/jobs', { requiredSetId, timeLimitS: 0.5 });
        expectClosedTour(await service.api.get(`/v1/jobs/${id}/tours`));
        expect((await service.api.get('/v1/jobs')).items[0].id).toBe(id);
      }
    });

    it('re-plans a job', async () => {
      const trucks = [{ tour: 1, doneSteps: 3 }];
      await expectSuccess(`/v1/jobs/${planned.at(-1).id}/replan`, { trucks, timeLimitS: 0.5 });
    });

    it('runs its schedule, starting from the last run', async () => {
      const [{ id, latest }] = itemsOf('schedules');
      expect((await expectSuccess(`/v1/schedules/${id}/run`)).previousJobId).toBe(latest.jobId);
    });

    it('imports its stored file again, and its rules follow', async () => {
      const [{ id, version, report }] = itemsOf('networks');
      await service.api.post(`/v1/networks/${id}/reimport`, {});
      expect(await service.api.settled(`/v1/networks/${id}`)).toMatchObject({
        version: version + 1,
        report: { segments: report.segments },
      });
      for (const set of itemsOf('required-sets')) {
        expect(await service.api.get(`/v1/required-sets/${set.id}`)).toMatchObject({
          networkVersion: version + 1,
          segments: set.segments,
        });
      }
    });
  });
});
