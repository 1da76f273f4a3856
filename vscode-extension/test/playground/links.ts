import assert from 'node:assert/strict';
import { eventually, expectCount, expectText, textOf } from '../harness/eventually';
import { LINK_V1, SAVED_V1 } from '../fixtures/stored';
import type { Scenario, Visit } from './visit';

const MARKUP = '<img src=x onerror=alert(1)> [a](command:b) ![c](d.png) </script>';

async function expectFixture(visit: Visit): Promise<void> {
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

export function keepingScenarios(scenario: Scenario): void {
  scenario('work survives a reload, a link and an example, and is found in a new tab', async (visit) => {
    await visit.go();
    await visit.append('print 4711');
    await visit.tab('Run');
    await visit.at('#input').fill('9');
    await visit.page.reload();
    await visit.expectEditor(/print 4711/);
    assert.ok(await visit.at('#input').isVisible());
    await visit.expectValue('#input', '9');
    await visit.go(LINK_V1);
    await visit.expectEditor(/größer/);
    await visit.example('Bril');
    await visit.button('Your work');
    await expectCount(visit.at('.saved'), 1);
    await visit.button(/^A first look, /);
    await visit.expectEditor(/print 4711/);
    const tab = await visit.context.newPage();
    await tab.goto(visit.host.address);
    await visit.expectEditor(/print 4711/, tab.locator('#editor'));
  });

  scenario('saved work of version 1 opens, and a full storage is reported', async (visit) => {
    await visit.page.addInitScript((saved) => localStorage.setItem('tacls.work.17-42', saved), SAVED_V1);
    await visit.go();
    await expectFixture(visit);
    await visit.page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException('full', 'QuotaExceededError');
      };
    });
    await visit.append('// more');
    await expectText(visit.at('#notice-text'), /no room for your work/);
  });

  scenario('an embedded playground keeps its own work, and can be reset', async (visit) => {
    await visit.show({ text: 'x = 1\nprint 2\n' });
    await visit.button('Share');
    await visit.at('#embed-code').waitFor();
    visit.host.pages.set(
      '/lesson.html',
      `<link rel="icon" href="data:,">${await visit.at('#embed-code').inputValue()}`,
    );
    await visit.page.goto(`${visit.host.origin}/lesson.html`);
    const frame = visit.page.frameLocator('iframe');
    await expectText(frame.locator('#findings'), /x is never used/);
    assert.ok(await frame.locator('#examples').isHidden());
    assert.equal(await visit.page.evaluate(() => document.activeElement?.tagName), 'BODY');
    await frame.locator('#editor').click();
    await visit.page.keyboard.insertText('print x');
    await visit.page.reload();
    await visit.expectEditor(/print x/, frame.locator('#editor'));
    await frame.locator('#reset').click();
    await visit.expectEditor(/^x = 1\nprint 2\n$/, frame.locator('#editor'));
    await visit.page.goto(visit.host.address);
    await visit.button('Your work');
    await expectText(visit.at('.saved'), /print x/);
  });
}
