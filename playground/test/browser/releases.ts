// Uploads, whole and half done, to a host that tells browsers to remember every answer for an hour.
// No request is intercepted here, because that would turn the browser's HTTP cache off.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import type { Page } from 'playwright-core';
import { releaseOf } from '../../src/offline/release';
import { release } from '../../scripts/release';
import { eventually, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario, Visit } from './visit';

const CACHING = { 'Cache-Control': 'max-age=3600' };
const TOP_FILES = ['index.html', 'guard.js', 'service-worker.js'];

/** A release on the teacher's machine. */
interface Built {
  site: string;
  folder: string;
}

class Teacher {
  private readonly desk = fs.mkdtempSync(path.join(os.tmpdir(), 'tacls-releases-'));
  private readonly site = path.join(this.desk, 'site');
  readonly first: Built;

  constructor({ host }: Visit) {
    this.first = builtIn(host.folder);
    host.folder = this.site;
    host.headers = CACHING;
  }

  /** The first release, with a comment added to its scripts. */
  build(name: string): Built {
    const [site, draft] = [path.join(this.desk, name), path.join(this.desk, name, 'draft')];
    fs.cpSync(path.join(this.first.site, this.first.folder), draft, { recursive: true });
    fs.cpSync(path.join(this.first.site, 'service-worker.js'), path.join(site, 'service-worker.js'));
    for (const script of ['draft/main.js', 'service-worker.js']) {
      fs.appendFileSync(path.join(site, script), `// ${name}\n`);
    }
    release(draft);
    return builtIn(site);
  }

  upload({ site, folder }: Built, names = [folder, ...TOP_FILES]): void {
    names.forEach((name) => fs.cpSync(path.join(site, name), this.at(name), { recursive: true }));
  }

  remove(name: string): void {
    fs.rmSync(this.at(name), { recursive: true });
  }

  cut(name: string, share = 0.9): void {
    fs.truncateSync(this.at(name), Math.floor(share * fs.statSync(this.at(name)).size));
  }

  at(name: string): string {
    return path.join(this.site, name);
  }

  leave(): void {
    fs.rmSync(this.desk, { recursive: true });
  }
}

function builtIn(site: string): Built {
  const named = releaseOf(fs.readFileSync(path.join(site, 'index.html'), 'utf8'));
  return { site, folder: named?.folder ?? assert.fail('The page names no release') };
}

/** Gives the folder of the release that opens, once it shows its editor. */
async function open(page: Page, address: string): Promise<string | undefined> {
  await page.goto('about:blank');
  await page.goto(address);
  await page.locator('#editor .view-line').first().waitFor();
  return (await page.locator('script[type=module]').getAttribute('src'))?.split('/')[0];
}

/** Waits until the service worker has done what it can with the upload. Gives the release that it then keeps. */
function keptAfterUpdate(page: Page, { folder }: Built): Promise<string> {
  return eventually(() =>
    page.evaluate(async (own) => {
      // In Firefox, the page's controller may be a service worker that has just been replaced, and never answers.
      const active = (await navigator.serviceWorker.getRegistration())?.active;
      return new Promise<string>((resolve, reject) => {
        const { port1, port2 } = new MessageChannel();
        port1.addEventListener('message', ({ data }) => resolve(data as string));
        port1.start();
        active?.addEventListener('statechange', () => reject(new Error(`It is now ${active.state}`)));
        active?.postMessage(own, [port2]);
      });
    }, folder),
  );
}

function storedFolders(page: Page): Promise<string[]> {
  return page.evaluate(async () => {
    const files = await Promise.all(
      (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
    );
    return [...new Set(files.flat().flatMap(({ url }) => /assets-\w+/.exec(url) ?? []))].sort();
  });
}

export function releaseScenarios(plain: Scenario): void {
  const scenario = (name: string, body: (visit: Visit, teacher: Teacher) => Promise<void>) =>
    plain(name, async (visit) => {
      const teacher = new Teacher(visit);
      await body(visit, teacher).finally(() => teacher.leave());
    });

  scenario(
    'a new release is shown, an open tab keeps the old one, and both work offline',
    async (visit, teacher) => {
      const [{ host }, { first }, second] = [visit, teacher, teacher.build('second')];
      teacher.upload(first);
      await visit.go('?embed');
      await visit.go();
      await expectText(visit.at('#offline'), /Works offline/);

      teacher.remove(first.folder);
      teacher.upload(second);
      // As a host does that counts its visitors.
      for (const page of ['index.html', `${second.folder}/panel.html`]) {
        fs.appendFileSync(teacher.at(page), '<script src="/counter.js"></script>');
      }
      const tab = await visit.context.newPage();
      // On a busy machine, the first of these visits may come before the files.
      await eventually(async () => assert.equal(await open(tab, host.address), second.folder));
      await expectText(tab.locator('#offline'), /Works offline/);
      assert.deepEqual(await storedFolders(tab), [first.folder, second.folder].sort());

      host.stop();
      assert.equal(await open(tab, `${host.address}?embed`), second.folder);
      await expectText(tab.frameLocator('#panel').locator('.code'), /print/);
      await tab.close();
      await visit.tab('Run');
      await visit.button('Run');
      await expectText(visit.at('#output'), /^60\n/);

      await host.start();
      assert.equal(await open(visit.page, host.address), second.folder);
      await eventually(async () => assert.deepEqual(await storedFolders(visit.page), [second.folder]));
    },
  );

  scenario(
    'during an upload the last whole release is shown, and afterwards the new one',
    async (visit, teacher) => {
      const [{ host, page }, { first }] = [visit, teacher];
      const [second, third] = [teacher.build('second'), teacher.build('third')];
      teacher.upload(first);
      await visit.go();
      await expectText(visit.at('#offline'), /Works offline/);

      const halfDone: Record<string, () => void> = {
        'all but the page': () => teacher.upload(second, [second.folder, 'service-worker.js']),
        'the old folder is deleted, and the page is cut short': () => {
          teacher.remove(first.folder);
          teacher.upload(second, ['index.html']);
          teacher.cut('index.html', 0.99);
        },
        'a file is cut short': () => {
          teacher.upload(second, ['index.html']);
          teacher.cut(`${second.folder}/runtime/tacls.zip`);
        },
        'the page has no files': () => teacher.upload(third, TOP_FILES),
        'a missing file is answered with a page': () => {
          host.pageForMissing = fs.readFileSync(teacher.at('index.html'), 'utf8');
          teacher.upload(third, [third.folder]);
          teacher.remove(`${third.folder}/panel.html`);
        },
      };
      for (const [state, reach] of Object.entries(halfDone)) {
        reach();
        assert.equal(await keptAfterUpdate(page, first), first.folder, state);
        assert.equal(await open(page, host.address), first.folder, state);
      }

      teacher.upload(third);
      assert.equal(await keptAfterUpdate(page, first), third.folder);
      assert.equal(await open(page, host.address), third.folder);
      await expectText(visit.panel.locator('.code'), /print/);

      host.pages.set('/moved.html', 'It has moved.');
      host.redirect = '/moved.html';
      await eventually(async () => {
        await page.goto(host.address);
        assert.equal(page.url(), `${host.origin}/moved.html`);
      });
    },
  );

  scenario(
    'a first visit during an upload says so, and starts when the upload ends',
    async (visit, teacher) => {
      const [{ host, page }, { first }, second] = [visit, teacher, teacher.build('second')];
      const message = page.getByText('The playground could not be loaded');
      teacher.upload(second, ['index.html', second.folder]);
      teacher.cut(`${second.folder}/main.js`, 0);
      host.headers = { 'Cache-Control': 'no-store' };
      for (const names of [[], ['guard.js']]) {
        teacher.upload(second, names);
        await page.goto(host.address);
        await message.waitFor();
      }

      host.headers = CACHING;
      await page.goto('about:blank');
      teacher.upload(first, TOP_FILES);
      await page.goto(host.address);
      await message.waitFor();
      teacher.upload(first, [first.folder]);
      // Unlike a look at the text, this wait outlasts the reload.
      await visit.ready();
      assert.ok(await message.isHidden());
    },
  );

  scenario('a server whose file was missing starts when the file has come', async (visit, teacher) => {
    teacher.upload(teacher.first);
    teacher.remove(`${teacher.first.folder}/runtime/worker.js`);
    await visit.page.goto(visit.host.address);
    await expectText(visit.at('#status'), /cannot run/);
    teacher.upload(teacher.first, [teacher.first.folder]);
    await expectText(visit.at('#findings'), /last is never used/);
    await expectText(visit.at('#offline'), /Works offline/);
  });
}
