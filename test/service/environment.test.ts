import pg from 'pg';
import { loadConfig } from '../../src/platform/config.js';
import { areTimeZonesOld } from '../../src/platform/time-zones.js';

function clientFor(DATABASE_URL: string, more = {}) {
  return new pg.Client(loadConfig({}, { DATABASE_URL, ...more }).DATABASE_URL);
}

it.each([
  ['100%', '100%'],
  ['a%zz%41', 'a%zz%41'],
  ['%ff', '%ff'],
  ['a%25b%2Fc', 'a%b/c'],
  ['a:b@c d', 'a:b@c d'],
  ['a/b#c?d', 'a/b#c?d'],
])('reads the password %s as %s', (given, password) => {
  const DATABASE_URL = `postgres://me:${given}@db.example.org/city`;
  expect(clientFor(DATABASE_URL)).toMatchObject({ user: 'me', password, host: 'db.example.org' });
  const { REDIS_URL } = loadConfig({}, { DATABASE_URL, REDIS_URL: `redis://:${given}@redis` });
  expect(decodeURIComponent(new URL(REDIS_URL!).password)).toBe(password);
});

it.each([
  'postgres://db.example.org:5432/city?user=me@example.org',
  'postgres://me@/city?host=/run/postgresql',
  'postgres:///city',
])('leaves %s as it is', (DATABASE_URL) => {
  expect(loadConfig({}, { DATABASE_URL }).DATABASE_URL).toBe(DATABASE_URL);
});

it.each([
  ['', {}, false],
  ['?sslmode=disable', { PGSSLMODE: 'require' }, false],
  ['?sslmode=require', {}, { rejectUnauthorized: false }],
  ['', { PGSSLMODE: 'require' }, { rejectUnauthorized: false }],
  ['?sslmode=no-verify', {}, { rejectUnauthorized: false }],
  ['?sslmode=verify-ca', {}, {}],
  ['?sslmode=verify-full', {}, {}],
  ['?sslrootcert=system', {}, {}],
])('takes "%s" and %j for the TLS options %j', (parameters, more, ssl) => {
  expect(clientFor(`postgres://db.example.org/city${parameters}`, more).ssl).toEqual(ssl);
});

it.each([
  ['2025c', '2026-12-20', true],
  ['2026a', '2026-12-20', true],
  ['2026e', '2026-12-20', false],
  ['2027a', '2028-12-31', false],
  ['2027a', '2029-01-01', true],
])('takes the time zone data %s on %s for old: %s', (release, day, isOld) => {
  expect(areTimeZonesOld(release, new Date(day))).toBe(isOld);
});
