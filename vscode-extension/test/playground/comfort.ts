import assert from 'node:assert/strict';
import type { Locator } from 'playwright-core';
import { eventually, expectText } from '../harness/eventually';
import type { Scenario, Visit } from './visit';

async function tabTo(visit: Visit, target: Locator): Promise<void> {
  for (let presses = 0; !(await target.evaluate((element) => element.matches(':focus'))); presses++) {
    assert.ok(presses < 20, 'Tab does not lead there');
    await visit.press('Tab');
  }
}

async function expectOnScreen(visit: Visit, part: Locator): Promise<void> {
  await eventually(async () => {
    const [box, screen] = [await part.boundingBox(), visit.page.viewportSize()];
    assert.ok(box && screen && box.x >= 0 && box.y >= 0, 'It starts on the screen');
    assert.ok(
      box.x + box.width <= screen.width + 1 && box.y + box.height <= screen.height + 1,
      'It ends on the screen',
    );
  });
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

export function tabletScenarios(scenario: Scenario): void {
  scenario('the editor is above the graph, and a finger reaches the sets', async (visit) => {
    await visit.go();
    await visit.panel.locator('.block').first().waitFor();
    const [editor, graph] = [await visit.editor().boundingBox(), await visit.at('#panel').boundingBox()];
    assert.ok(editor && graph && editor.y + editor.height < graph.y && graph.width > 800);
    await visit
      .editor()
      .locator('.view-line')
      .nth(10)
      .tap({ position: { x: 130, y: 8 } });
    await visit.at('#show-sets').tap();
    const hover = visit.at('.monaco-resizable-hover:visible');
    await expectText(hover, /Reaching/);
    for (const part of [hover, visit.at('#share'), visit.at('#panel'), visit.at('footer')]) {
      await expectOnScreen(visit, part);
    }
  });
}
