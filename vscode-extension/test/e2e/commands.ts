import assert from 'node:assert/strict';
import { eventually, expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import { LOOPS, ODD_NAME } from './files';
import type { Scenario } from './session';

const OPTIMISED = '.monaco-diff-editor .editor.modified > .monaco-editor';
export const TERMINAL = '.terminal-wrapper.active .xterm-rows > div';

export function commandScenarios(scenario: Scenario): void {
  for (const { file } of LOOPS) {
    scenario(`the optimised ${file} is previewed as a diff`, async (code) => {
      await code.open(file);
      await code.command('tacls: Preview Optimised File…');
      await code.pick('Default pipeline');
      await code.expectEditor(/42/, code.page.locator(OPTIMISED));
      await code.page.locator('.monaco-diff-editor .line-insert').first().waitFor();
    });
  }

  scenario('one pass is previewed, explained and applied', async (code) => {
    await code.open('loop.tac');
    await code.command('tacls: Preview Optimised File…');
    await code.pick('fold');
    await code.expectEditor(/k = 42[^]*print x/, code.page.locator(OPTIMISED));
    await code.page.getByRole('button', { name: 'Explain the Rewrites' }).click();
    await expectText(code.page.locator('.quick-input-list'), /Fold to 42.*line 8, fold/);
    await code.press('Escape');
    await code.page.getByRole('button', { name: 'Apply the Optimised Text' }).click();
    await code.expectEditor(/k = 42/);
  });

  scenario("a toy file's TAC follows its edits", async (code) => {
    await code.open('loop.toy');
    await code.command('tacls: Show TAC Beside');
    await code.expectEditor(/func total\(n\)[^]*goto/, code.editor(1));
    await code.click('sum = ^0');
    await code.press('Delete', '9', '8', '7');
    await code.expectEditor(/sum = 987/, code.editor(1));
  });

  scenario('minimal SSA has a φ that the pruned form leaves out', async (code) => {
    await code.open('temporary.tac');
    await code.command('tacls: Show SSA Form Beside');
    await code.expectEditor(/print/, code.editor(1));
    assert.doesNotMatch(await code.text(code.editor(1)), /φ|phi/);
    await code.command('tacls: Show Minimal, Semi-Pruned or Pruned SSA Beside…');
    await code.pick('Minimal');
    await code.expectEditor(/φ|phi/, code.editor(1));
  });

  scenario('the iteration table is rendered and exported', async (code) => {
    await code.open('loop.tac');
    await code.command('tacls: Show Iteration Table');
    await code.pick('Live variables');
    await expectText(code.webview.locator('table'), /top[^]*i, n, sum/);
    await code.page.locator('.notification-toast').getByRole('button', { name: 'Export…' }).click();
    await code.pick('LaTeX');
    await code.answer(`${code.server.folder}/table.tex`, /loop-total-live-passes\.tex$/);
    await eventually(() => assert.match(code.server.read('table.tex'), /^\\documentclass.*texttt\{sum\}/s));
  });

  scenario('the examples open as untitled buffers, which are analysed', async (code) => {
    for (const example of ['Three-address code', 'Toy C', 'Bril']) {
      await code.reset();
      await code.command('tacls: Open an Example…');
      await code.pick(example);
      await expectCount(code.editor().locator('.squiggly-warning'), 1);
      await expectCount(code.editor().locator('.squiggly-error'), 0);
    }
  });

  scenario('a file with an odd name runs, reads input and leaves its output on screen', async (code) => {
    await code.page.locator('.explorer-item', { hasText: ODD_NAME }).click();
    await code.expectEditor(/read n/);
    await code.command('tacls: Run File');
    await expectText(code.page.locator(TERMINAL), /^1001/m);
    await code.pressInTerminal('2', '1', 'Enter');
    await expectText(code.page.locator(TERMINAL), /^42[^]*Exit status 0/m);
    await code.pressInTerminal('Enter');
    await expectCount(code.page.locator(TERMINAL), 0);
  });

  scenario('main gets the arguments that were typed', async (code) => {
    await code.open('arguments.bril');
    await code.command('tacls: Run File with Arguments…');
    await code.answer('-12', /n=10/);
    await expectText(code.page.locator(TERMINAL), /^144[^]*Exit status 0/m);
    await code.pressInTerminal('Enter');
    await expectCount(code.page.locator(TERMINAL), 0);
  });

  scenario('a file without main offers its functions, and says what one returned', async (code) => {
    code.server.write(
      'library.toy',
      'int plus(int a, int b) { return a + b; }\nint minus(int a, int b) { return a - b; }\n',
    );
    await code.open('library.toy');
    await code.command('tacls: Run File');
    await code.pick('minus(a, b)');
    await code.answer('b = 2, a = 7', /n=10/);
    await expectText(code.page.locator(TERMINAL), /^minus returned 5\.[^]*Exit status 0/m);
    await code.pressInTerminal('Enter');
    await expectCount(code.page.locator(TERMINAL), 0);
  });
}
