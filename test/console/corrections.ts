import type { Browser } from 'playwright-core';
import { uploadForm } from '../support/api-client.js';
import type { Service } from '../support/service.js';
import { until } from '../support/until.js';
import { ConsoleUser } from './console-user.js';
import { corner, gridTown } from './grid-town.js';

/** Each test opens a network and a browser profile of its own. */
export function correctionsSuite(context: () => { service: Service; browser: Browser }) {
  let user: ConsoleUser;
  afterEach(async () => {
    await user.page.close();
    expect(user.faults).toEqual([]);
  });

  async function open(content = gridTown(), { map = true } = {}) {
    const { service, browser } = context();
    const { id } = await service.api.importNetwork({ name: 'town.geojson', content });
    const { url, key } = service.api;
    user = await ConsoleUser.open(browser, `${url}/#key=${key}&network=${id}&step=network`, {
      map,
    });
    await user.sees('Your street network');
    const path = `/v1/networks/${id}`;
    const corrections = async () =>
      (await service.api.get(`${path}/corrections`)).items.map((item) => item.correction);
    return { service, id, path, corrections };
  }

  test('corrects a street in its card, and undoes that', async () => {
    const { corrections } = await open();
    await user.clickStreet('Row 1b');
    await user.press('Correct this street');
    await user.choose('Direction', 'One-way, westbound');
    await user.field('Max height (m)').fill('2.5');
    await user.press('Save');
    await user.seesFigure('One-way segments', '1');
    expect((await corrections())[0].set).toEqual({ direction: 'backward', maxHeightM: 2.5 });

    await user.unfold('Corrections');
    await user.sees('1. Row 1b: One-way, westbound · Max height 2.5 m');
    await user.press('Undo correction 1');
    await user.seesFigure('One-way segments', '0');
  });

  test('joins a crossing and links an island from the list of problems', async () => {
    const town = gridTown();
    const geometry = { type: 'LineString', coordinates: [corner(0.5, 0.5), corner(1.5, 0.5)] };
    town.features.push({ ...town.features[1], geometry });
    await open(town);
    await user.unfold('Problems');
    await user.press('Join: Crossing separate');
    await user.seesFigure('Segments', '28');

    await user.press(/^Link: Island/);
    await user.clickStreet('Column 3b');
    await user.clickStreet('Island Road');
    await user.press('Finish link');
    await user.seesFigure('Connected', '100.0%');
  });

  test('names a correction that a new file does not fit, and goes back', async () => {
    const { service, path } = await open(gridTown(), { map: false });
    await service.api.post(`${path}/corrections`, { at: [corner(4, 1.5)], remove: true });
    const content = { ...gridTown(), features: gridTown().features.slice(1, 7) };
    await service.api.call('PUT', `${path}/file`, uploadForm({ name: 'wrong.geojson', content }));
    await user.page.reload();
    await user.sees(/^Not applied. The network no longer has "Island Road"/);
    await user.unfold('Versions');
    await user.press('Go back to version 2');
    await user.seesFigure('Segments', '24');
  });

  test('offers to import again what this release reads differently', async () => {
    const { service, id, path } = await open(gridTown(), { map: false });
    const options = {
      fields: { oneway: 'remark' },
      onewayValues: { forward: ['zig'], both: ['zag'] },
    };
    await service.sql(
      'UPDATE network_version SET checked_by = NULL, reimport_changes = NULL, options = $2 WHERE id = $1',
      [id, JSON.stringify(options)],
    );
    await until('the check', async () => (await service.api.get(path)).reimportChanges);
    await user.page.reload();
    await user.sees('3 segments (300 m) would have another direction.');
    await user.press('Import again');
    await user.seesFigure('One-way segments', '3');
    expect(await user.button('Import again').count()).toBe(0);
  });
}
