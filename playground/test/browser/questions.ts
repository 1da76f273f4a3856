// What an exam prints in place of a listing.
import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario } from './visit';

export function questionScenarios(scenario: Scenario): void {
  scenario('pasted pseudo-code is analysed under its own labels', async (visit) => {
    await visit.show({ language: 'toy', tab: 'tables', analysis: 'reaching' });
    await visit.paste('7: u = 4;\n8: while (u > 0)\n9:     u = u - 1;\n10: print(u);\n');
    await expectText(visit.at('#notice'), /tacls read this as pseudo-code/);
    await visit.expectValue('#language', 'tac');
    await expectText(visit.at('#sheets'), /u@7, u@9/);
    await visit.hover('print(^u)', /u@9/);
  });

  scenario('a file with a drawn graph is drawn and stepped through', async (visit) => {
    await visit.show({ analysis: 'dominators' });
    const buffer = Buffer.from('digraph { S -> P; S -> Q; P -> Q; Q -> P }');
    await visit.at('#file').setInputFiles({ name: 'figure.gv', mimeType: 'text/vnd.graphviz', buffer });
    await expectCount(visit.panel.locator('.block'), 3);
    await visit.panel.locator('#stepping').click();
    await visit.panel.locator('#forward').click();
    await expectText(visit.panel.locator('#progress'), /step 1 of/);
    await visit.tab('Optimise');
    await expectText(visit.at('#optimised-problem'), /needs all of its code/);
  });
}
