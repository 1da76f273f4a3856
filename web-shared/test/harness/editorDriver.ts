// Drives a Monaco editor, in VS Code or in the playground, with the keyboard and mouse as a user would.
import assert from 'node:assert/strict';
import type { Locator, Page } from 'playwright-core';
import { eventually, expectText, textOf } from './eventually';

/** How long a hover, a menu or the palette may take to show what is wanted, before it is opened anew. */
export const LOOK_MS = 3000;

/**
 * A hover, a menu and the palette show what was so when they opened, so to wait for what they say is to open them
 * again. `look` must change nothing. Every repeat is in the log.
 */
export function lookUntil(wanted: string | RegExp, look: () => Promise<void>): Promise<void> {
  return eventually(() =>
    look().catch((error: unknown) => {
      console.log(`    Looking again for ${String(wanted)}: ${String(error).split('\n')[0]}`);
      throw error;
    }),
  );
}

export abstract class EditorDriver {
  protected constructor(readonly page: Page) {}

  abstract editor(): Locator;

  get menuItems(): Locator {
    return this.page.locator('.action-widget .monaco-list-row');
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** The lines that an editor shows, with their inlay hints. Monaco keeps them in no order. */
  async text(editor = this.editor()): Promise<string> {
    // Monaco replaces a line whenever it colours it, so lines are found and measured in one step.
    const lines = await editor.evaluateAll((editors) =>
      editors
        .flatMap((each) =>
          Array.from(each.querySelectorAll<HTMLElement>('.lines-content > .view-lines > .view-line')),
        )
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent),
    );
    return lines.join('\n').replaceAll('\u00a0', ' ');
  }

  async expectEditor(pattern: RegExp, editor = this.editor()): Promise<void> {
    await eventually(async () => assert.match(await this.text(editor), pattern));
  }

  /** Puts the cursor at the `^` in `marked`, a piece of a line such as `t3 = ^4 * i`. */
  async click(marked: string): Promise<void> {
    await lookUntil(marked, async () => {
      const { x, y } = await this.pointAt(marked);
      await this.page.mouse.click(x, y);
      // A code lens or a notice that arrives meanwhile pushes the lines down.
      assert.equal((await this.pointAt(marked)).y, y, `"${marked}" moved under the mouse`);
    });
  }

  /** Opens the hover at the `^`, again if need be, until it says `pattern`. Returns all it says. */
  async hover(marked: string, pattern: RegExp): Promise<string> {
    const hover = this.page.locator('.monaco-editor .monaco-hover:visible');
    await lookUntil(pattern, async () => {
      await this.press('Escape');
      await this.click(marked);
      await this.press('Control+k', 'Control+i');
      await expectText(hover, pattern, LOOK_MS);
    });
    return textOf(hover);
  }

  /** Opens the code action menu at the `^` until it has the item `title`. */
  async offer(marked: string, title: string, openMenu = () => this.press('Control+.')): Promise<void> {
    await lookUntil(title, async () => {
      await this.press('Escape');
      await this.click(marked);
      await openMenu();
      await this.menuItems.filter({ hasText: title }).first().waitFor({ timeout: LOOK_MS });
    });
  }

  /** Takes an item of the open code action menu. By keyboard: the menu ignores a mouse that has not moved. */
  async accept(title: string): Promise<void> {
    const focused = this.page.locator('.action-widget .monaco-list-row.focused');
    // Until the menu is open an arrow key moves the cursor, which makes VS Code drop its request.
    await this.menuItems.filter({ hasText: title }).first().waitFor();
    for (let left = await this.menuItems.count(); !(await textOf(focused)).includes(title); left--) {
      assert.ok(left > 0, `The menu does not move to "${title}"`);
      await this.press('ArrowDown');
    }
    await this.press('Enter');
  }

  private pointAt(marked: string): Promise<{ x: number; y: number }> {
    const wanted = { text: marked.replace('^', ''), offset: marked.indexOf('^') };
    return eventually(async () => {
      const point = await this.editor().evaluate((editor, { text, offset }) => {
        for (const line of Array.from(editor.querySelectorAll('.view-line'))) {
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
