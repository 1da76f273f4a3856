// For screens with little room: whatever a view's answer is, it can be read without scrolling sideways.
import assert from 'node:assert/strict';
import { eventually, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario, Visit } from './visit';

const PROGRAM = 'read a\nb = 2 * 3\nc = a + b\nd = c / 2\nprint a, b, c, d\n';

/** In full, and not under the edge of something that scrolls. */
async function expectInView(visit: Visit, selector: string): Promise<void> {
  await eventually(async () => {
    const share = await visit.at(selector).evaluate(
      (element) =>
        new Promise<number>((resolve) => {
          new IntersectionObserver(([seen]) => resolve(seen?.intersectionRatio ?? 0)).observe(element);
        }),
    );
    assert.ok(share > 0.98, `Only ${Math.round(100 * share)}% of ${selector} is in view`);
  });
}

export function smallViewScenarios(scenario: Scenario): void {
  scenario('each view has its controls and its answer in view', async (visit) => {
    await visit.show({ text: PROGRAM, other: PROGRAM.replace('/ 2', '>> 1'), input: '4', tab: 'tables' });
    await visit.tab('Tables');
    await expectText(visit.at('#sheets'), /a, b, c, d/);
    await expectInView(visit, '#sheets thead');
    await expectInView(visit, '#tables .table-export');

    await visit.tab('Optimise');
    await expectText(visit.at('#rewrites'), /Fold to 6/);
    await expectInView(visit, '#apply');
    await expectInView(visit, '#rewrites li:first-child');

    await visit.tab('Run');
    await visit.button('Run');
    await expectText(visit.at('#verdict'), /Finished/);
    for (const part of ['#start', '#verdict', '#output']) {
      await expectInView(visit, part);
    }

    await visit.tab('Compare');
    await visit.button('Compare');
    await expectText(visit.at('#compare-report'), /differ/);
    for (const part of ['#other-editor', '#compare-report h2', '#compare-report > p > code']) {
      await expectInView(visit, part);
    }

    await visit.tab('Answers');
    await visit.button('Add blanks to this program');
    await expectText(visit.at('#score'), /0 of 5 right/);
  });
}
