import type { Browser, Page } from 'playwright-core';
import { FixTable } from '../../src/api/storage/tables/fix.js';
import type { Course, CourseStep } from '../../src/exports/guidance.js';
import { distanceM, interpolate } from '../../src/streets/geometry/geodesy.js';
import type { Position } from '../../src/streets/network.js';
import { describeWithChromium, launchChromium } from '../console/browser.js';
import { at, line } from '../planning/town.js';
import { expectProblem } from '../service/expectations.js';
import { Service } from '../support/service.js';
import { PATIENCE_MS, until } from '../support/until.js';

const BLOCK_M = 150;
const [FIX_EVERY_M, FIX_EVERY_MS] = [25, 3000];

/** Three blocks by one. Birch Street is one-way. */
const TOWN = {
  type: 'FeatureCollection',
  features: [
    ...['Main Street', 'Lake Road'].flatMap((name, row) =>
      [0, 1, 2].map((column) => [name, [column, row], [column + 1, row]]),
    ),
    ...['Ash', 'Birch', 'Cedar', 'Dogwood'].map((tree, column) => [
      `${tree} Street`,
      [column, 0],
      [column, 1],
    ]),
  ].map(([name, ...ends]: any, id) => ({
    type: 'Feature',
    properties: { id: `S${id}`, name, oneway: name === 'Birch Street' ? 'yes' : 'no' },
    geometry: line(...ends.map(([x, y]) => [BLOCK_M * x, BLOCK_M * y])),
  })),
};

/** A phone in a truck. Its clock runs with the simulated drive. */
class Cab {
  /** The last course that the server sent. */
  course!: Course;
  /** The arcs that were driven from end to end while the screen said "Blade down". */
  readonly plowed = new Set<number>();
  readonly said: string[] = [];
  readonly times: number[] = [];
  private nowMs = Date.now();

  constructor(readonly page: Page) {}

  async open(address: string) {
    const { page } = this;
    page.on('response', async (response) => {
      if (!/guidance|detour/.test(response.url()) || response.status() !== 200) return;
      this.course = (await response.json()).course ?? this.course;
    });
    await page.exposeFunction('said', (text: string) => this.said.push(text));
    await page.addInitScript(() => {
      const scope = window as any;
      speechSynthesis.speak = ({ text }) => scope.said(text);
      const watch = navigator.geolocation.watchPosition.bind(navigator.geolocation);
      // Tells the test when the page has taken a fix.
      navigator.geolocation.watchPosition = (onFix, ...others) =>
        watch((fix) => (onFix(fix), scope.fixed(Date.now())), ...others);
    });
    await page.exposeFunction('fixed', (timeMs: number) => this.times.push(timeMs));
    await page.goto(address);
  }

  async wait(ms: number) {
    await this.page.clock.setFixedTime((this.nowMs += ms));
  }

  async moveTo([longitude, latitude]: Position) {
    await this.wait(FIX_EVERY_MS);
    await this.page.context().setGeolocation({ longitude, latitude, accuracy: 5 });
    await until('the fix', () => this.times.at(-1) === this.nowMs);
  }

  /** Drives the part of a street between two shares of its length. */
  async drive(
    { coordinates: [from, to], arc }: Pick<CourseStep, 'coordinates' | 'arc'>,
    start = 0,
    end = 1,
  ) {
    const count = Math.round(distanceM(from, to) / FIX_EVERY_M);
    for (let fix = start * count; fix < end * count; fix++) {
      await this.moveTo(interpolate(from, to, (fix + 0.5) / count));
      if (fix === 2 && (await this.tool()) === 'Blade down') this.plowed.add(arc);
    }
  }

  tool() {
    return this.page.getByRole('status').innerText();
  }

  shows(text: string | RegExp) {
    return this.page.getByText(text).first().waitFor();
  }

  tap(name: string | RegExp) {
    return this.page.getByRole('button', { name }).click();
  }

  /** Waits for the course that `cause` brings. */
  async newCourse(cause: () => Promise<unknown>) {
    const before = this.course;
    await cause();
    await until('a new course', () => this.course !== before);
    return this.course.steps;
  }
}

describeWithChromium("the driver's page", () => {
  let service: Service;
  let browser: Browser;
  let networkId: string;

  beforeAll(async () => {
    [service, browser] = await Promise.all([Service.start(), launchChromium()]);
    networkId = (await service.api.importNetwork({ name: 'town.geojson', content: TOWN })).id;
  });

  afterAll(() => Promise.all([browser?.close(), service?.destroy()]));

  async function publish(name: string, rules: object[], count = 1) {
    const { api } = service;
    const { id: requiredSetId } = await api.post('/v1/required-sets', { networkId, name, rules });
    const settings = {
      requiredSetId,
      work: 'plow',
      depot: at(0, 0),
      maxIterations: 50,
      timeLimitS: 60,
    };
    const job = await api.runJob({ ...settings, fleet: [{ name, count }] });
    const { id: publicationId, tours } = await api.post('/v1/publications', { jobId: job.id });
    const link = await api.post('/v1/cab-links', { publicationId, vehicle: tours[0].vehicle });
    return { job, settings, publicationId, link };
  }

  it('leads through a wrong turn, a loss of signal, a skip and a re-plan, and coverage agrees', async () => {
    const { api } = service;
    const roads = { where: { name: ['Main Street', 'Lake Road'] }, service: 'both-sides' };
    const { job, link } = await publish('Plow 7', [roads]);
    const context = await browser.newContext({
      viewport: { width: 390, height: 780 },
      locale: 'en-CA',
      permissions: ['geolocation', 'screen-wake-lock'],
    });
    context.setDefaultTimeout(PATIENCE_MS);
    const cab = new Cab(await context.newPage());
    const errors: Error[] = [];
    cab.page.on('pageerror', (error) => errors.push(error));
    let steps = await cab.newCourse(() => cab.open(`${api.url}/cab/#${link.key}`));
    await cab.shows('Plow 7');
    await cab.tap('Start');
    await cab.page.evaluate(() => navigator.serviceWorker.ready);

    // It turns into Cedar Street where the tour goes straight on, and is led back to the block that it missed.
    const cedar = [at(2 * BLOCK_M, 0), at(2 * BLOCK_M, BLOCK_M)];
    const isAt = (end: Position, { coordinates }: CourseStep) => distanceM(end, coordinates[0]) < 1;
    const turn = steps.findIndex(
      (step, index) =>
        step.serves && steps[index - 1]?.serves && cedar.some((end) => isAt(end, step)),
    );
    const missed = steps[turn];
    for (const step of steps.slice(0, turn)) await cab.drive(step);
    const wrong = { coordinates: isAt(cedar[0], missed) ? cedar : cedar.toReversed(), arc: -1 };
    steps = await cab.newCourse(() => cab.drive(wrong, 0, 2 / 3));
    cab.plowed.delete(-1);
    await cab.shows('New way');
    expect([await cab.tool(), cab.said]).toEqual([
      'Blade up',
      expect.arrayContaining(['Off the tour']),
    ]);
    const back = steps.findIndex(({ serves }) => serves);
    expect(steps[back].arc).toBe(missed.arc);
    await cab.drive(steps[0], 2 / 3);
    for (const step of steps.slice(1, back)) await cab.drive(step);

    // With no signal it goes on, even through a reload, and takes a report.
    await context.setOffline(true);
    await cab.drive(steps[back], 0, 1 / 2);
    await cab.page.reload();
    await cab.shows('No signal');
    await cab.drive(steps[back], 1 / 2);
    const own = steps.findIndex(
      (step, index) =>
        index > back && steps[index + 1].serves && steps[index + 1].arc >> 1 !== step.arc >> 1,
    );
    for (const step of steps.slice(back + 1, own)) await cab.drive(step);
    await cab.drive(steps[own], 0, 1 / 2);
    const blocked = steps[own + 1];
    await cab.tap('Blocked');
    await cab.tap(`Next street ${blocked.name}`);
    await cab.shows(/to send/);
    await cab.page.reload();
    await cab.shows(/to send/);

    // The signal comes back: the report arrives, and the rest of the tour keeps off that street.
    steps = await cab.newCourse(() => context.setOffline(false));
    const segmentId = blocked.arc >> 1;
    expect(steps.filter(({ arc }) => arc >> 1 === segmentId)).toEqual([]);
    await cab.shows('New way');
    await cab.drive(steps[0], 1 / 2);
    const current = steps.slice(1).find(({ serves }) => serves)!;
    for (const step of steps.slice(1, steps.indexOf(current))) await cab.drive(step);
    await cab.drive(current, 0, 1 / 2);
    const allSent = () =>
      until('all fixes', async () => {
        const [{ count }] = await service.sql(`SELECT count(*) FROM fix WHERE vehicle = 'Plow 7'`);
        return +count === new Set(cab.times).size;
      });
    await allSent();
    const { items: trucks } = await api.get(`/v1/jobs/${job.id}/trucks`);
    expect(trucks).toMatchObject([{ skipped: [{ segmentId, name: blocked.name }] }]);

    // Dispatch closes that street. The cab takes up the re-plan by itself.
    await cab.newCourse(async () => {
      const body = { closures: { ids: [trucks[0].skipped[0].sourceId] }, maxIterations: 50 };
      const { id } = await api.post(`/v1/jobs/${job.id}/coverage/replan`, body);
      expect((await api.settled(`/v1/jobs/${id}`)).status).toBe('succeeded');
      await cab.wait(15_000);
    });
    await cab.shows('New tour from dispatch');
    await cab.drive(current, 1 / 2);
    // If the re-plan starts elsewhere, the page asks for the way there.
    await until('a course from here', () => cab.course.steps[0].arc === current.arc);
    for (const step of cab.course.steps.slice(1)) await cab.drive(step);
    await cab.shows('Tour finished');
    expect(await cab.page.getByText('The screen may switch off').count()).toBe(0);
    await cab.moveTo(at(0, 0));
    await allSent();

    const { features } = await api.get(`/v1/jobs/${job.id}/coverage`);
    const arcsOf = (isServed: boolean) =>
      features
        .filter(({ properties }) => (properties.servedAt !== null) === isServed)
        .map(({ properties }) => 2 * properties.segmentId + +(properties.side === 'left'))
        .sort();
    expect(arcsOf(true)).toEqual([...cab.plowed].sort());
    expect(new Set(arcsOf(false).map((arc) => arc >> 1))).toEqual(new Set([segmentId]));
    expect(cab.said).toContainEqual(expect.stringMatching(/^Turn (left|right) .*Blade down/));

    await api.call('DELETE', `/v1/cab-links/${link.id}`);
    await cab.moveTo(at(5, 0));
    await cab.shows('This link does not work');
    expect([errors, service.log.includes(link.key)]).toEqual([[], false]);
    await context.close();
  });

  it("keeps a link to its own truck and publication, and a tracker's key out", async () => {
    const { api } = service;
    const own = await publish('Salter', [{}], 2);
    const unpublished = await api.runJob(own.settings);
    const other = await publish('Other', [{ where: { name: 'Ash Street' } }]);
    const phone = api.as(own.link.key);
    const guidance = `/v1/publications/${own.publicationId}/guidance`;
    const detour = { doneSteps: 0, trail: [at(0, 0)] };
    const skip = { segmentId: 0, time: new Date().toISOString(), position: at(0, 0) };
    const { key: trackerKey, id: trackerId } = await api.post('/v1/keys', {
      name: 'Tracker',
      role: 'device',
      vehicle: own.link.vehicle,
    });
    const refusals = [
      [403, phone, 'GET', `${guidance}?vehicle=Salter 2`],
      [403, phone, 'GET', `/v1/publications/${own.publicationId}/tours`],
      [403, phone, 'GET', `/v1/jobs/${own.job.id}/trucks`],
      [403, phone, 'POST', `/v1/jobs/${own.job.id}/detour`, { ...detour, vehicle: 'Salter 2' }],
      [403, phone, 'POST', `/v1/jobs/${own.job.id}/skips`, { ...skip, vehicle: 'Salter 2' }],
      [403, phone, 'GET', '/v1/cab-links'],
      [404, phone, 'GET', `/v1/publications/${other.publicationId}/guidance`],
      [404, phone, 'POST', `/v1/jobs/${unpublished.id}/detour`, detour],
      [404, phone, 'POST', `/v1/jobs/${other.job.id}/skips`, skip],
      [403, api.as(trackerKey), 'GET', guidance],
      [404, api, 'DELETE', `/v1/cab-links/${trackerId}`],
    ] as const;
    for (const [status, client, method, path, body] of refusals)
      await expectProblem(
        client.send(method, path, body),
        status,
        status === 403 ? 'forbidden' : 'not_found',
      );
    expect(JSON.stringify(await phone.get(guidance))).not.toContain('Salter 2');

    // A report that is sent twice counts once, and expires with the positions.
    for (let sent = 0; sent < 2; sent++) await phone.post(`/v1/jobs/${own.job.id}/skips`, skip);
    const skipped = async () => (await api.get(`/v1/jobs/${own.job.id}/trucks`)).items[0].skipped;
    expect(await skipped()).toHaveLength(1);
    await service.sql(
      `UPDATE skip SET received_at = now() - interval '31 days' WHERE vehicle = 'Salter 1'`,
    );
    await new FixTable({
      query: (text, values) => service.sql(text, values) as any,
    }).deleteOlderThan(30);
    expect(await service.sql(`SELECT FROM skip WHERE vehicle = 'Salter 1'`)).toEqual([]);

    await api.call('DELETE', `/v1/publications/${own.publicationId}`);
    await expectProblem(phone.send('GET', guidance), 401, 'unauthorized');
  });
});
