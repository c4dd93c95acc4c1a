// Jobs, imports and a schedule on real PostGIS and Redis, while processes are killed, frozen and refused
// at random. It exits with 1 if anything is lost, doubled or stuck. --log FILE keeps all logs.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Redis } from 'ioredis';
import pg from 'pg';
import { Random } from '../dist/src/common/random.js';
import {
  Installation,
  isUnfinished,
  SAMPLE_TOWN,
  startWebhookReceiver,
} from '../scripts/support/curbline.js';
import { scratchFolder, until } from '../scripts/support/processes.js';

const { values } = parseArgs({
  options: {
    jobs: { type: 'string', default: '200' },
    faults: { type: 'string', default: '36' },
    seed: { type: 'string', default: '1' },
    log: { type: 'string' },
  },
});
const [jobCount, faultCount, seed] = [values.jobs, values.faults, values.seed].map(Number);

/** Shorter than the default, so that some outages outlast it. */
const LEASE_S = 4;
const LONGEST_OUTAGE_MS = 6000;
/** A request may wait for a connection and then for an answer, and must then get its 503. */
const ANSWER_WITHIN_MS = 25_000;
/** A fleet searches for all of its time, so that faults find jobs running. */
const JOB = { fleet: [{ count: 3 }], timeLimitS: 0.7 };
const GRID_SIZE = 50;
const GRID_SEGMENTS = 2 * GRID_SIZE * (GRID_SIZE - 1);

const random = new Random(seed);
const receiver = await startWebhookReceiver();
const site = await Installation.start(2, {
  CURBLINE_LEASE_S: String(LEASE_S),
  CURBLINE_SOLVER_THREADS: '1',
  CURBLINE_WEBHOOK_HOSTS: receiver.host,
});
const { api, server, workers, postgres, redis } = site;
const processes = [server, ...workers];
if (values.log) {
  const logs = () => [...processes, postgres, redis].map(({ output }) => output).join('\n');
  process.on('exit', () => writeFileSync(values.log, logs()));
}

const FAULTS = [
  { name: 'SIGKILL of a worker', targets: workers, signal: 'SIGKILL' },
  { name: 'SIGTERM of a worker', targets: workers, signal: 'SIGTERM' },
  { name: 'SIGKILL of the API', targets: [server], signal: 'SIGKILL' },
  { name: 'SIGTERM of the API', targets: [server], signal: 'SIGTERM' },
  { name: 'Restart of PostgreSQL', targets: [postgres], signal: 'SIGINT' },
  { name: 'Crash of PostgreSQL', targets: [postgres], signal: 'SIGQUIT' },
  { name: 'Restart of Redis', targets: [redis], signal: 'SIGTERM' },
  { name: 'Redis back empty', targets: [redis], signal: 'SIGKILL', erases: true },
  {
    name: 'Freeze of PostgreSQL',
    targets: [postgres],
    cause: freeze,
  },
  { name: 'Freeze of Redis', targets: [redis], cause: freeze },
  ...[
    { name: 'PostgreSQL refusing a new worker', targets: [postgres], refuse: fillPostgres },
    { name: 'Redis refusing a new worker', targets: [redis], refuse: fillRedis },
  ].map((kind) => ({ ...kind, cause: refuseHandshakes, alsoHits: [workers[0]] })),
];

/**
 * Every kind comes equally often, and every other time it waits for an import to be running. It then
 * hits all workers, as any may have the import. All chance is drawn here, so a seed fixes the order.
 */
function drawRounds() {
  const faults = Array.from({ length: faultCount }, (_, index) => {
    const kind = FAULTS[index % FAULTS.length];
    const duringImport = Math.floor(index / FAULTS.length) % 2 === 0;
    const targets = duringImport ? kind.targets : [random.pick(kind.targets)];
    const downMs = processes.includes(targets[0]) ? 0 : random.next() ** 2 * LONGEST_OUTAGE_MS;
    const afterMs = random.below(duringImport ? 150 : 1500);
    return { ...kind, targets, duringImport, downMs, afterMs };
  });
  const hitBy = ({ targets, alsoHits = [] }) => [...targets, ...alsoHits];
  const rounds = [];
  for (const fault of random.shuffle(faults)) {
    const isSpared = (other) => !hitBy(other).some((target) => hitBy(fault).includes(target));
    if (random.below(3) === 0 && rounds.at(-1)?.every(isSpared)) rounds.at(-1).push(fault);
    else rounds.push([fault]);
  }
  return rounds;
}

const uncleanStops = [];
const hangs = [];

async function inject(fault, upload) {
  if (fault.duringImport) await upload.then(importHasStarted);
  await sleep(fault.afterMs);
  console.error(`${new Date().toISOString()} ${fault.name}`);
  await Promise.all(fault.targets.map((target) => (fault.cause ?? restart)(target, fault)));
}

/** The uploads, newest first. The API does not tell how often an import was attempted. */
async function readImports() {
  const client = new pg.Client(postgres.url).on('error', () => {});
  await client.connect();
  const query = `SELECT id, version, status, attempts FROM network_version
    WHERE network_id = $1 AND version > 1 ORDER BY version DESC`;
  return (await client.query(query, [gridId]).finally(() => client.end())).rows;
}

function importHasStarted() {
  const isUnderWay = ([newest, ...older]) =>
    newest?.attempts > 0 || older.some(({ status }) => status === 'running');
  return until('an import to start', () => readImports().then(isUnderWay, () => false));
}

async function restart(target, { name, signal, erases, downMs }) {
  const status = await target.stop(signal);
  if (signal === 'SIGTERM' && status !== 0) uncleanStops.push(`${name}: status ${status}`);
  for (const file of erases ? readdirSync(target.folder) : []) {
    rmSync(join(target.folder, file), { recursive: true });
  }
  await sleep(downMs);
  await target.start();
}

/** It lasts at least until a request has had its answer. */
async function freeze(target, { name, downMs }) {
  target.freeze();
  const request = fetch(`${api.url}/v1/jobs?limit=1`, {
    headers: { authorization: `Bearer ${api.key}` },
    signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
  }).then(
    (response) => response.body.cancel(),
    // A refused connection is another fault's doing.
    (error) => error.name === 'TimeoutError' && hangs.push(`${name}: a request got no answer`),
  );
  await Promise.all([sleep(downMs), request]);
  target.thaw();
}

/** A worker starts while the server has no connection to spare, and must get over that by itself. */
async function refuseHandshakes(_, { refuse, alsoHits: [worker], downMs }) {
  await worker.stop('SIGKILL');
  const admit = await refuse();
  const seen = worker.output.length;
  const starting = worker.start();
  const refusal = /too many clients|max number of clients|out of reach/;
  await until('a refusal', () => refusal.test(worker.output.slice(seen)));
  await sleep(downMs);
  await admit();
  await starting;
}

async function fillPostgres() {
  const clients = [];
  const connect = () => new pg.Client(postgres.url).on('error', () => {}).connect();
  // The others' idle connections close meanwhile, so the places that come free are taken too.
  let isFilling = true;
  const takeAll = async () => {
    for (let client; (client = await connect().catch(() => undefined));) clients.push(client);
  };
  await takeAll();
  const filling = (async () => {
    while (isFilling) await sleep(50).then(takeAll);
  })();
  return async () => {
    isFilling = false;
    await filling;
    await Promise.all(clients.map((client) => client.end()));
  };
}

async function fillRedis() {
  const admin = new Redis(redis.url);
  await admin.config('SET', 'maxclients', 1);
  return () => admin.config('SET', 'maxclients', 10_000).finally(() => admin.disconnect());
}

/** A town that takes long enough to import for a fault to strike in the middle. */
function writeGrid() {
  const corners = Array.from({ length: GRID_SIZE }, (_, index) => index / 1000);
  const features = corners
    .flatMap((at) => [corners.map((x) => [10 + x, at]), corners.map((y) => [10 + at, y])])
    .map((coordinates) => ({
      type: 'Feature',
      properties: {},
      geometry: { type: 'LineString', coordinates },
    }));
  const path = join(scratchFolder(), 'grid.geojson');
  writeFileSync(path, JSON.stringify({ type: 'FeatureCollection', features }));
  return path;
}

const refusals = [];

/** Gives the answers. The client repeats each request until it has one, under one Idempotency-Key. */
async function submitUnderFaults(rounds) {
  const [jobs, uploads] = [[], []];
  const noted = (request) => request.catch((error) => void refusals.push(error.message));
  for (const [round, faults] of rounds.entries()) {
    uploads.push(noted(api.upload(`/v1/networks/${gridId}/file`, gridPath, 'PUT')));
    for (let index = 0; jobs.length < (jobCount * (round + 1)) / rounds.length; index++) {
      jobs.push(noted(sleep(150 * index).then(() => api.post('/v1/jobs', job))));
    }
    await Promise.all(faults.map((fault) => inject(fault, uploads.at(-1))));
  }
  const accepted = async (requests) => (await Promise.all(requests)).filter(Boolean);
  return { jobs: await accepted(jobs), uploads: await accepted(uploads) };
}

/** Whatever is not done when patience runs out is then counted as stuck. */
async function waitUntilDone(faultsEndedAt) {
  const wait = (what, probe) => until(what, probe, 1000).catch(() => false);
  const firesAgain = await wait('the schedule', async () =>
    (await api.list(`/v1/schedules/${schedule.id}/runs`)).some(
      ({ createdAt }) => new Date(createdAt) > faultsEndedAt,
    ),
  );
  await api.post(`/v1/schedules/${schedule.id}/pause`);
  await wait('the work', async () => {
    const { jobs, versions } = await readState();
    const isAnnounced = ({ id }) => deliveriesOf(id) > 0;
    return ![...jobs, ...versions].some(isUnfinished) && jobs.every(isAnnounced);
  });
  return firesAgain;
}

async function readState() {
  return { jobs: await api.list('/v1/jobs'), versions: await readImports() };
}

/** A delivery may be sent again, but always under the same id. */
function deliveriesOf(jobId) {
  const reports = receiver.received.filter(({ payload }) => payload.data.id === jobId);
  return new Set(reports.map(({ id }) => id)).size;
}

async function hasWholeTours({ id, summary }) {
  const { features } = await api.get(`/v1/jobs/${id}/tours`);
  const drivenM = features.reduce((sum, { properties }) => sum + properties.lengthM, 0);
  return Math.abs(drivenM / summary.distanceM - 1) < 0.001;
}

async function hasAllSegments({ version }) {
  const query = `version=${version}&bbox=9,-1,11,1`;
  const { features } = await api.get(`/v1/networks/${gridId}/segments?${query}`);
  return features.length === GRID_SEGMENTS;
}

async function tally(acceptedCount, items, isWhole, endings) {
  const failed = items.filter(({ status }) => status === 'failed');
  let whole = 0;
  for (const item of items) {
    if (!isUnfinished(item) && !failed.includes(item) && (await isWhole(item))) whole++;
  }
  const stuck = items.filter(isUnfinished).length;
  return {
    Accepted: acceptedCount,
    Succeeded: whole,
    'Interrupted and run again': items.filter(({ attempts }) => attempts > 1).length,
    Failed: failed.length,
    Lost: Math.max(acceptedCount - whole - failed.length - stuck, 0),
    Doubled: Math.max(items.length - acceptedCount, 0) + items.filter((i) => endings(i) > 1).length,
    Stuck: stuck,
  };
}

async function tallyAll(accepted) {
  const { jobs, versions } = await readState();
  const log = workers.map(({ output }) => output).join('');
  const successes = ({ id }) => log.match(new RegExp(`${id}.*"outcome":"succeeded"`, 'g'))?.length;
  const endings = (job) => Math.max(successes(job) ?? 0, deliveriesOf(job.id));
  const isWhole = (job) => deliveriesOf(job.id) > 0 && hasWholeTours(job);
  const ids = new Set(accepted.jobs.map(({ id }) => id));
  const isWholeAndAccepted = (job) => ids.has(job.id) && isWhole(job);
  const [direct, runs] = [null, schedule.id].map((id) => jobs.filter((j) => j.scheduleId === id));
  const slots = new Set(runs.map(({ scheduledFor }) => scheduledFor));
  return {
    Jobs: await tally(accepted.jobs.length, direct, isWholeAndAccepted, endings),
    Imports: await tally(accepted.uploads.length, versions, hasAllSegments, successes),
    'Scheduled runs': await tally(slots.size, runs, isWhole, endings),
  };
}

const gridPath = writeGrid();
const gridId = await api.importNetwork(gridPath);
await api.post('/v1/required-sets', { networkId: gridId });
const set = await api.post('/v1/required-sets', {
  networkId: await api.importNetwork(SAMPLE_TOWN),
});
const job = { requiredSetId: set.id, ...JOB };
await api.post('/v1/webhooks', { url: `http://${receiver.host}/` });
const schedule = await api.post('/v1/schedules', { cron: '*/5 * * * * *', timezone: 'UTC', job });

api.outlastsOutages = true;
const startedAt = new Date();
const rounds = drawRounds();
const accepted = await submitUnderFaults(rounds);
const faultsEndedAt = new Date();
const firesAgain = await waitUntilDone(faultsEndedAt);
const doneAt = new Date();
const tallies = await tallyAll(accepted);
await site.stop();

const problems = [
  ...refusals,
  ...uncleanStops,
  ...hangs,
  ...processes.flatMap(({ crashes }) => crashes.map((end) => `A process ended by itself: ${end}`)),
  ...(firesAgain ? [] : ['The schedule stopped firing']),
];
const seconds = (from, to) => Math.round((to - from) / 1000);
const countOf = (kind) => rounds.flat().filter(({ name }) => name === kind.name).length;
console.log(
  `${faultCount} faults in ${seconds(startedAt, faultsEndedAt)} s (seed ${seed}), some at the same time:`,
  `${FAULTS.map((kind) => `${kind.name} × ${countOf(kind)}`).join(', ')}.`,
  `All was over ${seconds(faultsEndedAt, doneAt)} s after the last.\n`,
);
const columns = Object.keys(tallies.Jobs);
console.log(`| Work | ${columns.join(' | ')} |\n|---|${'--:|'.repeat(columns.length)}`);
for (const [work, row] of Object.entries(tallies)) {
  console.log(`| ${work} | ${Object.values(row).join(' | ')} |`);
}
console.log(`\nRefused or hanging requests, crashes and unclean stops: ${problems.length}.`);
for (const problem of problems) console.log(`- ${problem}`);
const isClean = (row) => row.Succeeded === row.Accepted && row.Doubled === 0;
process.exitCode = problems.length === 0 && Object.values(tallies).every(isClean) ? 0 : 1;
