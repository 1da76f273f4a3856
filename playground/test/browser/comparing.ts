import assert from 'node:assert/strict';
import { expectCount, expectText, textOf } from '../../../web-shared/test/harness/eventually';
import type { Scenario, Visit } from './visit';

const HALF = { language: 'toy', text: 'int x = input();\nprint(x / 2);\n', tab: 'compare' };
const SHIFTED = 'read x\nt1 = x >> 1\nprint t1\n';

async function pasteSecond(visit: Visit, text: string): Promise<void> {
  await visit.at('#other-editor .view-lines').click();
  await visit.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await visit.press('Control+a', 'Control+v');
}

export function comparingScenarios(scenario: Scenario): void {
  scenario('a wrong optimisation gets its input and its line, until a program changes', async (visit) => {
    const [report, status] = [visit.at('#compare-report'), visit.at('#compare-status')];
    await visit.show(HALF);
    await visit.button('Compare');
    await expectText(status, /second program first/);
    await pasteSecond(visit, SHIFTED);
    await expectText(visit.at('#other-recognised'), /^Three-Address Code \(recognised/);
    await visit.button('Compare');
    await expectText(report, /^The programs differ.*Smallest input found: -1.*t1 = x >> 1/s);
    await expectText(report.locator('.faulty-line code'), /^print t1\nprint\(x \/ 2\);$/);
    await expectCount(visit.at('#other-editor .faulty-line'), 1);
    assert.doesNotMatch(await textOf(report), /--[a-z]|tacls run/);

    await pasteSecond(visit, 'read x\nt1 = x / 2\nt2 = t1\nprint t2\n');
    await expectText(status, /compare them again.*input: -1$/);
    await expectCount(visit.at('#compare-report *, #other-editor .faulty-line'), 0);
    await visit.button('Compare');
    await expectText(report, /^No difference found.*not a proof.*Left undone/s);
    assert.doesNotMatch(await textOf(report), /--[a-z]|tacls opt|the command/);
    await visit.append('print(1);');
    await expectText(status, /compare them again\.$/);
    await expectCount(report.locator('*'), 0);
  });

  scenario('a second program is opened, proved equal, and shared without being run', async (visit) => {
    const second = visit.at('#other-editor');
    await visit.show({ text: 'x = 6 * 7\nprint x\n', other: 'print 41\n', tab: 'compare' });
    const buffer = Buffer.from('@main {\n  x: int = const 42;\n  print x;\n}\n');
    await visit.at('#other-file').setInputFiles({ name: 'out.txt', mimeType: 'text/plain', buffer });
    await expectText(visit.at('#other-recognised'), /^Bril/);
    await visit.button('Compare');
    await expectText(visit.at('#compare-report'), /^The programs do the same.*This assumes.*64 bits/s);
    const link = await visit.shareLink();
    await second.locator('.view-lines').click();
    await visit.press('Control+z');
    await visit.expectEditor(/^print 41/, second);

    await visit.show({ tab: 'compare' });
    await visit.expectEditor(/^$/, second);
    await visit.page.goto(link);
    await visit.expectEditor(/const 42/, second);
    assert.equal(await textOf(visit.at('#compare-status, #compare-report')), '\n');
    assert.equal(await textOf(visit.at('#compare-start')), 'Compare');
  });

  scenario('a comparison names the program that has an error, and can be stopped', async (visit) => {
    await visit.show({ ...HALF, other: 'read x\nx = = 2\n' });
    await visit.button('Compare');
    await expectText(visit.at('#compare-status'), /^AFTER, line 2: /);
    const endless = 'i = 0\nL: i = i + 1\nif i > 0 goto L\nprint i\n';
    await visit.show({ text: endless, other: endless, tab: 'compare' });
    // In one step, so that the comparison cannot end first.
    const label = await visit.at('#compare-start').evaluate((toggle: HTMLElement) => {
      toggle.click();
      const running = toggle.textContent;
      toggle.click();
      return running;
    });
    assert.equal(label, 'Stop');
    await expectText(visit.at('#compare-status'), /^Stopped\.$/);
  });
}
