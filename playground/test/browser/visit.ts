// One visitor to the playground, with a browser profile of their own.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import type { BrowserContext, FrameLocator, Locator, Page } from 'playwright-core';
import { fragmentOf } from '../../src/state/link';
import { BLANK, type Work } from '../../src/state/work';
import { EditorDriver } from '../../../web-shared/test/harness/editorDriver';
import { eventually, PATIENCE_MS } from '../../../web-shared/test/harness/eventually';
import type { Host } from '../../../web-shared/test/harness/host';

/** Firefox reports as the page's error a download that a reload cut short, or that the host refused. */
const FAILED_DOWNLOAD = /^(download failed|Failed to load|Loading module from) /;

export class Visit extends EditorDriver {
  /** Uncaught errors, refusals by the content security policy, and requests to any other host. */
  readonly faults: string[] = [];

  private constructor(
    readonly host: Host,
    readonly context: BrowserContext,
    page: Page,
  ) {
    super(page);
    context.setDefaultTimeout(PATIENCE_MS);
    const isFirefox = context.browser()?.browserType().name() === 'firefox';
    context.on('weberror', (event) => {
      const { message } = event.error();
      // Monaco drops its own pending work by rejecting it with this word.
      if (message !== 'Canceled' && !(isFirefox && FAILED_DOWNLOAD.test(message))) {
        this.faults.push(message);
      }
    });
    context.on(
      'console',
      (message) => /Content.Security.Policy/i.test(message.text()) && this.faults.push(message.text()),
    );
    context.on(
      'request',
      (request) => !request.url().includes(host.origin) && this.faults.push(request.url()),
    );
  }

  static async begin(host: Host, context: BrowserContext): Promise<Visit> {
    return new Visit(host, context, await context.newPage());
  }

  editor(): Locator {
    return this.at('#editor > .monaco-editor');
  }

  at(selector: string): Locator {
    return this.page.locator(selector);
  }

  get panel(): FrameLocator {
    return this.page.frameLocator('#panel');
  }

  async go(ending = ''): Promise<void> {
    await this.page.goto(this.host.address + ending);
    await this.ready();
  }

  async ready(): Promise<void> {
    await this.at('body[data-server=ready]').waitFor();
  }

  /** By a link. If the page is open already, its server carries on. */
  async show(work: Partial<Work>): Promise<void> {
    const before = (await this.editor().count()) ? await this.editor().getAttribute('data-uri') : null;
    await this.go(await fragmentOf({ ...BLANK, title: String(before), ...work }));
    await eventually(async () => assert.notEqual(await this.editor().getAttribute('data-uri'), before));
  }

  async button(name: string | RegExp): Promise<void> {
    await this.page.getByRole('button', { name, exact: true }).click();
  }

  /** The file that a button gives. */
  async download(button: string | Locator): Promise<{ name: string; text: string }> {
    const [file] = await Promise.all([
      this.page.waitForEvent('download'),
      typeof button === 'string' ? this.button(button) : button.click(),
    ]);
    return { name: file.suggestedFilename(), text: fs.readFileSync(await file.path(), 'utf8') };
  }

  async tab(name: string): Promise<void> {
    await this.page.getByRole('tab', { name }).click();
  }

  async example(label: string): Promise<void> {
    await this.button('Examples');
    await this.at('.card')
      .filter({ has: this.page.getByText(label, { exact: true }) })
      .click();
  }

  /** Over the whole program. */
  async paste(text: string): Promise<void> {
    await this.editor().click();
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.press('Control+a', 'Control+v');
  }

  /** At the end of the program. */
  async append(text: string): Promise<void> {
    await this.editor().click();
    await this.press('Control+End');
    await this.page.keyboard.insertText(text);
  }

  async expectValue(control: string | Locator, value: string): Promise<void> {
    const found = typeof control === 'string' ? this.at(control) : control;
    await eventually(async () => assert.equal(await found.inputValue(), value));
  }

  async shareLink(): Promise<string> {
    await this.button('Share');
    await this.at('#link').waitFor();
    const link = await this.at('#link').inputValue();
    await this.press('Escape');
    return link;
  }
}

export type Scenario = (name: string, body: (visit: Visit) => Promise<void>) => void;
