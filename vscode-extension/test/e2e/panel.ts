import assert from 'node:assert/strict';
import { eventually, expectCount, expectText, textOf } from '../../../web-shared/test/harness/eventually';
import type { Workbench } from '../harness/workbench';
import { LOOPS, ODD_TEXT } from './files';
import type { Scenario } from './session';
import { withFile } from './settings';

async function showGraph(code: Workbench, file: string) {
  await code.open(file);
  await code.command('tacls: Show Flow Graph');
  await code.webview.locator('#analysis option').first().waitFor({ state: 'attached' });
  return code.webview;
}

export function panelScenarios(scenario: Scenario): void {
  for (const { file, body, blockLine, line, added } of LOOPS) {
    scenario(`the flow graph of ${file}: draw, click, edit, step`, async (code) => {
      const panel = await showGraph(code, file);
      const bodyBlock = panel.locator('.block', { hasText: body });
      await expectText(bodyBlock.locator('.in .facts'), /\{i, n, (one, )?sum\}/);
      await expectText(panel.locator('.edge text'), /(?=[^]*true)(?=[^]*false)[^]*back/);
      await expectCount(panel.locator('.loop'), 1);

      await bodyBlock.click();
      await expectText(panel.locator('.block.current .code'), /i.* = .*i.*(1|one)/);
      await code.page.locator('.tab', { hasText: file }).click();
      await expectText(
        code.page.locator('[id="status.editor.selection"]'),
        new RegExp(`Ln ${blockLine},.*selected`),
      );

      await code.click(`^${line}`);
      await expectText(panel.locator('.block.current .code'), new RegExp(line));
      await panel.locator('#zoom-in').click();
      const place = () => panel.locator('#viewport').evaluate((layer) => layer.getAttribute('transform'));
      const before = await place();
      await code.click(`^${line}`);
      await code.press('End', 'Enter');
      await code.page.keyboard.insertText(added);
      await expectText(panel.locator('.block.current .code'), /1234/);
      assert.equal(await place(), before);

      await panel.locator('#stepping').click();
      await expectText(panel.locator('#progress'), /Initial values/);
      await expectText(bodyBlock.locator('.in .facts'), /^\{\}$/);
      await panel.locator('#forward').click();
      await expectText(panel.locator('#progress'), /Pass 1 of \d · step 1 of/);
      await expectText(panel.locator('#equations .equation'), /OUT\[.+\] = [^]*IN\[.+\] = /);
      await expectCount(panel.locator('.block.visited'), 1);
      await panel.locator('#last').click();
      await expectText(panel.locator('#outcome'), /Fixed point/);
      await expectText(bodyBlock.locator('.in .facts'), /\{i, n, (one, )?sum\}/);
    });
  }

  scenario('the panel works from the keyboard', async (code) => {
    const panel = await showGraph(code, 'loop.tac');
    await expectCount(panel.locator('.block'), 4);
    await panel.locator('#canvas').click({ position: { x: 2, y: 2 } });
    await code.press('ArrowDown', 'ArrowDown', 'Enter');
    await expectText(panel.locator('.block.current .name'), /^top$/);
    await code.press('s');
    await expectText(panel.locator('#progress'), /Initial values/);
    await code.press('ArrowRight', 'ArrowRight', 'ArrowLeft');
    await expectText(panel.locator('#progress'), /step 1 of/);
    await code.press('Space');
    await expectText(panel.locator('#progress'), /step [3-9] of/);
    await code.press('s', 'd');
    await expectCount(panel.locator('.edge'), 4);
    await expectCount(panel.locator('.loop'), 0);
    await code.press('d');
    await panel.locator('#analysis').selectOption('reaching');
    await expectText(panel.locator('.facts'), /sum@2/);
  });

  scenario('the steps follow the book, and the panel can have the whole window', async (code) => {
    const panel = await showGraph(code, 'loop.tac');
    await expectCount(panel.locator('.block'), 4);
    await panel.locator('#stepping').click();
    await panel.locator('#forward').click();
    const equations = panel.locator('#equations');
    await expectText(equations, /GEN ∪/);
    await withFile(code, '.vscode/settings.json', '{"tacls.convention": "appel"}', () =>
      expectText(equations, /use ∪/),
    );
    await expectText(equations, /GEN ∪/);

    await code.press('Control+k', 'Control+m');
    await eventually(async () => {
      const [stage, words] = [await panel.locator('#stage').boundingBox(), await equations.boundingBox()];
      assert.ok(stage && words && stage.width > 500 && words.x >= stage.x + stage.width);
    });
    await panel.locator('#canvas').press('PageDown');
    await expectText(panel.locator('#progress'), /step 2 of/);
    await code.press('Control+k', 'Control+m');
    await code.expectEditor(/sum = 0/);
  });

  scenario('a code lens shows its function, with unreachable code faded', async (code) => {
    await code.open('loop.tac');
    const lenses = code.editor().locator('.codelens-decoration a');
    await withFile(code, '.vscode/settings.json', '{"editor.codeLens": true}', async () => {
      await expectCount(lenses, 2);
      await lenses.last().click();
      await expectText(code.webview.locator('.block.unreachable .code'), /print x/);
    });
    await expectCount(lenses, 0);
    await code.click('sum ^= 0');
    await expectText(code.page.locator('.tab'), /Flow Graph: total/);
    await code.open('empty.tac');
    await expectText(code.webview.locator('#notice'), /no code/);
  });

  scenario('markup in a program stays text, in the panel and in the exported SVG', async (code) => {
    const panel = await showGraph(code, 'strings.tac');
    await eventually(async () =>
      assert.equal(await textOf(panel.locator('.code text')), `print ${ODD_TEXT}`),
    );
    await panel.locator('#export').click();
    await code.answer(`${code.server.folder}/graph.svg`, /strings-top-live\.svg$/);
    await eventually(async () => {
      const lines = await code.page.evaluate((svg) => {
        const picture = new DOMParser().parseFromString(svg, 'image/svg+xml');
        return Array.from(picture.querySelectorAll('text'), (text) => text.textContent);
      }, code.server.read('graph.svg'));
      assert.ok(lines.includes(`print ${ODD_TEXT}`));
    });
    assert.doesNotMatch(code.server.read('graph.svg'), /var\(--|<b>/);
  });
}
