// The service under load, on real PostGIS and Redis: how a backlog of jobs drains, and how requests
// fare while a city is being solved. Name `drain` or `requests` to run only that part.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Random } from '../dist/src/common/random.js';
import { Installation } from '../scripts/support/curbline.js';
import { until } from '../scripts/support/processes.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: 'string', default: '../shared' },
    jobs: { type: 'string', default: '500' },
    iterations: { type: 'string', default: '30' },
    city: { type: 'string', default: 'milan.osm.pbf' },
    clients: { type: 'string', default: '50' },
    seconds: { type: 'string', default: '60' },
  },
});
const streetFile = (name) => join(values.data, 'streets', name);

const LONGEST_DRAIN_MS = 15 * 60_000;
/** A worker's first jobs load the network and compile the solver, so the rate leaves them out. */
const WARM_UP_JOBS = 15;
const POLL_MS = 250;
const POLLS_PER_DOWNLOAD = 10;
const FORMATS = ['geojson', 'gpx', 'kml', 'csv'];

const quantile = (numbers, share) =>
  numbers.toSorted((a, b) => a - b)[Math.max(Math.ceil(share * numbers.length) - 1, 0)];

const memoryMb = ({ pid }) => execFileSync('ps', ['-o', 'rss=', '-p', String(pid)]) / 1024;

/** Both curbs of Cambridge's sweeping district A. Iterations end the search, so its work is fixed. */
async function districtJob(api) {
  const networkId = await api.importNetwork(streetFile('cambridge.geojson'));
  const layer = await api.upload('/v1/layers', streetFile('cambridge-sweeping-districts.geojson'));
  const rules = [{ within: { layer: layer.id, where: { District: 'A' } }, service: 'both-sides' }];
  const set = await api.post('/v1/required-sets', { networkId, rules });
  return { requiredSetId: set.id, maxIterations: Number(values.iterations), timeLimitS: 60 };
}

/** Queues all jobs first, and then starts new workers on them. */
async function drain(site, job, workerCount, jobCount) {
  const { api } = site;
  await Promise.all(site.workers.splice(0).map((worker) => worker.stop()));
  for (let count = 0; count < jobCount; count++) await api.post('/v1/jobs', job);
  await Promise.all(Array.from({ length: workerCount }, () => site.addWorker()));

  const samples = [];
  const has = async (status) => (await api.get(`/v1/jobs?limit=1&status=${status}`)).items.length;
  const deadline = Date.now() + LONGEST_DRAIN_MS;
  while (Date.now() < deadline && ((await has('queued')) || (await has('running')))) {
    samples.push({ worker: Math.max(...site.workers.map(memoryMb)), api: memoryMb(site.server) });
    await sleep(1000);
  }
  const jobs = (await api.list('/v1/jobs')).slice(0, jobCount);
  const done = jobs.filter(({ status }) => status === 'succeeded');
  const endsS = done.map(({ finishedAt }) => Date.parse(finishedAt) / 1000).sort((a, b) => a - b);
  const durationS = endsS.at(-1) - Date.parse(done.at(-1).startedAt) / 1000;
  const warm = endsS.slice(Math.min(WARM_UP_JOBS * workerCount, done.length / 4));
  const jobsPerS = (warm.length - 1) / (warm.at(-1) - warm[0]);
  return { workerCount, jobCount, doneCount: done.length, durationS, jobsPerS, samples };
}

/** The median in each quarter of the time. */
function byQuarter(numbers) {
  const edge = (quarter) => (quarter * numbers.length) / 4;
  const quarters = [0, 1, 2, 3].map((at) => numbers.slice(edge(at), Math.ceil(edge(at + 1))));
  return quarters.map((part) => quantile(part, 0.5)?.toFixed(0)).join(', ');
}

async function benchDrain() {
  const site = await Installation.start(1, { CURBLINE_SOLVER_THREADS: '1' });
  const job = await districtJob(site.api);
  const one = await drain(site, job, 1, Math.ceil(values.jobs / 5));
  const two = await drain(site, job, 2, Number(values.jobs));
  await site.stop();

  console.log(
    `A backlog of jobs for one district of Cambridge, each of ${values.iterations} iterations on one thread.\n`,
  );
  console.log(
    '| Workers | Jobs | Succeeded | Time, s | Jobs per s, warm | Speed-up | Largest worker by quarter, MB | API by quarter, MB |',
  );
  console.log(`|${'--:|'.repeat(8)}`);
  for (const run of [one, two]) {
    const cells = [
      ...[run.workerCount, run.jobCount, run.doneCount, run.durationS.toFixed(1)],
      ...[run.jobsPerS, run.jobsPerS / one.jobsPerS].map((figure) => figure.toFixed(2)),
      ...['worker', 'api'].map((name) => byQuarter(run.samples.map((sample) => sample[name]))),
    ];
    console.log(`| ${cells.join(' | ')} |`);
    if (run.doneCount < run.jobCount) process.exitCode = 1;
  }
  console.log();
}

/** Reads the answer without unpacking it, so that the time is the server's and not this script's. */
async function timeRequest({ url, key }, agent, path, record) {
  const startedMs = performance.now();
  const headers = { authorization: `Bearer ${key}`, 'accept-encoding': 'gzip' };
  try {
    const request = get(url + path, { agent, headers, signal: AbortSignal.timeout(60_000) });
    const [response] = await once(request, 'response');
    await finished(response.resume());
    if (response.statusCode !== 200) record.errors++;
  } catch {
    record.errors++;
  }
  record.timesMs.push(performance.now() - startedMs);
}

async function benchRequests() {
  const site = await Installation.start(1);
  const { api } = site;
  const solved = async (job) => api.settled(`/v1/jobs/${(await api.post('/v1/jobs', job)).id}`);
  const district = await solved(await districtJob(api));
  const networkId = await api.importNetwork(streetFile(values.city));
  const { id: requiredSetId } = await api.post('/v1/required-sets', { networkId });
  const city = await solved({ requiredSetId, timeLimitS: 1 });

  // A fleet searches for all of its time, where one truck may find a proof and stop.
  const { id } = await api.post('/v1/jobs', {
    requiredSetId,
    fleet: [{ count: 20 }],
    timeLimitS: 600,
  });
  const isRunning = async () => (await api.get(`/v1/jobs/${id}`)).status === 'running';
  await until('the city to be solved', isRunning);

  const [status, districtTours, cityTours] = [0, 1, 2].map(() => ({ timesMs: [], errors: 0 }));
  const deadline = Date.now() + 1000 * values.seconds;
  async function client(seed) {
    const [random, agent] = [new Random(seed), new Agent({ keepAlive: true })];
    while (Date.now() < deadline) {
      await sleep(2 * POLL_MS * random.next());
      await timeRequest(api, agent, `/v1/jobs/${id}`, status);
      if (random.below(POLLS_PER_DOWNLOAD) > 0) continue;
      const [job, record] = random.below(10) > 0 ? [district, districtTours] : [city, cityTours];
      const path = `/v1/jobs/${job.id}/tours?format=${random.pick(FORMATS)}`;
      await timeRequest(api, agent, path, record);
    }
    agent.destroy();
  }
  await Promise.all(Array.from({ length: Number(values.clients) }, (_, seed) => client(seed)));
  if (!(await isRunning())) throw new Error('The solve ended before the clients did.');
  await site.stop();

  console.log(
    `${values.clients} clients for ${values.seconds} s, while ${values.city} is solved for 20 trucks on two threads.\n`,
  );
  console.log('| Request | Count | Errors | Median, ms | p99, ms | Longest, ms |');
  console.log(`|---|${'--:|'.repeat(5)}`);
  const rows = {
    Status: status,
    "A district's tours": districtTours,
    "The city's tours": cityTours,
  };
  for (const [name, { timesMs, errors }] of Object.entries(rows)) {
    const figures = [0.5, 0.99, 1].map((share) => quantile(timesMs, share)?.toFixed(0) ?? '');
    console.log(`| ${name} | ${timesMs.length} | ${errors} | ${figures.join(' | ')} |`);
    if (errors > 0) process.exitCode = 1;
  }
}

const PARTS = { drain: benchDrain, requests: benchRequests };
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[name]();
