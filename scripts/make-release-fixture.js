// Fills every table through the API, from the generated sample town, and writes test/fixtures/VERSION/:
// the embedded database's folder, a backup, what the API answered then, and a plan saved by the command
// line. Run it once for a release.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { VERSION } from '../dist/src/platform/version.js';
import { Client, fromRoot, MAIN, SAMPLE_TOWN, startWebhookReceiver } from './support/curbline.js';
import { packFolder } from './support/folder-archive.js';
import { Daemon, environmentWith, scratchFolder, until } from './support/processes.js';

const FOLDER = fromRoot(`test/fixtures/${VERSION}`);
const QUICK = { timeLimitS: 1 };

/** What can be read under each item of each list. */
const PARTS = {
  networks: [
    '/versions',
    '/segments?attributes=true',
    '/segments?bbox=-94,46,-93.62,47',
    '/issues',
    '/corrections',
  ],
  layers: ['/features'],
  'required-sets': ['/segments'],
  jobs: ['/rules'],
  publications: ['/tours'],
  schedules: ['/runs', '/latest/tours'],
  extensions: [],
  webhooks: ['/deliveries'],
  keys: [],
  'cab-links': [],
};

async function fill(api, receiver) {
  const run = async (path, body) => api.settled(`/v1/jobs/${(await api.post(path, body)).id}`);
  await api.post('/v1/webhooks', { url: `http://${receiver.host}/tours` });

  const [{ id: networkId }] = await api.list('/v1/networks');
  const layer = await api.upload('/v1/layers', SAMPLE_TOWN);
  const { id: requiredSetId } = await api.post('/v1/required-sets', {
    networkId,
    name: 'Östra "curbs", {both} \\ ❄',
    rules: [
      { where: { district: 'East' }, service: 'both-sides', priority: 2, withinS: 36_000 },
      { along: { layer: layer.id, where: { class: 'primary' } }, priority: 1 },
    ],
  });
  const fleet = [{ name: 'Salter', count: 2, capacity: 1000, usePerKm: 100 }];
  const job = { requiredSetId, fleet, refills: [[-93.62, 46.41]], ...QUICK };
  const first = await run('/v1/jobs', job);
  const publication = await api.post('/v1/publications', { jobId: first.id });
  await api.post('/v1/cab-links', { publicationId: publication.id, vehicle: 'Salter 1' });
  await run('/v1/jobs', {
    ...job,
    basedOn: first.id,
    work: 'salt',
    startAt: '2027-01-05T04:00:00-06:00',
    fleet: [{ ...fleet[0], break: { afterS: 300, durationS: 600 } }],
    assign: [{ vehicle: 'Salter 2', where: { class: 'primary' } }],
  });
  await run(`/v1/jobs/${first.id}/replan`, { trucks: [{ tour: 1, doneSteps: 5 }], ...QUICK });
  const fix = { vehicle: 'Salter 1', time: new Date().toISOString(), position: [-93.62, 46.41] };
  await api.post('/v1/positions', { positions: [fix] });
  await api.post(`/v1/jobs/${first.id}/skips`, { ...fix, segmentId: 0 });
  await run('/v1/jobs', { requiredSetId, depot: [0, 0] });
  const { id: cancelledId } = await api.post('/v1/jobs', { ...job, timeLimitS: 600 });
  await api.post(`/v1/jobs/${cancelledId}/cancel`);

  await api.post(`/v1/networks/${networkId}/reimport`, { options: { snapM: 2 } });
  await api.post(`/v1/networks/${networkId}/corrections`, {
    where: { name: 'Fox Court' },
    set: { lanes: 3 },
  });
  await api.settled(`/v1/networks/${networkId}`);

  // It is paused, so that it reads the same on any later day.
  const timing = {
    cron: '0 3 * * *',
    timezone: 'America/Chicago',
    holidays: ['02-29'],
    paused: true,
  };
  const schedule = await api.post('/v1/schedules', { name: 'Every night', ...timing, job });
  for (let night = 0; night < 2; night++) await run(`/v1/schedules/${schedule.id}/run`);

  const instance = { directed: true, multigraph: true, vertices: 2, arcs: [[0, 1]] };
  await api.settled(`/v1/extensions/${(await api.post('/v1/extensions', instance)).id}`);
}

async function waitForDeliveries(api) {
  const [webhook] = await api.list('/v1/webhooks');
  const ended = (await api.list('/v1/jobs')).filter(
    ({ status, createdAt }) => status !== 'cancelled' && createdAt > webhook.createdAt,
  );
  await until('the deliveries', async () => {
    const deliveries = await api.list(`/v1/webhooks/${webhook.id}/deliveries`);
    const isDelivered = ({ id }) => deliveries.some(({ jobId }) => jobId === id);
    return ended.every(isDelivered) && deliveries.every(({ status }) => status === 'succeeded');
  });
}

async function readAnswers(api) {
  const paths = [];
  for (const [list, parts] of Object.entries(PARTS)) {
    for (const { id, status } of await api.list(`/v1/${list}`)) {
      const tours = list === 'jobs' && status === 'succeeded' ? ['/tours'] : [];
      paths.push(...['', ...parts, ...tours].map((part) => `/v1/${list}/${id}${part}`));
    }
  }
  const answers = {};
  for (const path of paths) answers[path] = await api.get(path);
  return JSON.parse(JSON.stringify(answers), (key, value) => (key === 'ageS' ? undefined : value));
}

if (existsSync(FOLDER)) {
  console.error(`${FOLDER} exists, and the fixture of a release is never changed.`);
  process.exit(2);
}

const receiver = await startWebhookReceiver();
const env = environmentWith({
  PORT: '0',
  CURBLINE_DATA: scratchFolder(),
  CURBLINE_WEBHOOK_HOSTS: receiver.host,
});
const curbline = (...args) => execFileSync(process.execPath, [MAIN, ...args], { env });
const ready = /running at (\S+)[^]*Admin key +(\S+)[^]*is ready/;
const server = new Daemon(process.execPath, [MAIN, 'serve'], { env, ready });
const [, url, key] = await server.start();
const api = new Client(url, key);

await fill(api, receiver);
await waitForDeliveries(api);
const { key: crewKey } = await api.post('/v1/keys', { name: 'Test crew', role: 'crew' });
const recorded = JSON.stringify({ crewKey, answers: await readAnswers(api) });
await server.stop();

mkdirSync(FOLDER, { recursive: true });
writeFileSync(join(env.CURBLINE_DATA, 'answers.json'), recorded);
packFolder(env.CURBLINE_DATA, join(FOLDER, 'data-folder.tar.br'));
curbline('backup', join(FOLDER, 'service.backup'));
chmodSync(join(FOLDER, 'service.backup'), 0o644);
writeFileSync(join(FOLDER, 'answers.json.gz'), gzipSync(recorded));
curbline('plan', SAMPLE_TOWN, '--vehicles', '2', '--save', join(FOLDER, 'saved.plan'));
