// What the page shows around the editor is true of the program as it is now.
import assert from 'node:assert/strict';
import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario } from './visit';

export function currentScenarios(scenario: Scenario): void {
  scenario('the Book menu shows the choice of a comment for as long as that overrides it', async (visit) => {
    await visit.show({ text: 'print 1\n', convention: 'appel' });
    await visit.append('# convention: nielson');
    await visit.expectValue('#convention', 'nielson');
    await expectText(visit.at('#book'), /line 2/);
    assert.ok(await visit.at('#convention').isDisabled());
    await visit.press('Backspace');
    await visit.expectValue('#convention', 'appel');
    assert.ok(await visit.at('#convention').isEnabled());
  });

  scenario('only a finding that has a fix offers one', async (visit) => {
    await visit.show({ text: 'read a\nspare = a\nprint a / 0\n' });
    await expectText(visit.at('#findings[aria-busy=false]'), /spare is never used/);
    await expectText(visit.at('#findings[aria-busy=false]'), /zero/);
    await expectCount(visit.at('#findings .fix:visible'), 1);
    await visit.button('Fixes for line 2');
    await visit.accept('Remove the dead store');
    await visit.expectEditor(/^read a\nprint a/);
  });
}
