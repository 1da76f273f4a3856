import assert from 'node:assert/strict';
import { expectText, textOf } from '../../../web-shared/test/harness/eventually';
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
    await expectText(visit.at('#verdict'), /^Line 2: .*zero/);
  });

  scenario('a run is taken away when its program, input or arguments change', async (visit) => {
    await visit.show({ text: 'read a\nprint a, n, k\n', tab: 'run', input: '5', arguments: 'n=1, k=2' });
    for (const [printed, change] of [
      ['5 1 2', () => visit.at('#input').fill('6')],
      ['6 1 2', () => visit.at('#arguments').fill('n = 3 k = 4')],
      ['6 3 4', () => visit.append('print m')],
    ] as const) {
      await visit.button('Run');
      await expectText(visit.at('#verdict, #output'), new RegExp(`^Finished.*\n${printed}\n$`));
      await change();
      await expectText(visit.at('#verdict, #output'), /Run it again\.\n$/);
    }
    await visit.button('Run');
    await expectText(visit.at('#verdict'), /^Line 3: m is read .* among the arguments, as in m=1$/);
  });

  scenario('main says what it returned, and a function runs on its own', async (visit) => {
    const gcd = 'int gcd(int a, int b) { if (b == 0) return a; return gcd(b, a % b); }\n';
    await visit.show({ language: 'toy', text: gcd, tab: 'run' });
    await visit.at('#arguments').fill('12, 18');
    await visit.press('Enter');
    await expectText(visit.at('#verdict'), /^gcd returned 6\. Finished/);
    await visit.append('int sum(int a, int b) { return a + b; }\n');
    await visit.button('Run');
    await expectText(visit.at('#verdict'), /^There is no main, so choose the function/);
    await visit.at('#run-function').selectOption('sum(a, b)');
    await visit.button('Run');
    await expectText(visit.at('#verdict'), /^sum returned 30\./);
    await visit.show({ language: 'toy', text: `${gcd}int main() { return gcd(4, 6); }`, tab: 'run' });
    await visit.button('Run');
    await expectText(visit.at('#verdict'), /^main returned 2\./);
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
