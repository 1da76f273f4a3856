// The tab Read as, and the choices that settle a doubt.
import assert from 'node:assert/strict';
import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import { expectOnScreen } from './screens';
import type { Scenario, Visit } from './visit';

const EMIT = 'k = 4\nemit k\n';
const choice = (visit: Visit) => visit.at('.choice:visible').filter({ hasText: /as print/ });

export function readingScenarios(scenario: Scenario): void {
  scenario('a paste in another notation leads to its table, which follows edits', async (visit) => {
    await visit.show({});
    await visit.paste('Our <b>own</b> listing of code\n(+, a, b, t)\n(=, t, _, x)\n');
    await expectText(visit.at('#notice'), /tacls read this as quadruples/);
    await visit.button('Check');
    await expectText(visit.at('#inferred'), /Columns\s*operator, operand, operand, result/);
    await expectText(visit.at('#lines-read'), /<b>own<\/b> listing of code\s*\(skipped\).*t = a \+ b/s);
    await visit.append('(*, x, 2, y)');
    await expectText(visit.at('#lines-read [aria-current]'), /y = x \* 2/);

    await visit.at('#reading-result').focus();
    await visit.press('Tab', 'ArrowUp', 'Enter', 'End');
    await visit.page.keyboard.insertText(' # here');
    await visit.expectEditor(/\(=, t, _, x\) # here/);
  });

  scenario('a long listing is read in parts, and its doubts come first in each', async (visit) => {
    const text = '(+, a, 1, a)\n'.repeat(450) + '(emit, a, _, _)';
    await visit.show({ text, tab: 'reading' });
    await expectText(visit.at('#reading-doubts'), /Line 451/);
    await expectCount(visit.at('#lines-read tr'), 200);
    await visit.at('#reading-part').selectOption('Lines 401–451');
    await expectCount(visit.at('#lines-read tr'), 51);
    await expectText(visit.at('#lines-read .doubted'), /emit/);
  });

  scenario('a choice can be made and undone by keyboard, also among the fixes', async (visit) => {
    await visit.show({ text: EMIT, tab: 'reading' });
    await expectCount(visit.at('#tabs .doubted'), 1);
    await choice(visit).press('Enter');
    await expectText(visit.at('#lines-read'), /emit k\s*print k/);
    await expectCount(visit.at('#tabs .doubted'), 0);
    await visit.press('Control+z');
    await visit.expectEditor(/^k = 4\nemit k\n$/);
    await expectText(visit.at('#findings[aria-busy=false]'), /emit/);
    await visit.button('Fixes for line 2');
    await visit.accept('as print');
    await visit.expectEditor(/^# notation: /);
  });

  scenario('the second program has its own choices', async (visit) => {
    await visit.show({ text: 'print 4\n', other: EMIT, tab: 'compare' });
    const second = visit.at('#other-editor');
    await choice(visit).click();
    await visit.expectEditor(/^# notation: /, second);
    await expectCount(choice(visit), 0);
    await visit.at('#other-doubts').getByRole('button', { name: 'Undo' }).click();
    await visit.expectEditor(/^k = 4/, second);
    await choice(visit).waitFor();
    assert.equal(await visit.text(), 'print 4\n');
  });
}

export function readingTouchScenarios(scenario: Scenario): void {
  scenario('a finger finds a choice, takes it, undoes it and goes to its line', async (visit) => {
    await visit.show({});
    await visit.paste(EMIT);
    await expectText(visit.at('#notice'), /with 1 doubt/);
    await visit.button('Check');
    await expectOnScreen(visit, choice(visit));
    await choice(visit).tap();
    await expectText(visit.at('#lines-read'), /emit k\s*print k/);
    await visit.at('#reading-doubts').getByRole('button', { name: 'Undo' }).tap();
    await visit.at('#lines-read .doubted').tap();
    await visit.editor().waitFor();
    await visit.expectEditor(/^k = 4\nemit k\n$/);
  });
}
