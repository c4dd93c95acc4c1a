import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { ApiClient } from '../support/api-client.js';
import type { Service } from '../support/service.js';

const FOLDER = resolve('test/fixtures');

/** What each release left behind, oldest first. scripts/make-release-fixture.js writes them. */
export const RELEASES = readdirSync(FOLDER)
  .filter((name) => /^\d+\.\d+\.\d+$/.test(name))
  .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
  .map((version) => ({
    version,
    backup: resolve(FOLDER, version, 'service.backup'),
    dataFolder: resolve(FOLDER, version, 'data-folder.tar.br'),
    savedPlan: resolve(FOLDER, version, 'saved.plan'),
    ...(JSON.parse(unzip(resolve(FOLDER, version, 'answers.json.gz'))) as Recorded),
  }));

interface Recorded {
  crewKey: string;
  /** By path. */
  answers: Record<string, any>;
}

/** Fixtures only get older. */
export const KEEP_ALL = { CURBLINE_RETENTION_DAYS: '0' };

export function unzip(path: string) {
  return gunzipSync(readFileSync(path)).toString();
}

/** An answer may have gained members, but must have kept each that it had. */
export async function expectAnswers(api: ApiClient, answers: Recorded['answers']) {
  for (const [path, answer] of Object.entries(answers)) {
    expect({ path, answer: await api.get(path) }).toMatchObject({ path, answer });
  }
}

export async function expectDone(service: Service, ...args: string[]) {
  const { status, stderr } = await service.runCli(args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.any(String) });
  return stderr;
}
