import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario } from './visit';

export function recognitionScenarios(scenario: Scenario): void {
  scenario('the language follows what is typed, and one click mends a wrong choice', async (visit) => {
    await visit.show({});
    await visit.append('int x = input();\nint spare = 2;\nwhile (x < 5) x++;\nprint(x);\n');
    await visit.expectValue('#language', 'toy');
    await expectText(visit.at('#findings'), /assigned to spare is never used/);

    await visit.at('#language').selectOption('tac');
    await expectText(visit.at('#findings'), /This is toy C, not three-address code/);
    await visit.offer('^while', 'Read it as toy C');
    await visit.accept('Read it as toy C');
    await visit.expectValue('#language', 'toy');
  });

  scenario('a language that tacls does not read is named, also in the graph', async (visit) => {
    await visit.show({ text: 'main:\n  li a0, 7\n  ret\n' });
    await expectText(visit.at('#findings'), /This is RISC-V assembly/);
    await expectText(visit.panel.locator('#notice'), /This is RISC-V assembly/);
  });

  scenario('the graph and the tables of a function with an error say so first', async (visit) => {
    await visit.show({ text: 'read a\nb = a +\nif b goto L\nprint a\nL: print b\n' });
    await expectText(visit.panel.locator('#warning'), /^Warning: line 2 has an error/);
    await visit.tab('Tables');
    await expectText(visit.at('#sheets'), /^Warning: line 2 has an error/);
    await expectCount(visit.at('#sheets td').filter({ hasText: '?' }), 2);
  });
}
