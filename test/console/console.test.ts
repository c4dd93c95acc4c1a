import type { Browser } from 'playwright-core';
import { endlessJob } from '../service/towns.js';
import { Service } from '../support/service.js';
import { until } from '../support/until.js';
import { describeWithChromium, launchChromium } from './browser.js';
import { ConsoleUser } from './console-user.js';
import { correctionsSuite } from './corrections.js';
import { dispatchStorm } from './dispatch.js';
import { corner, gridTown, MARKUP_NAME, southWestZone } from './grid-town.js';
import { followTutorial } from './tutorial.js';

const SERVICE_BLUE: [number, number, number] = [0x1d, 0x5f, 0xd6];
const near = (position: number[]) => position.map((part) => expect.closeTo(part, 6));

const TWO_PLOWS = { fleet: [{ name: 'Plow', count: 2 }], depot: corner(3, 0), timeLimitS: 0.3 };

// Each test has a browser profile of its own, and opens a town of its own.
describeWithChromium('the console', () => {
  let service: Service;
  let browser: Browser;
  let user: ConsoleUser;
  const newest = async (things: string) => (await service.api.get(`/v1/${things}`)).items[0];

  /** Opens a new copy of the grid town, with a plan of all its streets if `job` gives the options. */
  async function openTown(job?: object) {
    const { api } = service;
    const file = { name: 'grid.geojson', content: gridTown() };
    const { id: networkId } = await api.importNetwork(file);
    if (job) {
      const set = await api.post('/v1/required-sets', { networkId, rules: [{}] });
      await api.runJob({ requiredSetId: set.id, ...job });
    }
    await user.page.goto(`${api.url}/#network=${networkId}`);
    await (job ? user.sees('Tours are ready') : user.seesFigure('Length', '2.5 km'));
    await user.field('Find a street').or(user.page.getByText('cannot draw the map')).waitFor();
  }

  beforeAll(async () => {
    service = await Service.start();
    browser = await launchChromium();
  }, 240_000);

  beforeEach(async () => {
    user = await ConsoleUser.open(browser, `${service.api.url}/#key=${service.api.key}`);
  });

  afterEach(async () => {
    const faults = [...user.faults];
    await user.page.close();
    expect(faults).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    await service?.destroy();
  });

  test('signs in from a link, and takes the key out of the address', async () => {
    await user.sees('Drop a street file here');
    expect(user.page.url()).not.toContain(service.api.key);
    await user.page.reload();
    await user.sees('Drop a street file here');
  });

  test('sets times from the rule card, a start, and a schedule with holidays', async () => {
    await user.goWithoutMap();
    await openTown();
    await user.goTo('Streets');
    await user.unfold('Times and deadline');
    const geometry = { type: 'LineString', coordinates: [corner(0, 1), corner(3, 1)] };
    const properties = { Day: 'Tues', Side: 'L', Hours: '6AM-10AM' };
    await user.pickFile('From a table', 'signs.geojson', { type: 'Feature', properties, geometry });
    await user.sees('1 row: 0 not read, 0 not matched.');
    await user.seesTotal(/3 segments/);
    await user.press('Remove table');
    await user.press('Add hours');
    await user.field('Tue').check({ force: true });

    await user.goTo('Trucks');
    await user.field('Trucks may leave at').fill('2027-07-06T08:00');
    await user.goTo('Schedule');
    await user.field('Holidays').fill('12-25, 2027-11-25');
    await user.press('Create schedule');
    await user.sees('12-25, 2027-11-25');
    const { id, holidays, job } = await newest('schedules');
    expect([holidays, job.startAt.slice(10)]).toEqual([['12-25', '2027-11-25'], 'T08:00:00-06:00']);
    expect((await newest('required-sets')).rules).toEqual([
      { times: [{ days: ['tue'], from: '08:00', to: '10:00' }] },
    ]);

    const run = await service.api.post(`/v1/schedules/${id}/run`, { date: '2027-07-10' });
    const { networkId } = await service.api.settled(`/v1/jobs/${run.id}`);
    await user.page.goto(`${service.api.url}/#network=${networkId}&step=tours&job=${run.id}`);
    await user.page.reload();
    await user.sees(/Nothing is due from 2027-07-10/);
  });

  test('says why a file cannot be imported', async () => {
    await user.goWithoutMap();
    await user.pickFile('Choose a file', 'empty.geojson', {
      type: 'FeatureCollection',
      features: [],
    });
    await user.sees('empty.geojson could not be imported');
    const { id, error } = await newest('networks');
    await user.sees(error.message);
    await user.press('Delete');
    await user.sees('Drop a street file here');
    expect((await service.api.send('GET', `/v1/networks/${id}`)).status).toBe(404);
  });

  test('goes from a dropped file to downloaded tours in two presses', async () => {
    await user.drop('grid.geojson', gridTown());
    await user.seesFigure('Length', '2.5 km');
    await user.press('Plan now');
    await user.sees('Tours are ready');
    const { name, text } = await user.download('GeoJSON · QGIS, ArcGIS');
    const served = JSON.parse(text).features.filter(
      ({ properties }) => properties.action === 'service',
    );
    expect(name).toMatch(/^grid.*\.geojson$/);
    expect(served).toHaveLength(24);
    await user.seesFigure('Serving', '2.4 km');
    await user.sees('100 m not served');
    await user.unfold('Not joined');
    await user.sees('Island Road');
    await until('the tour on the map', async () => (await user.mapPixels(SERVICE_BLUE)) > 1000);
  });

  test('shows street names as text', async () => {
    await openTown({});
    await user.sees(MARKUP_NAME, user.page.getByRole('region', { name: 'Turn list' }));
    await user.clickStreet(MARKUP_NAME);
    await user.sees('South', user.page.getByRole('region', { name: 'Street details' }));
    await user.sees(/^Served by Truck 1 after/);
    expect(await user.page.locator('img').count()).toBe(0);
    await user.keys('Escape');
  });

  test('plays the tour back, and the turn list follows', async () => {
    await openTown({});
    await user.field('Time into the shift').press('End');
    await user.sees(/arrive|end/i, user.page.locator('.direction[aria-current=true]'));
    await user.press('Play');
    await user.button('Pause').waitFor();
    await user.press('Show whole tours');
    await user.page.locator('.pin.truck').waitFor({ state: 'detached' });
  });

  test('switches to US units, in the turn list too', async () => {
    await user.goWithoutMap();
    await openTown({});
    await user.field('mi').check();
    await user.seesFigure('Serving', '1.5 mi');
    await user.sees(/^\d+ ft · /);
    await user.field('km').check();
  });

  test('corrects the field mapping', async () => {
    await user.goWithoutMap();
    await openTown({});
    await user.goTo('Network');
    await user.seesFigure('One-way segments', '0');
    await user.sees('No one-way field was found');
    await user.choose('One-way', 'remark');
    await user.choose(/^zig/, 'Along the line');
    await user.choose(/^zag/, 'Two-way');
    await user.press('Import again with these settings');
    await user.seesFigure('One-way segments', '3');
    await user.goTo('Tours');
    await user.sees('planned with an earlier version of the network');
  });

  test('chooses streets by attribute, by clicking and from a file', async () => {
    await openTown();
    await user.goTo('Streets');
    await user.seesTotal(/^2\.5 km25 segments/);
    await user.press('By attribute');
    await user.choose('Attribute', 'district');
    await user.seesTotal(/No streets chosen/);
    expect(await user.button('Plan now').isDisabled()).toBe(true);
    await user.field(/^South/).check();
    await user.seesTotal(/^300 m3 segments/);
    await user.choose('Serve', 'Both curbs');
    await user.seesTotal(/600 m with every curb/);

    await user.press('Click streets');
    await user.clickStreet('Row 2c');
    await user.seesTotal(/^400 m4 segments/);
    await user.clickStreet('Row 0c');
    await user.seesTotal(/^300 m3 segments/);
    await user.press('Done');

    await user.pickFile('Zone or route file', 'zones.geojson', southWestZone());
    await user.seesTotal(/^600 m6 segments/);
  });

  test('draws a zone with the keyboard alone', async () => {
    await openTown();
    await user.goTo('Streets');
    await user.button('Remove rule').press('Enter');
    await user.seesTotal(/No streets chosen/);
    await user.find('Row 2b');
    await user.button('Draw a zone').press('Enter');
    await user.keys('ArrowUp', 'Enter', 'ArrowDown', 'ArrowDown', 'ArrowLeft', 'Enter');
    await user.keys('ArrowRight', 'ArrowRight', 'Enter', 'Enter');
    await user.seesTotal(/^100 m1 segment/);
    await user.press('All streets');
    await user.seesTotal(/25 segments/);
  });

  test('plans two trucks from a depot, around a closed street and a banned turn', async () => {
    await openTown();
    await user.goTo('Streets');
    await user.press('Close a street');
    await user.clickStreet('Row 1b');
    await user.press('Ban a turn');
    await user.clickStreet('Row 2a');
    await user.clickStreet('Column 1c');
    await user.sees('Row 2a → Column 1c');
    await user.press('Set up trucks');
    await user.press('Place the depot');
    await user.find('Column 3a');
    await user.keys('ArrowDown', 'Enter');
    await user.sees('Near Column 3a');
    await user.field('Name').fill('Plow');
    await user.field('How many').fill('2');
    await user.unfold('Search');
    await user.field('Search for at most (s)').fill('1');
    await user.page.reload();
    await user.press('Plan tours');
    await user.sees('2 trucks');

    const { features, summary } = JSON.parse((await user.download('GeoJSON · QGIS, ArcGIS')).text);
    const drive = features.map(({ properties }) => properties.name).join('|');
    expect(drive).not.toMatch(/Row 1b|Row 2a\|Column 1c/);
    expect(summary.unserved.map(({ name }) => name).sort()).toEqual(['Island Road', 'Row 1b']);
    expect(features[0].geometry.coordinates[0]).toEqual(near(corner(3, 0)));
    const { options } = await service.api.get(`/v1/jobs/${(await newest('jobs')).id}`);
    expect(options.turns.banned[0].via).toEqual(near(corner(1, 2)));
  });

  test('scores the route that is driven today', async () => {
    await user.goWithoutMap();
    await openTown(TWO_PLOWS);
    const coordinates = [corner(3, 0), corner(2, 0), corner(2, 1), corner(3, 1), corner(3, 0)];
    const geometry = { type: 'LineString', coordinates };
    await user.unfold('Compare with today');
    await user.pickFile('Choose a GPX or GeoJSON route', 'today.geojson', {
      type: 'Feature',
      properties: {},
      geometry,
    });
    await user.sees(/^400 m \(.* less than the plan\)$/);
  });

  test('downloads every format for one truck, and prints its sheet', async () => {
    await user.goWithoutMap();
    await openTown(TWO_PLOWS);
    await user.press(/Plow 2/);
    const names: string[] = [];
    for (const format of await user.field('Format').locator('option').allTextContents()) {
      names.push((await user.download(format)).name);
    }
    expect(names.map((name) => name.split('.').at(-1)).join(' ')).toBe(
      'gpx kml geojson zip csv json html json',
    );

    await user.choose('Format', 'GPX · OsmAnd, Garmin');
    await user.field('Cut into legs that never overlap').check();
    const { text } = await user.download('GPX · OsmAnd, Garmin');
    expect(text).toMatch(/Plow 2.*leg 1/i);
    expect(text).not.toContain('Plow 1');

    const [sheet] = await Promise.all([user.page.waitForEvent('popup'), user.press('Print')]);
    await user.sees('Plow 2', sheet);
    await sheet.close();
  });

  test('warns that tours are out of date, and says why a plan fails', async () => {
    await user.goWithoutMap();
    await openTown(TWO_PLOWS);
    await user.goTo('Trucks');
    await user.unfold('Load, own depot');
    await user.field('Full load (t)').fill('1');
    await user.field('Used (t per km)').fill('500');
    await user.goTo('Tours');
    await user.sees('other streets or trucks than you have set up now');
    await user.press('Plan again');
    await user.sees('No tours could be planned');
    await user.sees('raise the full load, use less of it, or leave the street out.');
  });

  test('shows cost and bound while it plans, and cancels', async () => {
    await user.goWithoutMap();
    const job = { ...(await endlessJob(service.api)), fleet: [{ count: 7 }] };
    const { id, networkId } = await service.api.post('/v1/jobs', job);
    await user.page.goto(`${service.api.url}/#network=${networkId}`);
    await user.page.getByRole('img', { name: /^Best plan .*, lower bound/ }).waitFor();
    await user.press('Cancel planning');
    await user.sees('Planning was cancelled');
    expect((await service.api.get(`/v1/jobs/${id}`)).status).toBe('cancelled');
  });

  test('stops a search and shows its best tours', async () => {
    await user.goWithoutMap();
    const { id, networkId } = await service.api.post('/v1/jobs', await endlessJob(service.api));
    await user.page.goto(`${service.api.url}/#network=${networkId}`);
    await user.press('Stop and keep the best tours');
    await user.page.getByRole('button', { name: /^Download/ }).waitFor();
    expect((await service.api.get(`/v1/jobs/${id}`)).status).toBe('succeeded');
    await user.page.goto(`${service.api.url}/#`);
    await service.api.call('DELETE', `/v1/jobs/${id}`);
  });

  test('goes through the tutorial', () => followTutorial(user, service), 300_000);

  test('follows the trucks, and sends them a re-plan', () => dispatchStorm(user, service.api));

  describe('corrections', () => correctionsSuite(() => ({ service, browser })));

  test('carries the licences of what it bundles', async () => {
    const notices = await service.api.get('/licenses.txt');
    for (const name of [
      'maplibre-gl',
      'earcut',
      'preact',
      'lucide-preact',
      '@fontsource-variable/inter',
    ]) {
      expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
    }
  });
});
