// Drives the VS Code workbench in Chromium, with the keyboard and mouse as a user would.
import assert from 'node:assert/strict';
import type { Browser, FrameLocator, Locator, Page, Worker } from 'playwright-core';
import { launchChromium } from '../../../web-shared/test/harness/chromium';
import { CodeServer, type Profile } from './codeServer';
import { EditorDriver, LOOK_MS, lookUntil } from '../../../web-shared/test/harness/editorDriver';
import { eventually, PATIENCE_MS } from '../../../web-shared/test/harness/eventually';

export class Workbench extends EditorDriver {
  private constructor(
    readonly server: CodeServer,
    private readonly browser: Browser,
    page: Page,
  ) {
    super(page);
  }

  static async launch(profile: Profile, viewport = { width: 1400, height: 900 }): Promise<Workbench> {
    const server = new CodeServer();
    let browser: Browser | undefined;
    try {
      const address = await server.start(profile);
      browser = await launchChromium();
      const page = await browser.newPage({ viewport, locale: 'en-US' });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.goto(address);
      await page
        .locator('.explorer-item')
        .first()
        .waitFor({ timeout: 2 * PATIENCE_MS });
      const code = new Workbench(server, browser, page);
      if (server.extensionRoute) {
        await code.installFromTheWeb(new URL(server.extensionRoute, address).href);
      }
      return code;
    } catch (error) {
      await browser?.close();
      await server.stop();
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
  }

  /** The text editor of the first or second group. */
  editor(group = 0): Locator {
    return this.page
      .locator('.editor-group-container')
      .nth(group)
      .locator('.editor-instance > .monaco-editor');
  }

  get webview(): FrameLocator {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  get notifications(): Locator {
    return this.page.locator('.notification-list-item-message');
  }

  /** What is typed into a terminal goes elsewhere until it has the focus. */
  async pressInTerminal(...keys: string[]): Promise<void> {
    await this.page.locator('.terminal-wrapper.active .xterm.focus').waitFor();
    await this.press(...keys);
  }

  /** The tacls servers that run in this page. */
  async serverWorkers(): Promise<Worker[]> {
    const workers = this.page.workers();
    // A worker that is ending gives no name.
    const names = await Promise.all(workers.map((each) => each.evaluate<string>('name').catch(() => '')));
    return workers.filter((_, index) => names[index]?.endsWith('tacls serve'));
  }

  /** Runs a command by its title in the palette. */
  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  async open(name: string): Promise<void> {
    await this.quickOpen(name, name);
    // The tab comes first, while the editor still shows the last file.
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"] .view-line`).first().waitFor();
  }

  /** Chooses from the quick pick that is open, or about to be. */
  async pick(label: string): Promise<void> {
    await this.row(label).click();
  }

  /** Answers the input box once its placeholder or its value matches `shown`. */
  async answer(text: string, shown: RegExp): Promise<void> {
    const input = this.page.locator('.quick-input-box input:focus');
    await eventually(async () =>
      assert.match(await input.evaluate((box: HTMLInputElement) => box.value || box.placeholder), shown),
    );
    await input.fill(text);
    await this.press('Enter');
  }

  /** Closes every editor and message, and drops unsaved changes. */
  async reset(): Promise<void> {
    await this.press('Escape');
    const tabs = this.page.locator('.tabs-container .tab');
    for (let count = await tabs.count(); count > 0; count = await tabs.count()) {
      await this.command('View: Revert and Close Editor');
      await eventually(async () => assert.ok((await tabs.count()) < count));
    }
    if ((await this.notifications.count()) > 0) {
      await this.command('Notifications: Clear All Notifications');
    }
  }

  private async installFromTheWeb(location: string): Promise<void> {
    await this.command('Developer: Install Extension from Location...');
    await this.answer(location, /location/i);
    await this.page.locator('.quick-input-box').waitFor({ state: 'hidden' });
  }

  private row(label: string): Locator {
    const name = this.page.locator('.label-name', { hasText: new RegExp(`^${escape(label)}$`, 'i') });
    return this.page.locator('.quick-input-list .monaco-list-row:visible', { has: name }).first();
  }

  private async quickOpen(query: string, label: string): Promise<void> {
    const input = this.page.locator('.quick-input-box input');
    // An open palette does not learn of commands that are registered later.
    await lookUntil(label, async () => {
      if (await input.isVisible()) {
        await input.press('Escape');
      }
      await this.press('F1');
      await input.fill(query, { timeout: LOOK_MS });
      // Until the list is narrowed, which marks the letters that match, the row may yet move.
      await this.row(label).locator('.highlight').first().waitFor({ timeout: LOOK_MS });
    });
    await this.pick(label);
  }
}

function escape(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}
