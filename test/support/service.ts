import { randomBytes } from 'node:crypto';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { Redis } from 'ioredis';
import { ApiClient } from './api-client.js';
import { CliProcess, runCli, type Settings } from './cli-process.js';
import { copyEmptyDatabase } from './database-template.js';
import { query } from './query.js';
import { describeIf } from './shared-data.js';
import { PATIENCE_MS } from './until.js';

// So that a wait gives up, and says what it waited for, before its test is cut off.
jest.setTimeout(2 * PATIENCE_MS);

const { TEST_DATABASE_URL, TEST_REDIS_URL } = process.env;

/** Whether tests run on real PostGIS and Redis, with the API and the worker as separate processes. */
export const ON_SERVERS = Boolean(TEST_DATABASE_URL && TEST_REDIS_URL);

/** no-skips.cjs knows these by their names, and leaves them to the run on servers. */
export function describeOnServers(name: string, tests: () => void) {
  const missing = 'it needs real PostGIS and Redis (`npm run test:servers` starts them)';
  describeIf(ON_SERVERS, missing)(`${name} (on servers)`, tests);
}

/** One installation of the built product, with a database and a queue of its own. */
export class Service {
  /** With an admin key, unless the settings took that away. */
  api!: ApiClient;
  server!: CliProcess;
  /** The process that runs jobs. On the embedded database that is `server`. */
  worker!: CliProcess;
  private readonly processes: CliProcess[] = [];

  private constructor(
    private readonly name: string,
    readonly dataFolder: string,
    readonly settings: Settings,
  ) {}

  /** Makes an empty installation, without starting it. */
  static async create(settings: Settings = {}) {
    const service = await Service.createBare(settings);
    if (!service.settings.DATABASE_URL) await copyEmptyDatabase(service.dataFolder);
    return service;
  }

  /** The same with nothing in its data folder, as a new user has it. */
  static async createBare(settings: Settings = {}) {
    const name = `curbline_test_${randomBytes(6).toString('hex')}`;
    const dataFolder = await mkdtemp(join(tmpdir(), 'curbline-test-'));
    return new Service(name, dataFolder, {
      ...(ON_SERVERS && (await createOnServers(name))),
      PORT: '0',
      CURBLINE_DATA: dataFolder,
      CURBLINE_API_KEY: `test-${randomBytes(16).toString('hex')}`,
      CURBLINE_SAMPLE: 'false',
      ...settings,
    });
  }

  static async start(settings?: Settings) {
    const service = await Service.create(settings);
    try {
      await service.start();
      return service;
    } catch (error) {
      await service.destroy();
      throw error;
    }
  }

  /** Starts it, or starts it again after `stop`. `changes` hold for this run only. */
  async start(changes: Settings = {}) {
    this.server = this.spawn(ON_SERVERS ? ['serve', '--no-worker'] : ['serve'], changes);
    this.worker = ON_SERVERS ? this.spawn(['worker'], changes) : this.server;
    const [, url] = await this.server.waitFor(/running at (\S+)[^]*API docs/);
    await this.worker.waitFor(/"Started"/);
    this.api = new ApiClient(url, { ...this.settings, ...changes }.CURBLINE_API_KEY);
  }

  /** Ends all of its processes, and gives their exit statuses. */
  stop(signal?: NodeJS.Signals) {
    const running = this.processes.filter(({ hasEnded }) => !hasEnded);
    return Promise.all(running.map((process) => process.stop(signal)));
  }

  /** One more process on this installation. */
  spawn(args: string[], changes: Settings = {}) {
    const process = new CliProcess(args, { ...this.settings, ...changes });
    this.processes.push(process);
    return process;
  }

  runCli(args: string[]) {
    return runCli(args, this.settings);
  }

  /** All that its processes have logged. */
  get log() {
    return this.processes.map(({ stderr }) => stderr).join('');
  }

  /** The embedded database has an address only while it runs. */
  async databaseUrl() {
    return this.settings.DATABASE_URL ?? readFile(join(this.dataFolder, 'address'), 'utf8');
  }

  /** For states that the API cannot bring about, such as a job from last year. */
  async sql(text: string, parameters?: unknown[]) {
    return query(await this.databaseUrl(), text, parameters);
  }

  /** Loses all that is queued, as a Redis that comes back empty does. */
  async emptyQueue() {
    if (!ON_SERVERS) return void (await this.sql('DELETE FROM bullmq.job'));
    const redis = new Redis(TEST_REDIS_URL!);
    const keys = await redis.keys(`${this.name}:*`);
    if (keys.length > 0) await redis.del(keys);
    await redis.quit();
  }

  async destroy() {
    await this.stop('SIGKILL');
    await rm(this.dataFolder, { recursive: true, force: true });
    if (!ON_SERVERS) return;
    await this.emptyQueue();
    await query(TEST_DATABASE_URL!, `DROP DATABASE ${this.name} WITH (FORCE)`);
  }
}

async function createOnServers(name: string): Promise<Settings> {
  await query(TEST_DATABASE_URL!, `CREATE DATABASE ${name}`);
  const url = Object.assign(new URL(TEST_DATABASE_URL!), { pathname: name });
  return { DATABASE_URL: url.href, REDIS_URL: TEST_REDIS_URL, CURBLINE_QUEUE_PREFIX: name };
}
