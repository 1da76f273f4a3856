import assert from 'node:assert/strict';
import { expectText, textOf } from '../harness/eventually';
import type { Scenario } from './visit';

export function runningScenarios(scenario: Scenario): void {
  scenario('a program runs on its input and arguments, and a fault names its line', async (visit) => {
    await visit.show({ text: 'read a\nx = a / b\nprint x\n', tab: 'run' });
    await visit.at('#input').fill('42');
    await visit.at('#arguments').fill('b = 2');
    await visit.button('Run');
    await expectText(visit.at('#verdict'), /^Finished after 3 instructions\.$/);
    assert.equal(await textOf(visit.at('#output')), '21\n');
    await visit.at('#arguments').fill('b=0');
    await visit.button('Run');
    await expectText(visit.at('#verdict'), /line 2: .*zero/);
  });

  scenario('an endless run leaves the editor working, is stopped, and another can follow', async (visit) => {
    await visit.show({ text: 'i = 0\nL: i = i + 1\nprint i\ngoto L\n', tab: 'run' });
    await visit.button('Run');
    await visit.at('#output-cut').waitFor();
    await visit.hover('print ^i', /Live/);
    await visit.button('Stop');
    await expectText(visit.at('#verdict'), /Stopped/);
    await visit.show({
      language: 'bril',
      text: '@main(n: int) {\n  print n;\n}\n',
      tab: 'run',
      arguments: '-7',
    });
    await visit.button('Run');
    await expectText(visit.at('#output'), /^-7\n$/);
  });
}
