import assert from 'node:assert/strict';
import { eventually, expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario } from './visit';

export function loadingScenarios(scenario: Scenario): void {
  scenario('the editor takes typing while the server loads', async (visit) => {
    let allow: (value: unknown) => void = () => undefined;
    visit.host.runtimeAllowed = new Promise((resolve) => (allow = resolve));
    await visit.page.goto(visit.host.address);
    await visit.append('early = 1');
    await expectText(visit.at('#status'), /Loading tacls/);
    assert.ok(await visit.at('#loading').isVisible());
    allow(undefined);
    await expectText(visit.at('#findings'), /early is never used/);
    assert.ok(await visit.at('#loading').isHidden());
  });

  scenario(
    'after one visit it works with its host gone, and it only ever asked for its own files',
    async (visit) => {
      await visit.go();
      await visit.append('print 4711');
      await visit.shareLink();
      await expectText(visit.at('#offline'), /Works offline/);
      const ownFile =
        /^GET \/course\/playground\/(|index\.html|service-worker\.js|guard\.js|assets-\w+\/[\w./-]+)$/;
      assert.deepEqual(
        visit.host.requests.filter((request) => !ownFile.test(request)),
        [],
      );
      visit.host.stop();
      await visit.page.goto('about:blank');
      await visit.page.goto(visit.host.address);
      await expectText(visit.panel.locator('.code'), /print 4711/);
      await visit.tab('Run');
      await visit.button('Run');
      await expectText(visit.at('#output'), /^60\n4711\n$/);
      await visit.tab('Optimise');
      await visit.at('#diff .line-delete').first().waitFor();
    },
  );

  scenario(
    'a worker that dies, with an error or without a word, is replaced and loses no text',
    async (visit) => {
      await visit.go();
      for (const [name, death] of Object.entries({
        thrown: 'throw new Error("broken")',
        closed: 'close()',
      })) {
        const worker = visit.page.workers().findLast((each) => each.url().endsWith('watched.js'));
        assert.ok(worker);
        await Promise.all([
          worker.waitForEvent('close'),
          worker.evaluate(`void setTimeout(() => { ${death} })`),
        ]);
        await visit.append(`${name} = 1\n`);
        await expectText(visit.at('#findings'), new RegExp(`${name} is never used`));
        await expectText(visit.panel.locator('.code'), new RegExp(name));
      }
      await visit.hover('thr^own = 1', /Live/);
      visit.faults.splice(0, Infinity, ...visit.faults.filter((fault) => fault !== 'broken'));
    },
  );

  scenario('a server that cannot be loaded is reported, and can be tried again', async (visit) => {
    // Without a service worker, nothing but the button starts it again.
    visit.host.broken = /tacls\.zip|service-worker/;
    await visit.page.goto(visit.host.address);
    await expectText(visit.at('#status'), /cannot run.*tacls\.zip.*Your text is safe/);
    visit.host.broken = /service-worker/;
    await visit.button('Try again');
    await expectCount(visit.editor().locator('.squiggly-warning'), 1);
    await eventually(async () => assert.ok(await visit.at('#try-again').isHidden()));
    await expectText(visit.at('#offline'), /Needs a connection/);
  });
}
