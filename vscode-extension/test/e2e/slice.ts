import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario } from './session';

export function sliceScenarios(scenario: Scenario): void {
  scenario('a slice is highlighted and explained, until Escape, a command or an edit', async (code) => {
    const highlights = code.editor().locator('.view-overlays [class*="TextEditorDecorationType"]');
    const summary = code.page.locator('.statusbar-item', { hasText: 'slice for i' });
    await code.open('loop.tac');
    for (const clear of [
      () => code.press('Escape'),
      () => code.command('tacls: Clear Slice'),
      () => code.press('Space'),
    ]) {
      await code.click('i = ^i + 1');
      await code.command('tacls: Show Backward Slice');
      // `i = 0`, the loop's test and the statement itself.
      await expectCount(highlights, 3);
      await expectCount(summary, 1);
      await clear();
      await expectCount(highlights, 0);
      await expectCount(summary, 0);
    }
    await code.command('tacls: Show Backward Slice');
    await expectCount(highlights, 3);
    await code.click('i ^= 0');
    await code.press('Control+k', 'Control+i');
    await expectText(code.page.locator('.monaco-hover:visible'), /Backward slice: assigns i/);
  });
}
