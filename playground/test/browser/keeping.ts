// Nothing that was typed is lost.
import assert from 'node:assert/strict';
import type { FrameLocator, Page } from 'playwright-core';
import { fragmentOf } from '../../src/state/link';
import { BLANK } from '../../src/state/work';
import { LINK_V1, SAVED_V1 } from '../fixtures/stored';
import { eventually, expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import { expectFixture } from './links';
import type { Scenario, Visit } from './visit';

const TOY = 'int main() {\n  int n = 2;\n  while (n < 987) n++;\n  return n;\n}\n';

async function openFile(visit: Visit, name: string, buffer: Buffer): Promise<void> {
  const before = await visit.editor().getAttribute('data-uri');
  await visit.at('#file').setInputFiles({ name, mimeType: 'text/plain', buffer });
  await eventually(async () => assert.notEqual(await visit.editor().getAttribute('data-uri'), before));
}

async function expectSaved(visit: Visit, text: string, count: number): Promise<void> {
  await visit.button('Your work');
  await expectCount(visit.at('.saved').filter({ hasText: text }), count);
  await visit.press('Escape');
}

/** A course page with one exercise in it. */
async function lesson(visit: Visit): Promise<string> {
  const link = await fragmentOf({ ...BLANK, text: 'x = 1\nprint 2\n' });
  const frame = `<iframe src="${visit.host.address}?embed${link}" width="100%" height="600"></iframe>`;
  visit.host.pages.set('/lesson.html', `<link rel="icon" href="data:,">${frame}`);
  return `${visit.host.origin}/lesson.html`;
}

async function typeInEmbed(page: Page, text: string): Promise<FrameLocator> {
  const frame = page.frameLocator('iframe');
  await frame.locator('#editor .view-line').last().click();
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText(text);
  await expectText(frame.locator('#editor .view-line'), new RegExp(text));
  return frame;
}

/** These can share a visit. */
export function replacingScenarios(scenario: Scenario): void {
  scenario(
    'a program that is pasted over is kept, and Undo brings back its name and language',
    async (visit) => {
      await visit.show({ text: 'read covered\n', title: 'Sheet 1' });
      await visit.append('print covered');
      await visit.paste(TOY);
      await visit.expectValue('#language', 'toy');
      await visit.expectValue('#title', 'Untitled');
      await visit.press('Control+z');
      await visit.expectEditor(/^read covered\nprint covered$/);
      await visit.expectValue('#language', 'tac');
      await visit.expectValue('#title', 'Sheet 1');
      await visit.press('Control+y');
      await visit.expectValue('#language', 'toy');
      await expectSaved(visit, 'print covered', 1);
      await expectSaved(visit, 'while (n < 987)', 1);
    },
  );

  scenario('a program that is deleted at one stroke is kept', async (visit) => {
    await visit.show({ text: 'read erased\n' });
    await visit.append('print erased');
    await visit.press('Control+a', 'Delete');
    await visit.page.keyboard.insertText('print 3333');
    await expectSaved(visit, 'print erased', 1);
    await expectSaved(visit, 'print 3333', 1);
  });

  scenario('a file is listed once however often it is opened, and keeps its name', async (visit) => {
    await visit.show({});
    for (let times = 0; times < 3; times++) {
      await openFile(visit, 'week 3.c', Buffer.from('int third;\n'));
    }
    await expectSaved(visit, 'int third;', 1);
    assert.deepEqual(await visit.download('Download'), { name: 'week 3.c', text: 'int third;\n' });
    await visit.at('#title').fill('Exercise 3.1');
    assert.equal((await visit.download('Download')).name, 'Exercise 3.1.toy');

    await visit.example('Bril');
    await visit.button('Your work');
    visit.page.once('dialog', (dialog) => void dialog.accept('Handed in'));
    await visit.at('.saved').filter({ hasText: 'Exercise 3.1' }).getByText('Rename').click();
    await visit.button(/^Handed in, /);
    await visit.expectEditor(/int third/);
    await visit.expectValue('#title', 'Handed in');
  });

  scenario('the encoding of a file can be chosen by how its text looks', async (visit) => {
    await visit.show({});
    for (const [bytes, choice] of [
      ['c160a94d', 'Traditional Chinese, Big5: 總和'],
      ['736f75e8657420f8616479', 'Central European, cp1250: součet řady'],
    ] as const) {
      await openFile(visit, 'sum.tac', Buffer.concat([Buffer.from('print 1 # '), Buffer.from(bytes, 'hex')]));
      await visit.page.getByLabel('Encoding').selectOption({ label: choice });
      await visit.expectEditor(new RegExp(`^print 1 # ${choice.split(': ')[1]}$`));
    }
    await visit.append(' mine');
    await visit.page.getByLabel('Encoding').selectOption({ index: 0 });
    await expectText(visit.at('#notice-text'), /You have edited sum.tac/);
    await visit.expectEditor(/řady mine$/);
    await openFile(visit, 'new.tac', Buffer.from('print 1 # řady'));
    assert.ok(await visit.at('#notice').isHidden());
  });

  scenario('Ctrl+Z undoes Apply at once', async (visit) => {
    await visit.show({ text: 'x = 2 * 3\nprint x\n', tab: 'optimised', title: 'Folding' });
    await visit.button('Apply to the program');
    await visit.expectEditor(/print 6/);
    await visit.expectValue('#title', 'Folding');
    await visit.press('Control+z');
    await visit.expectEditor(/^x = 2 \* 3\nprint x\n$/);
  });
}

/** Each of these needs a browser that has saved nothing. */
export function keepingScenarios(scenario: Scenario): void {
  scenario('work survives a reload, a link and an example, and is found in a new tab', async (visit) => {
    await visit.go();
    await visit.append('print 4711');
    await visit.tab('Run');
    await visit.at('#input').fill('9');
    await visit.page.reload();
    await visit.expectEditor(/print 4711/);
    assert.ok(await visit.at('#input').isVisible());
    await visit.expectValue('#input', '9');
    await visit.go(LINK_V1);
    await visit.expectEditor(/größer/);
    await visit.example('Bril');
    await visit.button('Your work');
    await expectCount(visit.at('.saved'), 1);
    await visit.button(/^A first look, /);
    await visit.expectEditor(/print 4711/);
    const tab = await visit.context.newPage();
    await tab.goto(visit.host.address);
    await visit.expectEditor(/print 4711/, tab.locator('#editor'));
  });

  scenario(
    'saved work of version 1 opens, and a full storage is reported until there is room',
    async (visit) => {
      await visit.page.goto(visit.host.address);
      await visit.editor().waitFor();
      await visit.page.evaluate((saved) => {
        sessionStorage.clear();
        localStorage.setItem('tacls.work.17-42', saved);
        for (let size = 1 << 23, count = 0; size > 0;) {
          try {
            localStorage.setItem(`filler${count++}`, 'x'.repeat(size));
          } catch {
            size >>= 1;
          }
        }
      }, SAVED_V1);
      await visit.go();
      await expectFixture(visit);
      const more = `// ${'more '.repeat(60)}end`;
      await visit.append(more);
      await visit.at('#unsaved').waitFor();

      let warnings = 0;
      visit.page.on('dialog', (dialog) => void dialog.accept().then(() => warnings++));
      await visit.page.reload();
      await visit.expectEditor(/more\s+end/);
      await visit.at('#unsaved').waitFor();
      assert.equal(warnings, 1);
      assert.ok((await visit.download('Download it')).text.endsWith(more));

      await visit.page.evaluate(() => localStorage.clear());
      await visit.append('!');
      await visit.at('#unsaved').waitFor({ state: 'hidden' });
    },
  );

  scenario('an embed keeps its own work in each tab, and Reset can be undone', async (visit) => {
    const address = await lesson(visit);
    const other = await visit.context.newPage();
    await other.goto(address);
    await other.frameLocator('iframe').locator('#editor .view-line').first().waitFor();
    await visit.page.bringToFront();
    await visit.page.goto(address);
    await visit.page.frameLocator('iframe').locator('#editor .view-line').first().waitFor();
    assert.equal(await visit.page.evaluate(() => document.activeElement?.tagName), 'BODY');
    const frame = await typeInEmbed(visit.page, 'print 111');
    assert.ok(await frame.locator('#examples').isHidden());
    await other.bringToFront();
    const otherFrame = await typeInEmbed(other, 'print 222');
    await other.reload();
    await visit.expectEditor(/2\nprint 222$/, otherFrame.locator('#editor'));
    await other.close();
    await visit.page.reload();
    await visit.expectEditor(/2\nprint 111$/, frame.locator('#editor'));

    await frame.locator('#reset').click();
    await visit.expectEditor(/^x = 1\nprint 2\n$/, frame.locator('#editor'));
    await frame.locator('#notice').getByText('Undo').click();
    await visit.expectEditor(/print 111/, frame.locator('#editor'));
    await frame.locator('#saved').click();
    await expectCount(frame.locator('.saved').filter({ hasText: /111|222/ }), 2);
  });

  scenario("the whole page leaves an embed's work alone", async (visit) => {
    const address = await lesson(visit);
    await visit.page.goto(address);
    const frame = await typeInEmbed(visit.page, 'print 111');
    await visit.page.goto(visit.host.address);
    await visit.expectValue('#title', 'A first look');
    await visit.button('Your work');
    await visit.button(/from a course page/);
    await visit.append(', 999');
    await visit.expectEditor(/print 111, 999/);
    await visit.page.goto(address);
    await visit.expectEditor(/print 111$/, frame.locator('#editor'));
  });
}
