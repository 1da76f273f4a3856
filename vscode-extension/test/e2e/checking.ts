import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario } from './session';

export function checkingScenarios(scenario: Scenario): void {
  scenario('answers are marked while typing, and practice mode explains only when asked', async (code) => {
    const practice = code.page.locator('.statusbar-item', { hasText: 'Practice' });
    await code.open('answers.tac');
    await code.expectEditor(/live-out: a\W*✓/);
    await code.hover('live-out: ^b', /lacks a/);
    await expectText(practice, /off, 1 of 2 right/);
    await practice.click();
    try {
      await expectText(practice, /Practice: on/);
      await code.hover('live-out: ^b', /line 2 is wrong/);
      await code.hover('^b = a', /Practice mode hides the sets/);
      await code.offer('live-out: ^b', 'Explain what is wrong');
      await code.accept('Explain what is wrong');
      await code.hover('live-out: ^b', /lacks a/);
      await code.press('Escape', 'End');
      await code.page.keyboard.type(' a');
      await code.expectEditor(/live-out: b a\W*✓/);
      await expectText(practice, /2 of 2 right/);
      // A blank changes no diagnostic, but the count must still follow.
      await code.page.keyboard.insertText('; live-in: ?');
      await expectText(practice, /2 of 3 right/);
      await code.command('tacls: Show Flow Graph');
      await expectCount(code.webview.locator('.block'), 1);
      await expectCount(code.webview.locator('.facts'), 0);
    } finally {
      await code.command('tacls: Toggle Practice Mode');
    }
    await expectText(code.webview.locator('.facts'), /\{\}/);
  });

  scenario('comparing with a wrong optimisation marks the lines, until an edit', async (code) => {
    const highlights = code.page.locator('.view-overlays [class*="TextEditorDecorationType"]');
    await code.open('half.toy');
    await code.command('tacls: Compare Behaviour With…');
    await code.pick('shifted.tac');
    await expectText(code.notifications, /"0" in BEFORE, and "-1" in AFTER.*found: -1/);
    await expectCount(highlights, 5);
    await expectCount(code.editor(1).locator('.squiggly-warning'), 1);
    await code.page.getByRole('button', { name: 'Show Report' }).click();
    await code.expectEditor(/Smallest input found: -1/, code.editor(2));
    await code.click('^print');
    await code.press('Space');
    await expectCount(highlights, 0);
  });
}
