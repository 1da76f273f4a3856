// The layouts for phones, tablets and projectors.
import assert from 'node:assert/strict';
import type { Locator } from 'playwright-core';
import { eventually, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario, Visit } from './visit';

/** The part lies within the window, and has at least this share of the window's height. */
export async function expectOnScreen(visit: Visit, part: Locator, share = 0): Promise<void> {
  await eventually(async () => {
    const [box, screen] = [await part.boundingBox(), visit.page.viewportSize()];
    assert.ok(box && screen && box.x >= -1 && box.y >= -1, `${String(part)} starts on the screen`);
    assert.ok(
      box.x + box.width <= screen.width + 1 && box.y + box.height <= screen.height + 1,
      `${String(part)} ends on the screen`,
    );
    assert.ok(box.height >= share * screen.height, `${String(part)} is only ${box.height} pixels high`);
  });
}

/** From the header, or from its menu if the header has no room for it. */
async function choose(visit: Visit, id: string): Promise<void> {
  if (await visit.at(id).isHidden()) {
    await visit.button('Menu');
  }
  await visit.at(id).click();
}

export function phoneScenarios(scenario: Scenario): void {
  scenario('a phone shows one pane at a time, upright and on its side', async (visit) => {
    await visit.go();
    for (const [width, height] of [
      [640, 360],
      [390, 720],
      [360, 640],
    ] as const) {
      await visit.page.setViewportSize({ width, height });
      await visit.tab('Program');
      await expectOnScreen(visit, visit.editor(), 0.45);
      for (const part of ['#share', '#more', '#convention', '#show-fixes', '#findings', '#tabs']) {
        await expectOnScreen(visit, visit.at(part));
      }
      await expectOnScreen(visit, visit.page.getByRole('tab', { name: 'Answers' }));
      assert.ok(await visit.at('#panel').isHidden());
      await visit.tab('Graphs');
      await expectOnScreen(visit, visit.at('#panel'), 0.75);
      await expectText(visit.panel.locator('.block'), /print sum/);
      assert.ok(await visit.editor().isHidden());
    }
  });

  scenario('an example about a graph opens at the graph, and an exercise at its program', async (visit) => {
    await visit.show({});
    await visit.button('Menu');
    await visit.example('Register allocation');
    await visit.panel.locator('.node').first().waitFor();
    assert.ok(await visit.at('#menu').isHidden());
    await visit.button('Menu');
    await visit.example('An exercise');
    await visit.editor().waitFor();
    await visit.tab('Answers');
    await expectOnScreen(visit, visit.at('#score'));
  });

  scenario('text grows only as far as the screen can take it', async (visit) => {
    await visit.show({});
    await visit.button('Menu');
    for (const name of ['Larger text', 'Larger text', 'Larger text']) {
      await visit.button(name);
    }
    for (const part of ['#more', '#menu', '#show-fixes']) {
      await expectOnScreen(visit, visit.at(part));
    }
    await visit.button('Smaller text');
    await visit.press('Escape');
    assert.equal(await visit.page.evaluate(() => localStorage.getItem('tacls.scale')), '1');
  });

  scenario('Apply shows the program, where a finger can undo it', async (visit) => {
    await visit.show({ text: 'x = 2 * 3\nprint x\n', tab: 'optimised' });
    await visit.at('#apply').tap();
    await visit.editor().waitFor();
    await visit.expectEditor(/^print 6\n$/);
    await visit.at('#undo').tap();
    await visit.expectEditor(/^x = 2 \* 3\nprint x\n$/);
  });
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
      .nth(6)
      .tap({ position: { x: 130, y: 8 } });
    await visit.at('#show-sets').tap();
    const hover = visit.at('.monaco-resizable-hover:visible');
    await expectText(hover, /Reaching/);
    for (const part of [hover, visit.at('#share'), visit.at('#panel'), visit.at('footer')]) {
      await expectOnScreen(visit, part);
    }
  });
}

export function projectorScenarios(scenario: Scenario): void {
  scenario(
    'the graph keeps its room at every size of text, and a presentation gives it the screen',
    async (visit) => {
      await visit.go();
      await visit.panel.locator('#stepping').click();
      await visit.panel.locator('#forward').click();
      for (let presses = 0; presses < 4; presses++) {
        await visit.button('Larger text');
        await expectOnScreen(visit, visit.at('#panel'), 0.7);
        await expectOnScreen(visit, visit.at('#larger'));
      }
      await visit.tab('Run');
      await choose(visit, '#present');
      await expectOnScreen(visit, visit.at('#panel'), 0.99);
      await expectText(visit.panel.locator('#progress'), /step 1 of/);
      await visit.press('ArrowRight');
      await expectText(visit.panel.locator('#progress'), /step 2 of/);
      for (let presses = 0; presses < 4; presses++) {
        await visit.button('Smaller text');
      }
      await visit.press('Escape');
      await expectOnScreen(visit, visit.editor(), 0.45);
      await expectText(visit.panel.locator('#progress'), /step 2 of/);
    },
  );
}
