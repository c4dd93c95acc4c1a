import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Service } from '../support/service.js';
import type { ConsoleUser } from './console-user.js';

/** Does what docs/tutorial.md says. With TUTORIAL_PICTURES set to a folder, it also takes its pictures. */
export async function followTutorial(user: ConsoleUser, { api }: Service) {
  const { page } = user;
  const newest = async (things: string) => (await api.get(`/v1/${things}`)).items[0];

  async function picture(name: string) {
    const folder = process.env.TUTORIAL_PICTURES;
    if (!folder) return;
    await page.waitForTimeout(1500);
    await page.screenshot({ path: join(folder, `${name}.png`) });
  }

  /** Does something that opens another plan, and waits until that is on screen. */
  async function planned(action: () => Promise<unknown>) {
    const before = page.url();
    const jobOf = (url: string) => /job=([\w-]+)/.exec(url)?.[1];
    await action();
    await page.waitForURL(({ href }) => ![undefined, jobOf(before)].includes(jobOf(href)));
    const job = await api.settled(`/v1/jobs/${jobOf(page.url())}`);
    expect(job.error).toBeNull();
    await user.field('Plan name').waitFor();
    return job;
  }

  const town = await readFile('examples/sample-town.geojson', 'utf8');
  await user.pickFile('Choose a file', 'sample-town.geojson', town);
  await user.sees('Your street network');

  await user.goTo('Streets');
  await user.choose('Serve', 'Both curbs');
  await user.goTo('Trucks');
  await user.field('Trucks may leave at').fill('2027-01-05T04:00');
  await user.unfold('Start from today’s beats');
  await user.choose('Attribute that names the beat', 'district');
  await user.unfold('Search');
  await user.field('Search for at most (s)').fill(process.env.TUTORIAL_PICTURES ? '3' : '0.5');
  const beats = await planned(() => user.press('Plan tours'));
  expect(beats.options.work).toBe('plow');
  expect([beats.options.speeds, beats.options.turns]).toEqual([undefined, undefined]);
  expect(beats.summary.tours.map(({ vehicle }) => vehicle)).toEqual(['East', 'West']);
  await user.seesFigure('Done at', '0[45]:\\d\\d');
  await picture('beats');

  await user.unfold('Move streets');
  const even = await planned(() => user.press('Even out the tours'));
  expect(even.summary.tours.map(({ vehicle }) => vehicle)).toEqual(['East', 'West']);
  await user.unfold('Move streets');
  await user.choose('Give streets to', 'West');
  await user.press('Click streets');
  await user.clickStreet('Meadow Crescent');
  const given = await planned(() => user.press('Use 1 segment'));
  expect(given).toMatchObject({ basedOn: even.id, options: { assign: [{ vehicle: 'West' }] } });
  const { features } = await api.get(`/v1/jobs/${given.id}/tours?tour=2`);
  expect(features.map(({ properties }) => properties)).toContainEqual(
    expect.objectContaining({ name: 'Meadow Crescent', action: 'service' }),
  );
  await user.sees('What the change cost');
  expect((await planned(() => user.press('Undo'))).id).toBe(even.id);
  const locked = await planned(() => user.button('Lock this tour').first().click());
  expect(locked.options.lock).toEqual(['East']);
  expect(locked.options.assign).toBeUndefined();
  await planned(() => user.press('Unlock this tour'));

  await user.press('Show the whole network');
  await user.unfold('Compare with another plan');
  await user.field('Other plan').selectOption({ index: 4 });
  await user.sees(/goes to another truck/);
  await page.getByRole('table').scrollIntoViewIfNeeded();
  await picture('compare');
  await user.choose('Other plan', 'None');
  await user.unfold('Finish time by number');
  await user.field('Numbers of trucks').fill('3');
  await user.press('Plan each');
  await user.button(/^3 trucks.* min$/).waitFor();

  await user.goTo('Streets');
  await user.press('Close a street');
  await user.clickStreet('Boathouse Lane');
  await user.press('Show the whole network');
  const closed = await planned(() => user.press('Plan now'));
  expect(closed.summary.changes.movedM).toBe(0);
  await user.sees(/^Closed$/);
  await picture('closure');
  await planned(() => user.press('Undo'));

  await user.field('Plan name').fill('Winter routes');
  await user.press('Save name');
  await user.press('Publish');
  await user.sees('Published');
  const signedOff = await newest('publications');

  await user.field('Steps').getByRole('tab', { selected: true }).press('ArrowRight');
  await user.field('Sat').uncheck();
  await user.field('Sun').uncheck();
  await user.field('Time').fill('02:30');
  await user.press('Create schedule');
  await user.sees('Weekdays at 02:30');
  const schedule = await newest('schedules');
  expect(schedule).toMatchObject({
    cron: '30 2 * * 1,2,3,4,5',
    timezone: 'America/Chicago',
    job: { basedOn: signedOff.jobId },
  });
  expect(schedule.job.closures).toBeUndefined();
  await user.press('Run now');
  await user.sees('The latest run waits for approval.');
  await picture('schedule');
  await user.press('Publish');
  await user.sees('Nightly tours', page.getByRole('region', { name: 'Published for the crews' }));
  await user.press('Pause');
  await user.sees('None while paused');

  await planned(() => user.button(/^Nightly tours.*Published$/).click());
  await user.unfold('Re-plan in mid-shift');
  await user.field('Minutes since the start').fill('10');
  await user.field('East is out').check();
  const replan = await planned(() => user.press('Re-plan what is left'));
  expect(replan.summary.tours.map(({ vehicle }) => vehicle)).toEqual(['West']);

  expect(await page.getByText('than you have set up now').count()).toBe(0);

  // A later experiment must not reach the crews.
  await user.goTo('Schedule');
  const asked = page.waitForResponse(/\/run$/);
  await user.press('Plan new routes from scratch');
  const afresh = await (await asked).json();
  expect(afresh.previousJobId).toBeNull();
  await api.settled(`/v1/jobs/${afresh.id}`);

  await user.press('Networks');
  await user.unfold('Keys for crews');
  await user.field('Who it is for').fill('Night crew');
  await user.press('Make a key');
  const key = await page.locator('.notice code').innerText();
  await user.press('Sign out');
  await page.reload();
  await user.field('API key').fill('wrong');
  await user.keys('Enter');
  await user.sees('That key is not valid');
  await user.field('API key').fill(key);
  await user.keys('Enter');
  await user.choose('Truck', 'West');
  expect(await user.field('Truck').locator('option').allTextContents()).toEqual([
    'All trucks',
    'West',
  ]);
  expect((await user.download('KML · Google Earth')).text).toContain('West');

  await api.call('DELETE', `/v1/publications/${(await newest('publications')).id}`);
  await page.reload();
  await user.sees('Nothing is published, so these are drafts.');
}
