// Looks at the graph panel as its user does: what is in view, and how large it is.
import assert from 'node:assert/strict';
import type { Locator } from 'playwright-core';
import { eventually, textOf } from '../../../web-shared/test/harness/eventually';
import type { Visit } from './visit';

/** Five blocks, with up to ten reaching definitions in a set. */
export const EXERCISE = `i = m - 1\nj = n\na = u1\nsum = 0\nprod = 1
L1: i = i + 1\nj = j - 1\nt1 = 4 * i\nif t1 > j goto L2\na = u2\nsum = sum + a
L2: i = u3\nprod = prod * i\nif i < n goto L1\nprint sum, prod, a\n`;

/** In the frame's own pixels. */
export function boxOf(part: Locator): Promise<DOMRect> {
  return part.evaluate((element) => element.getBoundingClientRect().toJSON() as DOMRect);
}

export async function expectWithin(part: Locator, around: Locator): Promise<void> {
  const [inner, outer] = [await boxOf(part), await boxOf(around)];
  const gaps = [
    inner.top - outer.top,
    inner.left - outer.left,
    outer.bottom - inner.bottom,
    outer.right - inner.right,
  ];
  assert.ok(inner.height > 0 && Math.min(...gaps) > -2, `${part.toString()} is cut off: ${gaps.join()}`);
}

export function scaleOf({ panel }: Visit): Promise<number> {
  return panel.locator('#viewport').evaluate((layer: SVGGElement) => layer.getCTM()?.a ?? NaN);
}

export function expectVisitedInView(visit: Visit, part = '.outline'): Promise<void> {
  return eventually(async () => {
    await expectWithin(visit.panel.locator(`.visited ${part}`).first(), visit.panel.locator('#canvas'));
    assert.ok((await scaleOf(visit)) > 0.59);
  });
}

/** Goes through the steps of whatever the panel is stepping, up to the eighth, and then to the last. */
export async function expectRoomForSteps(visit: Visit): Promise<void> {
  const at = (selector: string) => visit.panel.locator(selector);
  await at('#first').click();
  const [body, stage, toolbar] = [
    await boxOf(at('body')),
    await boxOf(at('#stage')),
    await boxOf(at('header')),
  ];
  assert.ok(stage.width * stage.height > 0.44 * body.width * body.height, 'The graph has too little room');
  assert.ok(toolbar.height < 48, 'The toolbar has more than one row');
  for (const part of ['#export', '#first', '#last', '#position', '#progress', '#explanation']) {
    await expectWithin(at(part), at('body'));
  }
  for (const key of [...Array<string>(7).fill('PageDown'), 'End']) {
    const before = await textOf(at('#progress'));
    await visit.press(key);
    await eventually(async () => assert.notEqual(await textOf(at('#progress')), before));
    await expectVisitedInView(visit);
    await expectWithin(at('#outcome'), at('#explanation'));
    assert.deepEqual(await boxOf(at('#stage')), stage);
  }
}

/** Lets `look` give the frame any size, whatever the page around it would do. */
export async function withFrame(
  visit: Visit,
  look: (resize: (width: number, height: number) => Promise<void>) => Promise<void>,
): Promise<void> {
  const restyle = (style: string) =>
    visit.at('#panel').evaluate((frame, text) => (frame.style.cssText = text), style);
  try {
    await look(async (width, height) => {
      await restyle(
        `position: fixed; inset: 0; z-index: 99; transform: none; width: ${width}px; height: ${height}px`,
      );
      await eventually(async () => {
        const body = await boxOf(visit.panel.locator('body'));
        assert.deepEqual([body.width, body.height], [width, height]);
      });
    });
  } finally {
    await restyle('');
  }
}
