import { readFile } from 'node:fs/promises';
import type { Browser, Locator, Page } from 'playwright-core';

/** Generous, since tests also run on loaded machines. */
const PATIENCE_MS = 60_000;

/** Starting the map takes seconds without a graphics card, and the console works without it. */
const NO_WEBGL = 'HTMLCanvasElement.prototype.getContext = () => null';

/** A person at the console, in a browser profile of their own. */
export class ConsoleUser {
  /** Script errors, breaches of the content security policy, alerts, and calls to other hosts. */
  readonly faults: string[] = [];

  private constructor(readonly page: Page) {}

  static async open(browser: Browser, address: string, { map = true } = {}) {
    const page = await browser.newPage({
      viewport: { width: 1000, height: 640 },
      // Drawing the map takes most of a test's time, and no test needs it sharp.
      deviceScaleFactor: process.env.TUTORIAL_PICTURES ? 1 : 0.5,
      locale: 'en-GB',
      timezoneId: 'America/Chicago',
      reducedMotion: 'reduce',
    });
    const user = new ConsoleUser(page);
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => user.faults.push(String(error)));
    page.on('console', (message) => {
      // The browser logs each refusal by the API, and tests provoke some.
      const isRefusal = /status of 4\d\d/.test(message.text());
      if (message.type() === 'error' && !isRefusal) user.faults.push(message.text());
    });
    page.on('request', (request) => {
      if (new URL(request.url()).origin !== new URL(address).origin)
        user.faults.push(request.url());
    });
    page.on('dialog', (dialog) => {
      if (dialog.type() === 'alert') user.faults.push('An alert opened.');
      void dialog.accept();
    });
    if (!map) await page.addInitScript(NO_WEBGL);
    await page.goto(address);
    return user;
  }

  /** For a test that never looks at the map. Call it before opening a network. */
  async goWithoutMap() {
    await this.page.addInitScript(NO_WEBGL);
    await this.page.evaluate(`void (${NO_WEBGL})`);
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(label: string | RegExp) {
    return this.page.getByLabel(label, { exact: true });
  }

  press(name: string | RegExp) {
    return this.button(name).click();
  }

  choose(label: string | RegExp, choice: string) {
    return this.field(label).selectOption({ label: choice });
  }

  unfold(title: string | RegExp) {
    return this.page.locator('summary', { hasText: title }).click();
  }

  goTo(step: string) {
    return this.page.getByRole('tab', { name: step }).click();
  }

  /** Waits until the text is on screen, and fails the test if it never is. */
  sees(text: string | RegExp, within: Page | Locator = this.page) {
    return within.getByText(text).filter({ visible: true }).first().waitFor();
  }

  seesFigure(name: string, value: string) {
    return this.sees(new RegExp(`^${name}${value}$`), this.page.locator('dl'));
  }

  /** Waits for the length and the number of the streets to serve. */
  seesTotal(text: RegExp) {
    return this.page.locator('.total[aria-busy=false]', { hasText: text }).waitFor();
  }

  async keys(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Puts the middle of the map, and the keyboard's crosshair, on a street. */
  async find(street: string) {
    await this.field('Find a street').fill(street);
    await this.page.getByRole('listbox').getByText(street).waitFor();
    await this.keys('Enter');
  }

  async clickStreet(street: string) {
    await this.find(street);
    await this.page.locator('canvas').click();
  }

  async drop(name: string, content: object) {
    const dataTransfer = await this.page.evaluateHandle(
      `const transfer = new DataTransfer();
       transfer.items.add(new File([${JSON.stringify(JSON.stringify(content))}], ${JSON.stringify(name)}));
       transfer`,
    );
    await this.page.dispatchEvent('main', 'drop', { dataTransfer });
  }

  async pickFile(button: string, name: string, content: string | object) {
    const [chooser] = await Promise.all([
      this.page.waitForEvent('filechooser'),
      this.press(button),
    ]);
    const buffer = Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));
    await chooser.setFiles({ name, buffer, mimeType: 'application/octet-stream' });
  }

  async download(format: string) {
    await this.choose('Format', format);
    const [file] = await Promise.all([this.page.waitForEvent('download'), this.press(/^Download/)]);
    return { name: file.suggestedFilename(), text: await readFile(await file.path(), 'utf8') };
  }

  /** How many pixels of the map are close to a colour. */
  async mapPixels(colour: [number, number, number]) {
    const picture = await this.page
      .locator('canvas')
      .screenshot({ style: '.floating, .pin { opacity: 0 }' });
    return this.page.evaluate(
      async ({ bytes, colour }) => {
        const image = await createImageBitmap(
          new Blob([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))]),
        );
        const pen = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
        pen.drawImage(image, 0, 0);
        const { data } = pen.getImageData(0, 0, image.width, image.height);
        let count = 0;
        for (let at = 0; at < data.length; at += 4) {
          if (colour.every((part, channel) => Math.abs(data[at + channel] - part) < 16)) count++;
        }
        return count;
      },
      { bytes: picture.toString('base64'), colour },
    );
  }
}
