// The built product as scripts and benchmarks run it: its processes, and a client of its API.
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { Daemon, environmentWith, freePort, scratchFolder, until } from './processes.js';
import { startPostgres, startRedis } from './servers.js';

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const MAIN = fromRoot('dist/src/main.js');
export const SAMPLE_TOWN = fromRoot('examples/sample-town.geojson');

const ANSWER_WITHIN_MS = 60_000;

/** Real PostGIS and Redis, the API, and workers, each a process of its own. */
export class Installation {
  workers = [];

  static async start(workerCount, settings = {}) {
    const self = new Installation();
    [self.postgres, self.redis] = await Promise.all([startPostgres(), startRedis()]);
    self.env = environmentWith({
      DATABASE_URL: self.postgres.url,
      REDIS_URL: self.redis.url,
      PORT: String(await freePort()),
      TMPDIR: scratchFolder(),
      CURBLINE_API_KEY: randomBytes(24).toString('hex'),
      CURBLINE_SAMPLE: 'false',
      ...settings,
    });
    self.server = self.#daemon('serve', '--no-worker');
    self.api = new Client(`http://127.0.0.1:${self.env.PORT}`, self.env.CURBLINE_API_KEY);
    const workers = Array.from({ length: workerCount }, () => self.addWorker());
    await Promise.all([self.server.start(), ...workers]);
    return self;
  }

  async addWorker() {
    const worker = this.#daemon('worker');
    this.workers.push(worker);
    await worker.start();
  }

  async stop() {
    await Promise.all([this.server, ...this.workers].map((process) => process.stop()));
    await Promise.all([this.postgres.stop('SIGINT'), this.redis.stop()]);
  }

  #daemon(...args) {
    return new Daemon(process.execPath, [MAIN, ...args], { env: this.env, ready: /"Started"/ });
  }
}

export class Client {
  /** Whether to repeat a request that gets no answer or a 503, as a careful client does. */
  outlastsOutages = false;

  constructor(url, key) {
    Object.assign(this, { url, key });
  }

  get(path) {
    return this.call('GET', path);
  }

  post(path, body) {
    return this.call('POST', path, body);
  }

  upload(path, file, method = 'POST') {
    const form = new FormData();
    form.set('file', new Blob([readFileSync(file)]), basename(file));
    return this.call(method, path, form);
  }

  /** All items of a list, newest first. */
  async list(path) {
    const items = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await this.get(`${path}?limit=100${cursor && `&cursor=${cursor}`}`);
      items.push(...page.items);
      cursor = page.nextCursor;
    }
    return items;
  }

  /** Waits until the resource has stopped importing, waiting or running. */
  settled(path) {
    const probe = async () => {
      const resource = await this.get(path);
      return !isUnfinished(resource) && resource;
    };
    return until(`${path} to settle`, probe, 200);
  }

  async importNetwork(file) {
    const { id } = await this.upload('/v1/networks', file);
    const { error } = await this.settled(`/v1/networks/${id}`);
    if (error) throw new Error(error.message);
    return id;
  }

  /** Gives the JSON of a successful answer, and throws on any other. */
  async call(method, path, body) {
    const headers = { authorization: `Bearer ${this.key}`, 'idempotency-key': randomUUID() };
    const request = {
      method,
      headers,
      body: body instanceof FormData ? body : JSON.stringify(body),
    };
    const attempt = () => this.#try(path, request);
    const { status, text } = await until(`an answer to ${method} ${path}`, attempt, 250);
    if (status >= 300) throw new Error(`${method} ${path}: ${status} ${text}`);
    return text && JSON.parse(text);
  }

  async #try(path, request) {
    try {
      const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
      const response = await fetch(this.url + path, { ...request, signal });
      const answer = { status: response.status, text: await response.text() };
      return this.outlastsOutages && answer.status === 503 ? undefined : answer;
    } catch (error) {
      if (!this.outlastsOutages) throw error;
    }
  }
}

export function isUnfinished({ status }) {
  return ['importing', 'queued', 'running'].includes(status);
}

/** Accepts webhooks on loopback. `received` holds the delivery id and the payload of each. */
export async function startWebhookReceiver() {
  const received = [];
  const server = createServer(async (request, response) => {
    // The sender may be killed in mid-request.
    const payload = await json(request).catch(() => undefined);
    if (payload) received.push({ id: request.headers['webhook-id'], payload });
    response.end();
  });
  await once(server.unref().listen(0, '127.0.0.1'), 'listening');
  return { host: `127.0.0.1:${server.address().port}`, received };
}
