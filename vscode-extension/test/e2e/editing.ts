import assert from 'node:assert/strict';
import { eventually, expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import { FILES, LOOPS } from './files';
import type { Scenario } from './session';

export function editingScenarios(scenario: Scenario): void {
  scenario('a dead store has a squiggle, and the hover has the live variables', async (code) => {
    await code.open('fixes.tac');
    await expectCount(code.editor().locator('.squiggly-warning'), 1);
    await code.hover('un^used = x - y', /dead-store/);
    await code.hover('y ^= a[t2]', /live/i);
    await expectText(code.page.locator('.monaco-hover:visible td'), /Live\s+IN\s+a, t2, x[^]*?OUT\s+y, x/);
  });

  scenario('a set that is cut leads to the whole set in one click', async (code) => {
    await code.open('many.tac');
    await code.press('Control+End');
    await code.hover('x49 ^= 1', /more/);
    await code.page.locator('.monaco-hover:visible a', { hasText: 'more' }).first().click();
    await expectText(
      code.webview.locator('body'),
      /Reaching definitions at line 50[^]*x0@1, [^]*x48@49, x49@50/,
    );
    await expectCount(code.page.locator('.monaco-editor .monaco-hover:visible'), 0);
  });

  scenario('a C-- constant gets no colour swatch', async (code) => {
    await code.open('colour.ir');
    await code.hover('v1 ^:= #204800', /live/i);
    // VS Code looks for colours a while after a file opens, so it has been here once a later file has its swatch.
    await code.command('View: New Editor Group to the Right');
    await code.open('colour.md');
    await expectCount(code.editor(1).locator('.colorpicker-color-decoration'), 1);
    assert.equal(await code.editor().locator('.colorpicker-color-decoration').count(), 0);
  });

  scenario('fix-all leaves a file with an error, and says why', async (code) => {
    await code.open('broken.toy');
    await expectCount(code.editor().locator('.squiggly-error'), 1);
    await code.command('Fix All');
    await expectText(code.notifications, /broken.toy is not fixed, because it has an error/);
    assert.equal(await code.text(), FILES['broken.toy']);
  });

  scenario('quick fixes reuse a subexpression and fold a constant', async (code) => {
    await code.open('fixes.tac');
    await code.offer('t2 = 4 ^* i', 'Reuse t1 for 4 * i');
    await code.accept('Reuse t1 for 4 * i');
    await code.expectEditor(/t2 = t1\n/);
    await code.offer('6 ^* 7', 'Fold to 42');
    await code.accept('Fold to 42');
    await code.expectEditor(/k = 42\n/);
    assert.equal(
      await code.text(),
      FILES['fixes.tac'].replace('t2 = 4 * i', 't2 = t1').replace('6 * 7', '42'),
    );
  });

  scenario('a source action that is resolved lazily is applied', async (code) => {
    await code.open('loop.tac');
    await code.offer('sum ^= 0', 'this file', () => code.command('Source Action...'));
    await code.accept('this file');
    await code.expectEditor(/42/);
  });

  scenario('a fix is not applied to text that changed after it was offered', async (code) => {
    const changed = FILES['fixes.tac'].replace('6 * 7', 'i * 7');
    await code.open('fixes.tac');
    await code.offer('6 ^* 7', 'Fold to 42');
    try {
      code.server.write('fixes.tac', changed);
      await code.expectEditor(/i \* 7/);
      await code.accept('Fold to 42');
      await expectText(code.notifications, /text has changed since "Fold to 42" was offered/);
      assert.equal(await code.text(), changed);
    } finally {
      code.server.write('fixes.tac', FILES['fixes.tac']);
    }
  });

  scenario('inlay hints are switched from the status bar, in every language', async (code) => {
    const item = code.page.locator('.statusbar-item', { hasText: 'Sets' });
    await code.open('loop.tac');
    await item.click();
    await code.pick('Live variables');
    await expectText(item, /Sets: live/);
    for (const { file } of LOOPS) {
      await code.open(file);
      await code.expectEditor(/sum.* = .*sum.* i\b.*\{i, sum, n(, one)?\}/);
    }
    await code.command('tacls: Choose Inlay Hints…');
    await code.pick('Off');
    await code.expectEditor(/add sum i;\n/);
  });

  for (const { file, body } of LOOPS) {
    scenario(`rename in ${file}`, async (code) => {
      await code.open(file);
      await code.click(body.replace('sum', 's^um'));
      await code.press('F2');
      await code.page.locator('.rename-box input:focus').fill('acc');
      await code.press('Enter');
      const renamed = code.server.read(file).replaceAll('sum', 'acc');
      await eventually(async () => assert.equal(await code.text(), renamed));
    });
  }

  scenario('a new tacls.toml takes effect without a restart', async (code) => {
    await code.open('dead.tac');
    await expectCount(code.editor().locator('.squiggly-warning'), 1);
    code.server.write('configured/tacls.toml', '[rules]\ndead-store = "error"\n');
    await expectCount(code.editor().locator('.squiggly-error'), 1);
  });
}
