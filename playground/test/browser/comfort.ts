import assert from 'node:assert/strict';
import type { Locator } from 'playwright-core';
import { eventually, expectText } from '../../../web-shared/test/harness/eventually';
import { expectOnScreen } from './screens';
import type { Scenario, Visit } from './visit';

async function tabTo(visit: Visit, target: Locator): Promise<void> {
  for (let presses = 0; !(await target.evaluate((element) => element.matches(':focus'))); presses++) {
    assert.ok(presses < 20, 'Tab does not lead there');
    await visit.press('Tab');
  }
}

export function comfortScenarios(scenario: Scenario): void {
  scenario('the keyboard alone leaves the editor, steps the solver and runs the program', async (visit) => {
    await visit.show({ text: 'x = 6\nprint x\n' });
    await visit.editor().click();
    await visit.press('Escape', 'Tab');
    await tabTo(visit, visit.panel.locator('#canvas'));
    await visit.press('s');
    await visit.panel.locator('#progress').waitFor();
    await visit.press('ArrowRight');
    await expectText(visit.panel.locator('#progress'), /step 1 of/);
    await visit.page.getByRole('tab', { name: 'Graphs' }).focus();
    await visit.press('End', 'ArrowLeft');
    await tabTo(visit, visit.at('#start'));
    await visit.press('Enter');
    await expectText(visit.at('#output'), /^6\n$/);
    await visit.expectEditor(/^x = 6\nprint x\n$/);
  });

  scenario(
    'the theme follows the system until it is chosen, and larger text reaches every part',
    async (visit) => {
      await visit.example('A first look');
      const block = visit.panel.locator('.block').first();
      await block.waitFor();
      const expectPaper = (colour: string) =>
        eventually(async () => {
          for (const part of [visit.at('body'), visit.editor(), visit.panel.locator('body')]) {
            assert.equal(await part.evaluate((element) => getComputedStyle(element).backgroundColor), colour);
          }
        });
      await visit.page.emulateMedia({ colorScheme: 'dark' });
      await expectPaper('rgb(27, 30, 36)');
      await visit.button('Light');
      await expectPaper('rgb(255, 255, 255)');

      const parts = [
        visit.at('#share'),
        visit.editor().locator('.view-line').last(),
        visit.panel.locator('#stepping'),
      ];
      const heights = () =>
        eventually(() =>
          Promise.all(
            parts.map(async (part) => (await part.boundingBox())?.height ?? assert.fail('It is not drawn')),
          ),
        );
      const before = await heights();
      for (let presses = 0; presses < 3; presses++) {
        await visit.button('Larger text');
      }
      await visit.page.reload();
      await expectPaper('rgb(255, 255, 255)');
      await eventually(async () =>
        (await heights()).forEach((height, index) => assert.ok(height > 1.4 * (before[index] ?? NaN))),
      );
      await expectOnScreen(visit, visit.page.getByRole('tab', { name: 'Answers' }));
    },
  );
}
