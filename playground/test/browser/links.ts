import assert from 'node:assert/strict';
import { eventually, expectCount, expectText, textOf } from '../../../web-shared/test/harness/eventually';
import { LINK_V1 } from '../fixtures/stored';
import type { Scenario, Visit } from './visit';

const MARKUP = '<img src=x onerror=alert(1)> [a](command:b) ![c](d.png) </script>';

export async function expectFixture(visit: Visit): Promise<void> {
  await visit.expectEditor(/größer → 😀.*getint\(\);\s*\{n\}/s);
  await visit.expectValue('#convention', 'appel');
  await visit.expectValue('#input', '40');
  await visit.expectValue(visit.panel.locator('#view'), 'dominators');
  await visit.expectValue(visit.panel.locator('#analysis'), 'reaching');
  await expectText(visit.panel.locator('#progress'), /step 2 of/);
}

export function linkScenarios(scenario: Scenario): void {
  scenario('a link of version 1 opens at its view and step', async (visit) => {
    await visit.go(LINK_V1);
    await expectFixture(visit);
  });

  scenario('Share puts the view in the address, and an edit takes it out again', async (visit) => {
    await visit.example('Register allocation');
    await expectText(visit.panel.locator('#summary'), /The minimum is 4/);
    await visit.panel.locator('#stepper').waitFor({ state: 'hidden' });
    await visit.panel.locator('#registers').selectOption('3');
    await expectText(visit.panel.locator('#summary'), /With 3 registers/);
    await visit.panel.locator('#stepping').click();
    await visit.panel.locator('#last').click();
    const progress = await textOf(visit.panel.locator('#progress'));
    const link = await visit.shareLink();
    assert.equal(visit.page.url(), link);
    await visit.append('# mine');
    assert.equal(visit.page.url(), visit.host.address);
    await visit.example('Bril');
    await visit.page.goto(link);
    await visit.expectEditor(/end\n$/);
    await visit.expectValue(visit.panel.locator('#registers'), '3');
    await eventually(async () => assert.equal(await textOf(visit.panel.locator('#progress')), progress));
  });

  scenario('a link opens even if the work changes just as the address does', async (visit) => {
    await visit.show({ text: 'print 123\n' });
    await visit.page.getByRole('tab', { name: 'Run' }).evaluate((tab: HTMLElement, link) => {
      location.hash = link;
      tab.click();
    }, LINK_V1);
    await expectFixture(visit);
  });

  scenario("a late picture of the last program does not take a link's step", async (visit) => {
    const frame = visit.panel.locator('body');
    // The next layout is held back until the page has opened other work.
    await frame.evaluate(`{
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (dot) {
        Worker.prototype.postMessage = post;
        const worker = this;
        document.body.dataset.held = '';
        addEventListener('message', function release({ data }) {
          if (data.type === 'restore') {
            removeEventListener('message', release);
            delete document.body.dataset.held;
            post.call(worker, dot);
          }
        });
      };
    }`);
    await visit.show({ text: 'read n\nprint n\n', stepping: true });
    await visit.panel.locator('body[data-held]').waitFor();
    await visit.go(LINK_V1);
    await expectFixture(visit);
  });

  scenario('a link opens with the end of a sentence after it', async (visit) => {
    await visit.show({ text: 'print 123\n' });
    await visit.go(`${LINK_V1}).`);
    await expectFixture(visit);
  });

  scenario('a damaged link is explained, and the work stays', async (visit) => {
    await visit.show({ text: 'print 123\n' });
    await visit.go(LINK_V1.slice(0, -20));
    await expectText(visit.at('#notice-text'), /damaged/);
    await visit.expectEditor(/print 123/);
  });

  scenario('text from a link stays text in every view, and the link starts no run', async (visit) => {
    const text = `# ${MARKUP}\nx = 2 * 3\nprint "${MARKUP}", x\n`;
    await visit.show({ text, title: MARKUP, input: MARKUP, tab: 'run' });
    await visit.hover('pri^nt', /IN/);
    assert.equal(await textOf(visit.at('#verdict, #output')), '\n');
    await visit.button('Run');
    await expectText(visit.at('#output'), /^<img src=x/);
    await visit.tab('Tables');
    await expectText(visit.at('#sheets'), /<img src=x/);
    await visit.tab('Graphs');
    await expectText(visit.panel.locator('.block'), /<img src=x/);
    await visit.append(`z = = ${MARKUP}`);
    await expectText(visit.at('#findings'), /Error/);
    await visit.button('Your work');
    await expectText(visit.at('#topics'), /<img src=x/);
    await expectCount(visit.at('img:not(h1 img), a[data-href]'), 0);
    await expectCount(visit.panel.locator('img, image, a'), 0);
    await visit.press('Escape');

    const choices = [
      'language',
      'tab',
      'analysis',
      'view',
      'form',
      'table',
      'pass',
      'lowered',
      'hints',
      'convention',
    ];
    await visit.show({ text, ...Object.fromEntries(choices.map((field) => [field, MARKUP])) });
    await expectText(visit.panel.locator('#notice'), /Unknown view/);
    await expectCount(visit.at('img:not(h1 img)'), 0);
    assert.deepEqual(
      visit.host.requests.filter((request) => /\/(x|d\.png)$/.test(request)),
      [],
    );
  });

  scenario('the policy refuses a script in the page and in the frame', async (visit) => {
    for (const body of [visit.at('body'), visit.panel.locator('body')]) {
      const ran = await body.evaluate((element) => {
        element.append(Object.assign(document.createElement('script'), { text: 'document.body.id = "ran"' }));
        return element.id;
      });
      assert.equal(ran, '');
    }
    await eventually(() => assert.equal(visit.faults.length, 2));
    visit.faults.length = 0;
  });
}
