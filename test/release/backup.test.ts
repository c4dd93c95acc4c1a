import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { TABLES } from '../../src/platform/backup/tables.js';
import { BINARY } from '../cli/curbline.js';
import { expectClosedTour } from '../service/expectations.js';
import { grid } from '../service/towns.js';
import { ApiClient, SAMPLE_TOWN } from '../support/api-client.js';
import { describeOnServers, ON_SERVERS, Service } from '../support/service.js';
import { expectAnswers, expectDone, KEEP_ALL, RELEASES, unzip } from './fixtures.js';

const release = RELEASES.at(-1)!;
const folder = mkdtempSync(join(tmpdir(), 'curbline-backup-'));
const inFolder = (name: string) => join(folder, name);

afterAll(() => rmSync(folder, { recursive: true }));

/** All but the head, which holds the time. */
const rowsOf = (backup: string) => unzip(backup).split('\n').slice(1);

function write(name: string, content: Uint8Array | string) {
  writeFileSync(inFolder(name), content);
  return inFolder(name);
}

function altered(text: string | RegExp, replacement: string) {
  return write('altered', gzipSync(unzip(release.backup).replace(text, replacement)));
}

async function expectRefusal(service: Service, args: string[], cause: RegExp) {
  const { status, stderr } = await service.runCli(args);
  expect([status, stderr.trimEnd().split('\n')]).toEqual([2, [expect.stringMatching(cause)]]);
}

describe('backup and restore', () => {
  // The source is always embedded, so on servers this is the move to a real database.
  let source: Service;
  let target: Service;
  let networkId: string;
  const backup = inFolder('live.backup');

  beforeAll(async () => {
    source = await Service.create({ ...KEEP_ALL, DATABASE_URL: undefined, REDIS_URL: undefined });
    target = await Service.create(KEEP_ALL);
    await expectDone(source, 'restore', release.backup);
  }, 240_000);

  afterAll(() => Promise.all([source.destroy(), target.destroy()]));

  it('backs up a running service into a private file', async () => {
    const [, url] = await source.spawn(['serve']).waitFor(/running at (\S+)/);
    const api = new ApiClient(url, source.settings.CURBLINE_API_KEY);
    // Large enough for many chunks and batches, with text that JSON, arrays or lines could mangle.
    const note = () => ({ note: randomBytes(500).toString('hex') });
    const name = 'NULL, "{a}" \\ \u2028 ❄';
    networkId = (await api.importNetwork(grid(35, note), { name })).id;

    expect(await expectDone(source, 'backup', backup)).toMatch(/^Backed up 2 networks, 1 schedule/);
    expect(statSync(backup).mode & 0o777).toBe(0o600);
    expect((await api.get('/health/ready')).status).toBe('ok');
  });

  it('leaves out no table', async () => {
    const tables = await source.sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
    const left = tables.map(({ tablename }) => tablename).filter((name) => !TABLES.includes(name));
    const refilled = ['gis_requirement', 'gis_source', 'gis_step', 'gis_street'];
    expect(left.sort()).toEqual([...refilled, 'migrations', 'spatial_ref_sys']);
  });

  it('does not restore under a running service', async () => {
    await expectRefusal(source, ['restore', backup], /Another Curbline process/);
    await source.stop();
  });

  it.each([
    ['is missing', () => inFolder('missing'), /no such file/],
    ['is empty', () => write('empty', ''), /no Curbline backup/],
    ['is something else', () => SAMPLE_TOWN, /no Curbline backup/],
    ['has a later format', () => altered('"format":1', '"format":999'), /newer Curbline/],
    ['has a later schema', () => altered('"migrations":[', '$&"Later",'), /newer Curbline/],
    ['lacks its last bytes', () => write('cut', readFileSync(backup).subarray(0, -4)), /cut short/],
  ])('refuses a file that %s', (_, file, cause) =>
    expectRefusal(target, ['restore', file()], cause),
  );

  // Each of these opens the database, which is slow when that is embedded.
  (ON_SERVERS ? it : it.skip).each([
    ['lacks a table', /\{"table":"setup_step"[^]*/, '', /lacks the table setup_step/],
    ['has an unknown column', '"columns":["id"', '"columns":["other"', /blob does not fit/],
    ['has a bad value', /\n\["[\da-f]/, '\n["x', /a row of blob is not valid/],
  ])('refuses a backup that %s', (_, text, replacement, cause) =>
    expectRefusal(target, ['restore', altered(text, replacement)], cause),
  );

  it('keeps the last backup when a new one fails', async () => {
    const before = readFileSync(backup);
    await expectRefusal(target, ['backup', backup], /never used this database/);
    expect(readFileSync(backup).equals(before)).toBe(true);
    expect(readdirSync(folder).filter((name) => name.endsWith('.partial'))).toEqual([]);
  });

  it('restores every value exactly, where those refusals left nothing behind', async () => {
    await expectDone(target, 'restore', backup);
    await expectDone(target, 'backup', inFolder('again.backup'));
    const [restored, original] = [inFolder('again.backup'), backup].map(rowsOf);
    expect(restored.length).toBe(original.length);
    expect(restored.findIndex((row, at) => row !== original[at])).toBe(-1);
  });

  it('overwrites nothing', () => expectRefusal(target, ['restore', backup], /already used/));

  it('goes on working on the restored data', async () => {
    await target.start();
    await expectAnswers(target.api, release.answers);
    const set = await target.api.post('/v1/required-sets', { networkId });
    const { id } = await target.api.runJob({ requiredSetId: set.id });
    const served = expectClosedTour(await target.api.get(`/v1/jobs/${id}/tours`));
    expect(served).toHaveLength(2 * 35 * 34);
  });
});

describeOnServers('a backup of a real database', () => {
  it('passes through pipes, whatever the server and other schemas are set to', async () => {
    const [source, target] = await Promise.all([Service.create(), Service.create()]);
    const pipe = (service: Service, command: string, input?: Buffer) =>
      execFileSync(process.execPath, [BINARY, command, '-'], {
        env: { ...process.env, ...service.settings },
        input,
        stdio: 'pipe',
      });
    try {
      await expectDone(source, 'restore', release.backup);
      const [{ name }] = await source.sql('SELECT current_database() AS name');
      await source.sql(`ALTER DATABASE ${name} SET DateStyle = 'SQL, DMY'`);
      await source.sql(`ALTER DATABASE ${name} SET extra_float_digits = -10`);
      await expectDone(source, 'backup', inFolder('source.backup'));
      // As in the PostGIS image, whose search path then has another table called `layer`.
      await target.sql('CREATE EXTENSION postgis_topology CASCADE');

      pipe(target, 'restore', pipe(source, 'backup'));
      const copy = write('target.backup', pipe(target, 'backup'));
      expect(rowsOf(copy)).toEqual(rowsOf(inFolder('source.backup')));
      const lengths = 'SELECT length_m FROM segment ORDER BY snapshot_id, id';
      await source.sql(`ALTER DATABASE ${name} RESET ALL`);
      expect(await target.sql(lengths)).toEqual(await source.sql(lengths));
    } finally {
      await Promise.all([source.destroy(), target.destroy()]);
    }
  });
});
