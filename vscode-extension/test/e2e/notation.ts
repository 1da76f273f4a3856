import assert from 'node:assert/strict';
import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import { QUADRUPLES } from './files';
import type { Scenario } from './session';
import { withFile } from './settings';

export function notationScenarios(scenario: Scenario): void {
  scenario(
    'a pasted quadruple table gets diagnostics, sets, a graph and a fix in its notation',
    async (code) => {
      await code.open('quads.txt');
      await code.page.keyboard.insertText(QUADRUPLES);
      await code.command('tacls: Analyse as Three-Address Code');
      await expectCount(code.editor().locator('.squiggly-warning'), 1);
      await code.hover('| 2 | ^* ', /Read as t1 = a \* b/);
      await expectText(code.page.locator('.monaco-hover:visible td'), /Live\s+IN\s+a, b\s+OUT\s+a, b, t1/);

      await code.offer('| 4 | ^* ', 'Reuse t1 for a * b');
      await code.accept('Reuse t1 for a * b');
      await code.expectEditor(/\| 4 \| = {5}\| t1 {3}\| {6}\| t2 {5}\|\n/);

      await code.command('tacls: Show Flow Graph');
      await expectCount(code.webview.locator('.block'), 3);
    },
  );

  scenario(
    'a selection in notes is analysed beside them, and the status says how it was read',
    async (code) => {
      await code.open('notes.md');
      await code.click('^(+, 1');
      await code.press('Home', 'Shift+ArrowDown', 'Shift+ArrowDown');
      await code.command('tacls: Analyse as Three-Address Code');
      await code.expectEditor(/^\(\+, 1, 2, x\)\n\(dump, x, _, _\)\n$/, code.editor(1));
      assert.match(await code.text(), /Homework/);

      await code.page.locator('[id="status.languageStatus"]').click();
      const status = code.page.locator('.hover-language-status', { hasText: 'Notation' });
      await expectText(status, /quadruples, parted by commas; 1 opaque word/);
      await status.getByText('Show').click();
      await code.expectEditor(/Opaque words: +dump \(line 2\)/, code.editor(2));
    },
  );

  scenario('the report follows a choice of meaning, which can be undone', async (code) => {
    await code.open('quads.txt');
    await code.page.keyboard.insertText('k = 4\nemit k\n');
    await code.command('tacls: Analyse This File');
    await code.page.getByRole('button', { name: 'Show How the Listing Was Read' }).click();
    await code.expectEditor(/^2 +emit k +opaque emit\(k\)$/m, code.editor(1));
    await code.editor(1).locator('.view-line', { hasText: 'emit(k)' }).click();
    await code.editor().locator('.selected-text').first().waitFor();

    await withFile(code, '.vscode/settings.json', '{"editor.codeLens": true}', async () => {
      await code.editor().getByText('How should tacls read this?').click();
      await code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'as print' }).waitFor();
      await code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'as print' }).click();
    });
    await code.expectEditor(/^3 +emit k +print k$/m, code.editor(1));
    await code.press('Control+z');
    await code.expectEditor(/^k = 4\nemit k\n$/);
  });
}
