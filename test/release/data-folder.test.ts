import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unpackFolder } from '../../scripts/support/folder-archive.js';
import { expectClosedTour } from '../service/expectations.js';
import { ApiClient } from '../support/api-client.js';
import { Service } from '../support/service.js';
import { expectAnswers, KEEP_ALL, RELEASES } from './fixtures.js';

it.each(RELEASES)(
  'opens the folder that release $version wrote, and plans on it',
  async (release) => {
    const embedded = { DATABASE_URL: undefined, REDIS_URL: undefined };
    const service = await Service.createBare({ ...KEEP_ALL, ...embedded });
    try {
      unpackFolder(release.dataFolder, service.dataFolder);
      const recorded = readFileSync(join(service.dataFolder, 'answers.json'), 'utf8');
      const { crewKey, answers } = JSON.parse(recorded);
      const [, url] = await service.spawn(['serve']).waitFor(/running at (\S+)/);
      const api = new ApiClient(url, service.settings.CURBLINE_API_KEY);

      expect(Object.keys(answers).length).toBeGreaterThan(30);
      await expectAnswers(api, answers);
      expect((await api.as(crewKey).get('/v1/keys/current')).role).toBe('crew');
      const [schedule] = (await api.get('/v1/schedules')).items;
      const { id } = await api.post(`/v1/schedules/${schedule.id}/run`);
      expect(await api.settled(`/v1/jobs/${id}`)).toMatchObject({
        status: 'succeeded',
        previousJobId: schedule.latest.jobId,
      });
      const [{ id: requiredSetId }] = (await api.get('/v1/required-sets')).items;
      expectClosedTour(await api.get(`/v1/jobs/${(await api.runJob({ requiredSetId })).id}/tours`));
      expect(service.log).not.toContain('"level":"error"');
    } finally {
      await service.destroy();
    }
  },
);
