import { expectCount } from '../../../web-shared/test/harness/eventually';
import type { Scenario } from './session';

export function cScenarios(scenario: Scenario): void {
  scenario('a C file is left alone until it is analysed as toy', async (code) => {
    await code.open('area.sy');
    await expectCount(code.editor().locator('.squiggly-warning'), 1);

    await code.open('area.c');
    await expectCount(code.page.locator('[id="status.editor.mode"]', { hasText: /^\s*C\s*$/ }), 1);
    await expectCount(code.editor().locator('.squiggly-warning'), 0);
    await code.command('tacls: Analyse as Toy C');
    await expectCount(code.editor().locator('.squiggly-warning'), 1);
    await code.offer('const int ^spare', 'Remove the dead store to spare');
    await code.accept('Remove the dead store to spare');
    await code.expectEditor(/= getfloat\(\);\n {4}putfloat\(PI \* r \* r\);/);
  });
}
