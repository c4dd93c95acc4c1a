import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { ApiClient } from '../support/api-client.js';
import { CliProcess } from '../support/cli-process.js';
import { ConsoleUser } from './console-user.js';

/** Starts `curbline demo` beside a real installation's settings, and works as its dispatcher. */
export async function dispatchSimulatedStorm(browser: Browser) {
  const folder = mkdtempSync(join(tmpdir(), 'curbline-test-'));
  const realData = join(folder, 'real');
  // With this address it would refuse to start, if it read it.
  const settings = { TMPDIR: folder, CURBLINE_DATA: realData, DATABASE_URL: 'not-for-the-demo' };
  const demo = new CliProcess(['demo'], settings);
  try {
    const [address, url, key] = await demo.waitFor(/(http\S+)\/#key=(\w+)\S+/);
    const user = await ConsoleUser.open(browser, address);
    await dispatch(user, new ApiClient(url, key)).finally(() => user.page.close());
    expect(user.faults).toEqual([]);
    expect(existsSync(realData)).toBe(false);
    expect(await demo.stop('SIGINT')).toBe(0);
    expect(readdirSync(folder)).toEqual([]);
  } finally {
    await demo.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

async function dispatch(user: ConsoleUser, api: ApiClient) {
  await user.sees(/^Simulated plow 2\d+ min late/);
  await user.sees(/^Simulated plow 3Off route/);
  await user.sees(/^Blocked · Simulated plow 1/);
  await user.sees(/^Priority 1.*100%$/);
  await user.field('Count service since').fill('2020-01-05T06:00');
  await user.press('Re-plan the rest and send it');
  await user.sees('The re-plan is published to the cabs.');
  await user.sees(/^Closed$/);

  const [{ jobId, signedOffJobId }] = (await api.get('/v1/publications')).items;
  const { previousJobId, replan, summary } = await api.get(`/v1/jobs/${jobId}`);
  const [{ skipped }] = (await api.get(`/v1/jobs/${jobId}/trucks`)).items;
  expect(previousJobId).toBe(signedOffJobId);
  expect(replan.served.length).toBeGreaterThan(30);
  expect(summary.unserved).toMatchObject([{ segmentId: skipped[0].segmentId, reason: 'closed' }]);
}
