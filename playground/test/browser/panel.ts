import assert from 'node:assert/strict';
import { eventually, expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import {
  boxOf,
  EXERCISE,
  expectRoomForSteps,
  expectVisitedInView,
  expectWithin,
  scaleOf,
  withFrame,
} from './panelFrame';
import type { Scenario, Visit } from './visit';

const STEPPING = { text: EXERCISE, analysis: 'reaching', stepping: true };
const REGISTERS = 'read a\nread b\nc = a + b\nd = c * a\ne = d - b\nprint c, d, e\n';
/** The room inside the frame. */
const SHAPES = {
  'a phone': [333, 490],
  'a phone on its side': [592, 250],
  'a presentation with the largest text': [590, 330],
  'a presentation': [1185, 666],
  'the side of the editor with large text': [400, 300],
  'a narrow column': [280, 700],
} as const;

const assignments = (count: number) =>
  Array.from({ length: count }, (_, index) => `v${index} = ${index}\n`).join('');
const placeOf = ({ panel }: Visit) => panel.locator('#viewport').getAttribute('transform');

async function showSteps(visit: Visit, step: number): Promise<void> {
  await visit.show({ ...STEPPING, step });
  await expectText(visit.panel.locator('#progress'), new RegExp(`step ${step} of 15`));
}

/** For a desktop. */
export function panelScenarios(scenario: Scenario): void {
  scenario(
    "the panel shows an exercise's sets and code whole, and a click opens larger ones",
    async (visit) => {
      const at = (selector: string) => visit.panel.locator(selector);
      await visit.show({ ...STEPPING, text: assignments(40), step: 1 });
      for (const part of ['.code', '.out', '#outcome', '#equations']) {
        await expectText(at(part), /v0\b[^]*v20\b[^]*v39\b/);
      }
      await expectCount(at('.more'), 0);
      await expectVisitedInView(visit, '.out');

      await visit.append('w = 1\nx = 2\n');
      await expectText(at('.out .more'), /^… 2 more$/);
      assert.match((await visit.download(at('#export'))).text, /v38 = 38[^]*x@42/);
      for (const cut of ['.out .more', '#equations .more']) {
        await at(cut).first().click();
        await expectCount(at('.more'), 0);
        for (const part of ['.out', '#outcome', '#equations']) {
          await expectText(at(part), /x@42/);
        }
        await at('#shorten').click();
        await expectText(at('.code .more'), /^… 3 more$/);
      }
    },
  );

  scenario('the panel says once that the other variables are not constant', async (visit) => {
    await visit.show({ text: 'read a\nread b\nread c\nk = 1\n', analysis: 'constants' });
    await expectText(visit.panel.locator('.out'), /k=1,\s+the others are not constant/);
    await visit.panel.locator('#canvas').press('PageDown');
    await visit.panel.locator('#forward').click();
    await expectText(visit.panel.locator('#outcome'), /gains k=1, NAC for a, b, c\./);
  });

  scenario('the graph and the step have room in a panel of any shape', async (visit) => {
    await showSteps(visit, 1);
    await withFrame(visit, async (resize) => {
      for (const [width, height] of Object.values(SHAPES)) {
        await resize(width, height);
        await expectVisitedInView(visit);
        await expectRoomForSteps(visit);
        const [stage, words] = [
          await boxOf(visit.panel.locator('#stage')),
          await boxOf(visit.panel.locator('#words')),
        ];
        assert.ok(width > height ? words.left >= stage.right : words.top >= stage.bottom);
      }
    });
  });

  scenario(
    'a step brings its block into view from any zoom, also in a panel that was hidden',
    async (visit) => {
      await showSteps(visit, 1);
      for (const key of ['-', '+']) {
        await visit.panel.locator('#canvas').focus();
        await visit.press(...Array<string>(8).fill(key), 'PageDown');
        await expectVisitedInView(visit);
      }
      const setHidden = (isHidden: boolean) =>
        visit
          .at('#panel')
          .evaluate((frame, display) => (frame.style.display = display), isHidden ? 'none' : '');
      await setHidden(true);
      await visit.show({ ...STEPPING, text: `print 77\n${EXERCISE}`, step: 5 });
      await expectText(visit.panel.locator('.code'), /print 77/);
      await setHidden(false);
      await expectVisitedInView(visit);
      assert.equal(await scaleOf(visit), 0.75);
    },
  );

  scenario('an edit leaves the view alone, and a pasted program is fitted afresh', async (visit) => {
    await visit.show({ text: EXERCISE });
    await expectCount(visit.panel.locator('.block'), 5);
    await visit.editor().click();
    await visit.press('Control+End', 'ArrowLeft');
    await expectText(visit.panel.locator('.current .code'), /print sum/);
    await visit.panel.locator('#zoom-in').click({ clickCount: 3 });
    const before = await placeOf(visit);
    await visit.editor().locator('textarea, .native-edit-context').first().focus();
    await visit.page.keyboard.insertText('\nprint 77');
    await expectText(visit.panel.locator('.code'), /print 77/);
    assert.equal(await placeOf(visit), before);
    await visit.paste(REGISTERS);
    await expectCount(visit.panel.locator('.block'), 1);
    await expectWithin(visit.panel.locator('#viewport'), visit.panel.locator('#canvas'));
  });

  scenario('the steps follow the book, from the menu and from a comment', async (visit) => {
    const equations = visit.panel.locator('#equations');
    await visit.show({ text: 'read n\nprint n\n', stepping: true, step: 1 });
    await expectText(equations, /GEN ∪/);
    await visit.at('#convention').selectOption('appel');
    await expectText(equations, /use ∪/);
    await visit.append('# convention: default');
    await expectText(equations, /GEN ∪/);
  });

  scenario('an exported graph is light in the dark theme, and is named for what it shows', async (visit) => {
    await visit.show({ ...STEPPING, title: 'Sheet 2.tac', step: 3 });
    await expectText(visit.panel.locator('#progress'), /step 3 of 15/);
    const root = visit.panel.locator('html');
    const theme = await root.getAttribute('data-theme');
    await root.evaluate((html) => (html.dataset.theme = 'dark'));
    const { name, text } = await visit.download(visit.panel.locator('#export'));
    await root.evaluate((html, old) => (html.dataset.theme = old ?? ''), theme);
    assert.equal(name, 'Sheet-2-top-reaching-step-3.svg');
    assert.match(text, /^<svg[^]*?<rect [^>]*fill="rgb\(255, 255, 255\)"/);
    assert.match(text, /<text [^>]*fill="rgb\(28, 33, 40\)"[^>]*>sum = 0</);
    assert.doesNotMatch(text, /rgb\(27, 30, 36\)/);
  });

  scenario(
    "a diagram's tables are copied and exported, and wait to be opened in a small panel",
    async (visit) => {
      const { panel } = visit;
      await visit.show({ text: REGISTERS, title: 'sums.tac', view: 'registers' });
      await withFrame(visit, async (resize) => {
        await resize(...SHAPES['a phone']);
        await panel.locator('.node').first().waitFor();
        await panel.locator('#sheets').waitFor({ state: 'hidden' });
        await panel.locator('#fold').click();
        await panel.getByRole('button', { name: 'Copy the tables' }).click();
        await expectText(panel.locator('.remark'), /Copied/);
        assert.match(
          await visit.page.evaluate(() => navigator.clipboard.readText()),
          /Live ranges[^]*\| Line/,
        );
        await panel.getByLabel('Format of the tables').selectOption('latex');
        const { name, text } = await visit.download(panel.getByRole('button', { name: 'Export the tables' }));
        assert.equal(name, 'sums-top-registers.tex');
        assert.match(text, /\\begin\{longtable\}/);
      });
    },
  );
}

/** For a screen of any size on which the page opens with the panel in view. */
export function panelRoomScenarios(scenario: Scenario): void {
  scenario('the graph and the step have room on this screen', async (visit) => {
    await showSteps(visit, 1);
    await expectRoomForSteps(visit);
  });
}

/** For a tablet. */
export function panelTouchScenarios(scenario: Scenario): void {
  scenario('two fingers zoom the graph about the point between them', async (visit) => {
    await visit.show({ text: EXERCISE });
    await expectCount(visit.panel.locator('.block'), 5);
    const middle = async () => {
      const box =
        (await visit.panel.locator('.block').first().boundingBox()) ?? assert.fail('It is not drawn');
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    };
    const [{ x, y }, scale] = [await middle(), await scaleOf(visit)];
    const screen = await visit.context.newCDPSession(visit.page);
    for (const [type, gap] of [
      ['touchStart', 40],
      ['touchMove', 60],
      ['touchMove', 80],
    ] as const) {
      await screen.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: [
          { x: x - gap, y },
          { x: x + gap, y },
        ],
      });
    }
    await screen.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await eventually(async () => assert.ok(Math.abs((await scaleOf(visit)) / scale - 2) < 0.05));
    const after = await middle();
    assert.ok(Math.hypot(after.x - x, after.y - y) < 3);
  });
}
