import { readFileSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rm, utimes } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RateLimiter } from '../../src/api/keys/rate-limiter.js';
import type { JobProgress } from '../../src/api/schemas/jobs.js';
import { fileCache } from '../../src/api/threads/file-cache.js';
import { assertAllowedHost } from '../../src/api/webhooks/allowed-hosts.js';
import { packageFile } from '../../src/common/package-file.js';
import { loadConfig, SETTING_NAMES, unknownSettings } from '../../src/platform/config.js';
import { isOutage } from '../../src/platform/database/outage.js';
import { removeAbandoned } from '../../src/platform/storage/scratch-file.js';
import { withPoint } from '../../src/workers/processors/progress-history.js';

describe('settings', () => {
  it('take flags before the environment, and an empty value as none', () => {
    const config = loadConfig(
      { PORT: 1 },
      { PORT: '2', HOST: '', CURBLINE_WEBHOOK_HOSTS: 'A.example.org, b.example.org:8443' },
    );
    expect(config).toMatchObject({
      PORT: 1,
      HOST: '127.0.0.1',
      CURBLINE_WEBHOOK_HOSTS: ['a.example.org', 'b.example.org:8443'],
    });
  });

  it('name the one at fault, but not its value', () => {
    const load = () => loadConfig({}, { DATABASE_URL: 'mysql://me:secret@db.example.org' });
    expect(load).toThrow(/DATABASE_URL/);
    expect(load).not.toThrow(/secret/);
    expect(() => loadConfig({}, { REDIS_URL: 'redis://redis.example.org' })).toThrow(
      /without DATABASE_URL/,
    );
    expect(unknownSettings({ CURBLINE_APIKEY: 'x', CURBLINE_API_KEY: 'x', PATH: '' })).toEqual([
      'CURBLINE_APIKEY',
    ]);
  });

  it('are all in the manual', () => {
    const manual = readFileSync(packageFile('docs/configuration.md'), 'utf8');
    expect(SETTING_NAMES.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  });
});

it.each([
  ['https://hooks.example.org/a', true],
  ['http://HOOKS.example.org:80/a', true],
  ['https://fleet.example.org:8443/', true],
  ['https://hooks.example.org:8443/', false],
  ['https://fleet.example.org/', false],
  ['https://sub.hooks.example.org/', false],
  ['https://hooks.example.org@other.example.org/', false],
])('the webhook address %s is allowed: %s', (address, isAllowed) => {
  const check = expect(() =>
    assertAllowedHost(address, ['hooks.example.org', 'fleet.example.org:8443']),
  );
  (isAllowed ? check.not : check).toThrow();
});

it('limits the rate per key and minute', () => {
  const limiter = new RateLimiter(2);
  const requests: [string, number][] = [
    ['a', 0],
    ['a', 1],
    ['a', 20],
    ['b', 21],
    ['a', 60],
  ];
  expect(requests.map(([key, timeS]) => limiter.take(key, timeS * 1000))).toEqual([0, 0, 40, 0, 0]);
});

it('renders a file once, drops the one used least recently, and forgets a failure', async () => {
  const cached = fileCache(20, 10);
  let rendered = '';
  const get = (key: string) =>
    cached(key, async () => {
      rendered += key;
      if (key === 'x') throw new Error('Failed.');
      return { contentType: '', fileName: key, gzipped: new Uint8Array(10), bytes: 10 };
    });
  await Promise.all([get('a'), get('a')]);
  for (const key of 'bacabxx') await get(key).catch(() => {});
  expect(rendered).toBe('abcbxx');
});

it('gives a file to those who wait for it, though it is too large or evicted meanwhile', async () => {
  const cached = fileCache(20, 1);
  const get = (key: string, bytes: number) =>
    cached(key, async () => {
      await new Promise(setImmediate);
      return { contentType: '', fileName: key, gzipped: new Uint8Array(bytes), bytes };
    });
  const files = await Promise.all([get('a', 10), get('b', 10), get('c', 99)]);
  expect(files.map(({ fileName }) => fileName)).toEqual(['a', 'b', 'c']);
});

it('thins a long history of progress evenly, keeping both ends', () => {
  let progress: JobProgress | null = null;
  for (let elapsedS = 0; elapsedS <= 1000; elapsedS++)
    progress = withPoint(progress, { elapsedS, cost: 2, lowerBound: 1, gap: 1 });
  const times = progress!.history.map(({ elapsedS }) => elapsedS);
  expect([times.length, times[0], times.at(-1)]).toEqual([100, 0, 1000]);
  expect(Math.max(...times.slice(1).map((time, before) => time - times[before]))).toBeLessThan(25);
});

it.each([
  [{ code: 'ENOENT', syscall: 'connect' }, true],
  [{ code: 'ENETUNREACH' }, true],
  [{ code: '57P01' }, true],
  [{ message: 'Driver not Connected' }, true],
  [{ code: 'ENOENT', syscall: 'open' }, false],
  [{ code: '23505' }, false],
])('takes %j for an outage: %s', (members, expected) => {
  expect(isOutage(Object.assign(new Error('Failed.'), members))).toBe(expected);
});

it('removes old copies of uploads, and nothing else', async () => {
  const parent = await mkdtemp(join(tmpdir(), 'scratch-'));
  for (const name of ['curbline-upload-old', 'curbline-upload-new', 'other-old']) {
    await mkdir(join(parent, name));
    if (name.endsWith('old')) await utimes(join(parent, name), 0, 0);
  }
  await removeAbandoned(parent);
  expect((await readdir(parent)).sort()).toEqual(['curbline-upload-new', 'other-old']);
  await rm(parent, { recursive: true });
});
