// The hover and the inline sets, on whatever screen the visit has.
import assert from 'node:assert/strict';
import type { Locator, ViewportSize } from 'playwright-core';
import { lookUntil, LOOK_MS } from '../../../web-shared/test/harness/editorDriver';
import { eventually, expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario, Visit } from './visit';

interface Point {
  x: number;
  y: number;
}

const PHONE = { width: 360, height: 640 };
const numbers = (count: number) => Array.from({ length: count }, (_, at) => at + 1);
/** In a loop, every definition reaches every line. */
const loop = (statements: string[]) => `L: ${statements.join('\n')}\nif v1 goto L\n`;
/** Its hover is as large as an exercise's can be, and its lines reach the editor's right edge. */
const FORTY = loop(numbers(40).map((n) => `v${n} = v${(n % 40) + 1} + ${n}`.padEnd(90) + '# wide'));
const FIFTY = loop(numbers(50).map((n) => `v${n} = 1`));

const hoverOf = (visit: Visit) => visit.at('.monaco-resizable-hover:visible');
const hasTouch = (visit: Visit) => visit.page.evaluate(() => navigator.maxTouchPoints > 0);

async function boxOf(part: Locator): Promise<Point & { width: number; height: number }> {
  return (await part.boundingBox()) ?? assert.fail('It is not shown');
}

async function press(visit: Visit, { x, y }: Point): Promise<void> {
  await ((await hasTouch(visit)) ? visit.page.touchscreen.tap(x, y) : visit.page.mouse.click(x, y));
}

/** At a share of the editor's width and height. */
async function openHover(visit: Visit, across: number, down: number): Promise<void> {
  await lookUntil('the hover', async () => {
    await visit.press('Escape');
    const { x, y, width, height } = await boxOf(visit.editor().locator('.editor-scrollable'));
    await press(visit, { x: x + across * width, y: y + down * height });
    await visit.press('Control+k', 'Control+i');
    await expectText(hoverOf(visit), /Reaching/, LOOK_MS);
  });
}

/** Wholly in the window, with a border, and leaving its own line uncovered. */
async function expectWellPlaced(visit: Visit): Promise<void> {
  await eventually(async () => {
    const screen = visit.page.viewportSize() ?? assert.fail();
    const [box, content] = [
      await boxOf(hoverOf(visit)),
      await boxOf(visit.at('.monaco-hover-content:visible')),
    ];
    const cursor = await boxOf(visit.editor().locator('.cursor').first());
    const [right, bottom] = [box.x + box.width, box.y + box.height];
    assert.ok(
      box.x >= 0 && box.y >= 0 && right <= screen.width && bottom <= screen.height,
      JSON.stringify(box),
    );
    assert.deepEqual([box.width - content.width, box.height - content.height].map(Math.round), [2, 2]);
    assert.ok(bottom <= cursor.y + 3 || box.y >= cursor.y + cursor.height - 3, 'It covers its line');
    assert.ok(
      await visit.at('.monaco-hover-content:visible').evaluate((it) => it.scrollWidth <= it.clientWidth),
    );
  });
}

async function expectWellPlacedEverywhere(visit: Visit): Promise<void> {
  for (const [across, down] of [
    [0.05, 0.1],
    [0.9, 0.5],
    [0.05, 0.9],
  ] as const) {
    await openHover(visit, across, down);
    await expectWellPlaced(visit);
    await expectCount(hoverOf(visit).locator('tr', { hasText: 'Reaching' }).locator('code'), 40);
  }
}

async function inWindow(visit: Visit, size: ViewportSize, body: () => Promise<void>): Promise<void> {
  const before = visit.page.viewportSize() ?? assert.fail();
  await visit.page.setViewportSize(size);
  await body().finally(() => visit.page.setViewportSize(before));
}

/** From the usual size to the largest, or back. */
async function resizeText(visit: Visit, button: string): Promise<void> {
  await visit.press('Escape');
  for (let step = 0; step < 4; step++) {
    await visit.button(button);
  }
}

async function scrollDown(visit: Visit, part: Locator): Promise<void> {
  const { x, y, width, height } = await boxOf(part);
  const middle = { x: x + width / 2, y: y + height / 2 };
  if (await hasTouch(visit)) {
    const browser = await visit.context.newCDPSession(visit.page);
    for (const step of [0, 1, 2, 3]) {
      const touchPoints = [{ ...middle, y: middle.y - 25 * step }];
      await browser.send('Input.dispatchTouchEvent', {
        type: step ? 'touchMove' : 'touchStart',
        touchPoints,
      });
    }
    await browser.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  } else {
    await visit.page.mouse.move(middle.x, middle.y);
    await visit.page.mouse.wheel(0, 100);
  }
}

async function expectWholeSets(visit: Visit, pattern: RegExp): Promise<void> {
  await expectText(visit.at('#whole-sets[open]'), pattern);
  await expectCount(hoverOf(visit), 0);
  await visit.at('#whole-sets button').click();
  await expectCount(visit.at('#whole-sets[open]'), 0);
}

export function hoverScenarios(scenario: Scenario): void {
  scenario('the hover has forty facts in full, and stays in a window of any size', async (visit) => {
    await visit.show({ text: FORTY });
    for (const size of [
      PHONE,
      { width: 390, height: 720 },
      { width: 820, height: 1180 },
      { width: 1024, height: 768 },
    ]) {
      await inWindow(visit, size, () => expectWellPlacedEverywhere(visit));
    }
    await inWindow(visit, { width: 1280, height: 720 }, async () => {
      await resizeText(visit, 'Larger text');
      await expectWellPlacedEverywhere(visit).finally(() => resizeText(visit, 'Smaller text'));
    });
  });

  scenario('a hover that is too high scrolls, and a press beside it closes it', async (visit) => {
    await visit.show({ text: FORTY });
    await inWindow(visit, PHONE, async () => {
      await openHover(visit, 0.05, 0.5);
      const content = visit.at('.monaco-hover-content:visible');
      await scrollDown(visit, content);
      await eventually(async () => assert.ok(await content.evaluate((it) => it.scrollTop > 0)));
      const { x, y, height } = await boxOf(visit.editor().locator('.cursor').first());
      await press(visit, { x: x + 30, y: y + height / 2 });
      await expectCount(hoverOf(visit), 0);
    });
  });

  scenario(
    'one click or tap opens the rest of a set, from the hover and from an inline set',
    async (visit) => {
      await visit.show({ text: FIFTY, line: 0, character: 3 });
      await openHover(visit, 0.05, 0.1);
      const link = hoverOf(visit).getByText('+10 more').first();
      // On a busy machine, a tap can fall while Monaco draws the hover again.
      await lookUntil('+10 more', async () => {
        if (await link.isVisible()) {
          await ((await hasTouch(visit)) ? link.tap() : link.click());
        }
        await visit.at('#whole-sets[open]').waitFor({ timeout: LOOK_MS });
      });
      await expectWholeSets(visit, /Live variables.*Reaching definitions.*v49@49, v50@50/);

      await visit.show({ text: FIFTY, hints: 'reaching' });
      const more = visit
        .editor()
        .getByText(/^(\+10\s)?more$/)
        .first();
      await more.waitFor();
      await lookUntil('+10 more', async () => {
        const { x, y, width, height } = await boxOf(more);
        await press(visit, { x: x + width / 2, y: y + height / 2 });
        await visit.at('#whole-sets[open]').waitFor({ timeout: LOOK_MS });
      });
      await expectWholeSets(visit, /^The whole setsCloseReaching definitions.*v49@49, v50@50/);
    },
  );
}

export function practiceScenarios(scenario: Scenario): void {
  scenario('in practice mode, neither F12 nor SSA form gives an answer away', async (visit) => {
    await visit.show({ text: 'x = 1\nx = 2\nprint x\n', practice: true, tab: 'lowered', lowered: 'pruned' });
    await expectText(visit.at('#lowered-problem'), /Practice mode hides this/);
    await visit.click('print ^x');
    await visit.press('F12');
    await expectText(visit.at('#notice-text'), /Practice mode hides which definitions reach/);
    await expectText(visit.editor().locator('.peekview-title'), /Definitions \(2\)/);
  });
}
