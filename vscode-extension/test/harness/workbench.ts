// Drives the VS Code workbench in Chromium, with the keyboard and mouse as a user would.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { type Browser, chromium, type FrameLocator, type Locator, type Page } from 'playwright-core';
import { CodeServer, type Profile } from './codeServer';
import { eventually, expectText, PATIENCE_MS, textOf } from './eventually';

/** How long one try may take at something that is tried again, such as opening a hover. */
const ATTEMPT_MS = 3000;

export class Workbench {
  private constructor(
    readonly server: CodeServer,
    private readonly browser: Browser,
    readonly page: Page,
  ) {}

  static async launch(profile: Profile, viewport = { width: 1400, height: 900 }): Promise<Workbench> {
    const server = new CodeServer();
    let browser: Browser | undefined;
    try {
      const address = await server.start(profile);
      browser = await chromium.launch({
        executablePath: findChromium(),
        args: [
          '--disable-gpu',
          '--disable-lcd-text',
          '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
        ],
      });
      const page = await browser.newPage({ viewport, locale: 'en-US' });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.goto(address);
      await page
        .locator('.explorer-item')
        .first()
        .waitFor({ timeout: 3 * PATIENCE_MS });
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

  get menuItems(): Locator {
    return this.page.locator('.action-widget .monaco-list-row');
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** Runs a command by its title in the palette. */
  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  async open(name: string): Promise<void> {
    await this.quickOpen(name, name);
    await expectText(
      this.page.locator('.editor-group-container.active .tab.active'),
      new RegExp(escape(name)),
    );
    await this.editor().locator('.view-line').first().waitFor();
  }

  /** Chooses from the quick pick that is open, or about to be. */
  async pick(label: string, timeout = PATIENCE_MS): Promise<void> {
    const name = this.page.locator('.label-name', { hasText: new RegExp(`^${escape(label)}$`, 'i') });
    await this.page
      .locator('.quick-input-list .monaco-list-row:visible', { has: name })
      .first()
      .click({ timeout });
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

  /** The lines that an editor shows, with their inlay hints. Monaco keeps them in no order. */
  async text(editor = this.editor()): Promise<string> {
    const lines = await editor
      .locator('.lines-content > .view-lines > .view-line')
      .evaluateAll((all: HTMLElement[]) =>
        all.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent),
      );
    return lines.join('\n').replaceAll('\u00a0', ' ');
  }

  async expectEditor(pattern: RegExp, editor = this.editor()): Promise<void> {
    await eventually(async () => assert.match(await this.text(editor), pattern));
  }

  /** Puts the cursor at the `^` in `marked`, a piece of a line such as `t3 = ^4 * i`. */
  async click(marked: string): Promise<void> {
    await eventually(async () => {
      const { x, y } = await this.pointAt(marked);
      await this.page.mouse.click(x, y);
      // A code lens that arrives meanwhile pushes the lines down.
      assert.equal((await this.pointAt(marked)).y, y, `"${marked}" moved under the mouse`);
    });
  }

  /** Opens the hover at the `^`, again if need be, until it says `pattern`. Returns all it says. */
  async hover(marked: string, pattern: RegExp): Promise<string> {
    const hover = this.page.locator('.monaco-editor .monaco-hover:visible');
    await eventually(async () => {
      await this.press('Escape');
      await this.click(marked);
      await this.press('Control+k', 'Control+i');
      await expectText(hover, pattern, ATTEMPT_MS);
    });
    return textOf(hover);
  }

  /** Opens the code action menu at the `^` until it has the item `title`. */
  async offer(marked: string, title: string, openMenu = () => this.press('Control+.')): Promise<void> {
    await eventually(async () => {
      await this.press('Escape');
      await this.click(marked);
      await openMenu();
      await this.menuItems.filter({ hasText: title }).first().waitFor({ timeout: ATTEMPT_MS });
    });
  }

  /** Takes an item of the open code action menu. By keyboard: the menu ignores a mouse that has not moved. */
  async accept(title: string): Promise<void> {
    const focused = this.page.locator('.action-widget .monaco-list-row.focused');
    // Until the menu is open an arrow key moves the cursor, which makes VS Code drop its request.
    await this.menuItems.filter({ hasText: title }).first().waitFor();
    await eventually(async () => {
      if (!(await textOf(focused)).includes(title)) {
        await this.press('ArrowDown');
        assert.fail(`The menu does not move to "${title}"`);
      }
    });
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

  private async quickOpen(query: string, label: string): Promise<void> {
    await eventually(async () => {
      await this.press('F1');
      await this.page.locator('.quick-input-box input').fill(query, { timeout: ATTEMPT_MS });
      await this.pick(label, ATTEMPT_MS).catch(async (error: unknown) => {
        // An open palette does not learn of commands that are registered later.
        await this.press('Escape');
        throw error;
      });
    });
  }

  private pointAt(marked: string): Promise<{ x: number; y: number }> {
    const wanted = { text: marked.replace('^', ''), offset: marked.indexOf('^') };
    const lines = this.editor().locator('.view-line');
    return eventually(async () => {
      const point = await lines.evaluateAll((all, { text, offset }) => {
        for (const line of all) {
          const start = line.textContent.replaceAll('\u00a0', ' ').indexOf(text);
          const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
          for (
            let rest = start + offset;
            start >= 0 && walker.nextNode();
            rest -= (walker.currentNode as Text).length
          ) {
            if (rest < (walker.currentNode as Text).length) {
              const range = document.createRange();
              range.setStart(walker.currentNode, rest);
              range.setEnd(walker.currentNode, rest + 1);
              const box = range.getBoundingClientRect();
              return { x: box.left + 1, y: box.top + box.height / 2 };
            }
          }
        }
        return undefined;
      }, wanted);
      assert.ok(point, `The editor does not show "${wanted.text}"`);
      return point;
    });
  }
}

function escape(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}

export function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const found = ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
  if (!found) {
    throw new Error('There is no chromium on PATH. On Debian: apt-get install chromium');
  }
  return found;
}
