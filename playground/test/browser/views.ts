import assert from 'node:assert/strict';
import { EXAMPLES } from '../../../web-shared/src/examples';
import { eventually, expectCount, expectText, textOf } from '../../../web-shared/test/harness/eventually';
import type { Scenario } from './visit';

const LOOP = 'read n\nL: n = n - 1\nif n > 0 goto L\nprint n\n';

export function viewScenarios(scenario: Scenario): void {
  scenario('the flow graph follows edits, steps and is exported', async (visit) => {
    await visit.show({ text: LOOP });
    await expectCount(visit.panel.locator('.block'), 3);
    await visit.append('print 77');
    await expectText(visit.panel.locator('.code'), /print 77/);
    await visit.panel.locator('#stepping').click();
    await visit.panel.locator('#forward').click();
    await expectText(visit.panel.locator('#equations'), /IN\[B2\] = /);
    assert.match((await visit.download(visit.panel.locator('#export'))).text, /^<svg.*print 77/s);
  });

  scenario('a double click on a block goes to its code', async (visit) => {
    await visit.show({ text: LOOP });
    await expectText(visit.panel.locator('.code'), /^(?!.*print 77).*goto L/s);
    await visit.panel.locator('.block').nth(1).dblclick();
    await eventually(async () => {
      await visit.press('Control+c');
      const copied = await visit.page.evaluate(() => navigator.clipboard.readText());
      assert.match(copied, /n = n - 1\nif n > 0 goto L$/);
    });
  });

  scenario('the tables show the chosen analysis, and the graph follows that choice', async (visit) => {
    await visit.show({ text: LOOP, tab: 'tables' });
    await expectText(visit.at('#sheets tbody tr').first(), /read n∅n∅n$/);
    await visit.at('#tables-analysis').selectOption('reaching');
    await visit.at('#tables-kind').selectOption('book');
    await expectText(visit.at('#sheets .changed').first(), /^n@1 \*$/);
    await visit.at('#convention').selectOption('nielson');
    await expectText(visit.at('#sheets'), /n@\?/);
    await visit.tab('Graphs');
    await visit.expectValue(visit.panel.locator('#analysis'), 'reaching');
  });

  scenario('the optimised diff gives its reasons, and is applied in one step', async (visit) => {
    await visit.show({ text: 'read a\nx = 2 * 3\ny = a + x\nprint y\n', tab: 'optimised' });
    await expectText(visit.at('#rewrites'), /Line 2Fold to 62 \* 3 is always 6/);
    await visit.expectEditor(/y = a \+ 6/, visit.at('#diff .editor.modified'));
    await visit.button('Apply to the program');
    await visit.expectEditor(/^read a\ny = a \+ 6\nprint y/);
    await expectText(visit.at('#optimised-problem'), /nothing to change/);
    assert.ok(await visit.at('#apply').isDisabled());
    await visit.editor().click();
    await visit.press('Control+z');
    await visit.expectEditor(/x = 2 \* 3/);
    await visit.append('z = = 1');
    await expectText(visit.at('#optimised-problem'), /^line 5: /);
  });

  scenario('the program is shown in SSA form', async (visit) => {
    await visit.show({ text: LOOP, tab: 'lowered' });
    await visit.at('#lowered-form').selectOption('pruned');
    await visit.expectEditor(/n2 = phi\(/, visit.at('#lowered-result'));
  });

  scenario('answers are marked, and practice mode explains one only when asked', async (visit) => {
    await visit.show({
      text: 'read a  # expect live-out: a\nb = a  # expect live-out: b\nprint a, b\n',
      tab: 'answers',
      practice: true,
    });
    await expectText(visit.at('#answers-result'), /1 of 2 right.*1 wrong/s);
    await visit.expectEditor(/live-out: a\s*✓/);
    await expectText(visit.at('#findings'), /line 2 is wrong/);
    assert.doesNotMatch(await textOf(visit.at('#findings')), /lacks a/);
    await visit.page.getByText('practice mode holds the reason back').waitFor();
    await visit.button('Fixes for line 2');
    await visit.accept('Explain what is wrong');
    await expectText(visit.at('#findings'), /lacks a/);
    await visit.tab('Tables');
    await expectText(visit.at('#tables-problem'), /Practice mode hides/);
    await visit.tab('TAC and SSA');
    await visit.expectEditor(/b = a/, visit.at('#lowered-result:visible'));
    await visit.at('#lowered-form').selectOption('pruned');
    await expectText(visit.at('#lowered-problem'), /Practice mode hides/);
    assert.ok(await visit.at('#lowered-result').isHidden());
    await visit.button('Turn practice mode off');
    await visit.expectEditor(/b = a/, visit.at('#lowered-result:visible'));
  });

  scenario('the tables of the chosen function are copied and exported', async (visit) => {
    const text = 'int f(int a_1) {\n  return a_1;\n}\nint main() {\n  return f(2);\n}\n';
    await visit.show({ title: 'two.toy', language: 'toy', text, tab: 'tables', line: 4 });
    await expectText(visit.at('#sheets h2'), /: main$/);
    await visit.expectValue('#tables-function', 'main');
    await visit.at('#tables-function').selectOption('f');
    await expectText(visit.at('#sheets h2'), /: f$/);
    await visit.button('Copy the tables');
    await expectText(visit.at('#tables .remark'), /Copied/);
    const copied = await visit.page.evaluate(() => navigator.clipboard.readText());
    assert.match(copied, /^### Live variables: f\n.*\| 2 \| `return a_1;?` \|/s);
    for (const [format, ending, pattern] of [
      ['LaTeX', 'tex', /^\\documentclass.*a\\symbol\{95\}1/s],
      ['CSV', 'csv', /^Table,Line,Statement/],
    ] as const) {
      await visit.at('#tables .table-export select').selectOption(format);
      const file = await visit.download('Export the tables');
      assert.equal(file.name, `two-f-live-statements.${ending}`);
      assert.match(file.text, pattern);
    }
  });

  scenario('a view that missed an edit does not show what it had before', async (visit) => {
    await visit.show({ text: LOOP, tab: 'tables' });
    await visit.at('#sheets table').waitFor();
    await visit.tab('Run');
    await visit.append('print 77');
    const shownAtOnce = await visit.page.getByRole('tab', { name: 'Tables' }).evaluate((tab: HTMLElement) => {
      tab.click();
      return document.querySelector('#sheets')?.checkVisibility();
    });
    assert.equal(shownAtOnce, false);
    await expectText(visit.at('#sheets:visible'), /print 77/);
  });

  scenario('neither more blanks nor a new exercise lose an answer', async (visit) => {
    await visit.show({ text: LOOP.replace('\n', '  # expect live-out: n, zz\n'), tab: 'answers' });
    // The score pushes the buttons down when it arrives, and a click just then would miss.
    await expectText(visit.at('#answers-result'), /0 of 1 right/);
    await visit.button('Add blanks to this program');
    await visit.expectEditor(/^read n {2}# expect live-out: n, zz\n.*print n\s+# expect live-out: \?/s);
    await expectText(visit.at('#answers-result'), /0 of 4 right.*1 wrong.*3 not answered/s);
    await visit.button('Add blanks to this program');
    await expectText(visit.at('#exercise-remark'), /No blanks are missing/);
    await visit.at('#exercise-analysis').selectOption('available');
    await visit.button('New exercise');
    await visit.expectEditor(/Available expressions, exercise \d+/);
    assert.ok(await visit.at('#practice').isChecked());
    await visit.button('Go back');
    await visit.expectEditor(/live-out: n, zz\n.*live-out: \?/s);
  });

  scenario('LLVM IR is renamed and fixed, and what does not take it says so', async (visit) => {
    await visit.show({
      language: 'llvm',
      text: 'define i32 @f(i32 %0) {\n  %2 = add i32 %0, 1\n  %3 = add i32 %0, 1\n  %4 = mul i32 %2, %3\n  ret i32 %4\n}\n',
      tab: 'optimised',
    });
    await expectText(visit.at('#optimised-problem'), /LLVM IR/);
    await visit.button('Fixes for line 3');
    await visit.accept('Reuse');
    await visit.expectEditor(/%3 = mul i32 %2, %2\n {2}ret i32 %3/);
    await visit.click('ret i32 %^3');
    await visit.press('F2');
    await visit.at('.rename-input:focus').fill('square');
    await visit.press('Enter');
    await visit.expectEditor(/%square = mul.*ret i32 %square/s);
    await visit.tab('Run');
    await visit.button('Run');
    await expectText(visit.at('#verdict'), /LLVM IR/);
  });

  scenario('every example opens with its view', async (visit) => {
    await visit.show({});
    for (const { label, language, shows } of EXAMPLES) {
      await visit.show({});
      await expectText(visit.panel.locator('#notice'), /no code yet/);
      await visit.example(label);
      await visit.expectValue('#language', language);
      const tab = String(shows?.tab ?? 'graphs');
      const drawn =
        tab === 'graphs' ? visit.panel.locator('.block, .node') : visit.at(`#${tab}-result[aria-busy=false]`);
      await drawn.first().waitFor();
      await visit.expectValue(visit.panel.locator('#view'), String(shows?.view ?? 'flow'));
    }
  });
}
