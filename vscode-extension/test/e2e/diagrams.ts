import assert from 'node:assert/strict';
import type { FrameLocator, Locator } from 'playwright-core';
import { eventually, expectCount, expectText, textOf } from '../../../web-shared/test/harness/eventually';
import type { Workbench } from '../harness/workbench';
import { ODD_TEXT } from './files';
import type { Scenario } from './session';

async function showExample(code: Workbench, example: string, command: string): Promise<FrameLocator> {
  await code.command('tacls: Open an Example…');
  // The list is too long to show whole, so it is narrowed first.
  await code.page.getByPlaceholder('The example to open').fill(example);
  await code.pick(example);
  await code.expectEditor(/func /);
  await code.command(`tacls: ${command}`);
  return code.webview;
}

function nodeNamed(panel: FrameLocator, label: string): Locator {
  return panel.locator('.node', { has: panel.locator(`.label:text-is("${label}")`) });
}

function attributes(elements: Locator, name: string): Promise<(string | null)[]> {
  return elements.evaluateAll((all, wanted) => all.map((each) => each.getAttribute(wanted)), name);
}

export function diagramScenarios(scenario: Scenario): void {
  scenario('the interference graph is drawn, stepped and given too few registers', async (code) => {
    const panel = await showExample(code, 'Register allocation', 'Show Register Allocation');
    await expectCount(panel.locator('.node'), 6);
    await expectCount(panel.locator('.edge:not(.dashed)'), 9);
    await expectCount(panel.locator('.edge.dashed'), 1);
    await expectCount(panel.locator('.edge polygon'), 0);
    await expectText(panel.locator('#summary'), /4 registers/);
    await expectText(panel.locator('#sheets .marks'), /●[^]*│[^]*○/);
    assert.equal(new Set(await attributes(panel.locator('.tint'), 'fill')).size, 4);
    await nodeNamed(panel, 'n').hover();
    await expectText(panel.locator('#why'), /\bn\b/);

    const places = await attributes(panel.locator('.node'), 'transform');
    await panel.locator('#stepping').click();
    await expectText(panel.locator('#progress'), /Before the first step/);
    assert.equal((await textOf(panel.locator('.tag'))).trim(), '');
    await code.press('ArrowRight');
    await expectText(panel.locator('#outcome'), /Simplify: s /);
    await expectText(panel.locator('.node.visited.faded .label'), /^s$/);
    assert.deepEqual(await attributes(panel.locator('.node'), 'transform'), places);
    await code.press('End');
    await expectText(panel.locator('.tag'), /^(R\d\n?){6}$/);

    await code.press('s', 'a', '3', 'Escape');
    await expectText(panel.locator('.node.marked .tag'), /^spilled$/);
    await panel.getByLabel('Format of the tables').selectOption('csv');
    await panel.getByRole('button', { name: 'Copy the tables' }).click();
    await expectText(panel.locator('.remark'), /Copied/);
    await panel.getByRole('button', { name: 'Export the tables' }).click();
    await code.answer(`${code.server.folder}/registers.csv`, /-power-registers\.csv$/);
    await eventually(() => assert.match(code.server.read('registers.csv'), /Line,Statement/));
    await panel.locator('#canvas').press('t');
    await panel.locator('#sheets').waitFor({ state: 'hidden' });
  });

  scenario('a DAG is drawn, selects its source, follows an edit and is exported as stepped', async (code) => {
    const panel = await showExample(code, 'The DAG of a block', 'Show DAGs of Blocks');
    await expectText(nodeNamed(panel, '-').locator('.tag'), /^t1, t4$/);
    await expectCount(panel.locator('.frame'), 1);
    await expectCount(panel.locator('.edge polygon'), 10);

    await nodeNamed(panel, '-').click();
    await expectText(panel.locator('.node.current .label'), /^-$/);
    // Another node, so that the status bar tells when the editor has both the focus and the new selection.
    await nodeNamed(panel, 'd').press('Shift+Enter');
    await expectText(panel.locator('.node.current .label'), /^d$/);
    await expectText(code.page.locator('[id="status.editor.selection"]'), /Ln 7,.*selected/);
    await code.press('End', 'Enter');
    await code.page.keyboard.insertText('t6 = t4 + 0');
    await expectCount(nodeNamed(panel, '0'), 1);
    await panel.locator('#simplify').selectOption('algebra');
    await expectText(nodeNamed(panel, '-').locator('.tag'), /^t1, t4, t6$/);

    await panel.locator('#stepping').click();
    await expectText(panel.locator('#progress'), /Before the first step/);
    await code.press('ArrowRight');
    await expectCount(panel.locator('.node:visible'), 3);
    await code.press('e');
    await code.answer(`${code.server.folder}/dag.svg`, /-formula-dag-step-1\.svg$/);
    await eventually(() => assert.match(code.server.read('dag.svg'), />t1</));
    assert.doesNotMatch(code.server.read('dag.svg'), />d<|var\(--/);
  });

  scenario('the keyboard goes through every view, and a command returns to the flow graph', async (code) => {
    await code.open('loop.toy');
    await code.click('return s^um');
    await code.command('tacls: Show DAGs of Blocks');
    const panel = code.webview;
    await panel.locator('.frame').first().waitFor();
    await eventually(async () => assert.ok(await panel.locator('body').evaluate(() => document.hasFocus())));
    await code.press('v');
    for (const drawn of [/^EXIT/, /ENTRY/, /φ: /, /return sum/]) {
      await code.press('ArrowDown');
      await expectText(panel.locator('.node text'), drawn);
    }
    await code.command('tacls: Show Flow Graph');
    await expectCount(panel.locator('.block'), 4);
    await panel.locator('#tables').waitFor({ state: 'hidden' });
  });

  scenario("a slice's graph follows the cursor, but not a click on its own nodes", async (code) => {
    await code.open('loop.tac');
    await code.click('return ^r');
    await code.command('tacls: Show Slice as a Graph');
    const panel = code.webview;
    await expectText(panel.locator('.node.marked .label'), /^return r$/);
    await nodeNamed(panel, 'i = i + 1').click();
    await expectText(panel.locator('.node.current .label'), /^i = i \+ 1$/);
    await expectText(panel.locator('.node.marked .label'), /^return r$/);
    await code.click('sum = ^sum + i');
    await expectText(panel.locator('.node.marked .label'), /^sum = sum \+ i$/);
  });

  scenario(
    'the call graph follows the cursor and an edit, and calls have a hover and a hierarchy',
    async (code) => {
      await code.open('calls.toy');
      await code.hover('add(squ^are', /square is pure/);
      await code.click('return to^tal');
      await code.command('tacls: Show Call Graph');
      const panel = code.webview;
      await expectCount(panel.locator('.node'), 6);
      await expectCount(panel.locator('.edge.dashed'), 1);
      await expectText(panel.locator('.node.current .label'), /^main$/);
      await expectText(nodeNamed(panel, 'square').locator('.tag'), /^pure$/);
      await nodeNamed(panel, 'add').hover();
      await expectText(panel.locator('#why'), /writes total at line 11/);

      await code.click('{ ^return n * n');
      await expectText(panel.locator('.node.current .label'), /^square$/);
      await code.page.keyboard.insertText('print(n); ');
      await expectText(nodeNamed(panel, 'square').locator('.tag'), /^prints$/);

      await code.click('void fa^il');
      await code.command('Peek Call Hierarchy');
      await expectText(code.page.locator('.call-hierarchy .monaco-list-row'), /add\s*writes total/);
      await code.press('Escape');
    },
  );

  scenario('markup in a program stays text in a diagram and its tables', async (code) => {
    await code.open('strings.tac');
    await code.command('tacls: Show Slice as a Graph');
    for (const part of ['.node .label', '#sheets td']) {
      await eventually(async () => assert.ok((await textOf(code.webview.locator(part))).includes(ODD_TEXT)));
    }
  });
}
