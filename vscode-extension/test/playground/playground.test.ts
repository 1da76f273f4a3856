// The built playground in Chromium, from a plain host.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { after, before, describe, test } from 'node:test';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { buildPlayground } from '../../scripts/playgroundBuild';
import { launchChromium } from '../harness/chromium';
import { withPictureOfFailure } from '../harness/failure';
import { LIBRARIES, noticedLibraries } from '../harness/notices';
import { editingScenarios } from './editing';
import { Host } from './host';
import { keepingScenarios, linkScenarios } from './links';
import { comfortScenarios, tabletScenarios } from './comfort';
import { loadingScenarios } from './loading';
import { recognitionScenarios } from './recognition';
import { runningScenarios } from './running';
import { followTutorial } from './tutorial';
import { viewScenarios } from './views';
import { type Scenario, Visit } from './visit';

const DESKTOP = {
  viewport: { width: 1366, height: 768 },
  permissions: ['clipboard-read', 'clipboard-write'],
};
const TABLET = { viewport: { width: 820, height: 1180 }, hasTouch: true, isMobile: true };

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tacls-playground-'));
let browser: Browser;

before(async () => {
  await buildPlayground(folder);
  browser = await launchChromium();
});
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

async function arrive(options: BrowserContextOptions): Promise<Visit> {
  const host = new Host(folder);
  await host.start();
  return Visit.begin(host, await browser.newContext(options));
}

async function leave(visit: Visit | undefined): Promise<void> {
  await visit?.context.close();
  visit?.host.stop();
}

/** Every scenario also checks that the page threw nothing, kept to its policy, and asked no other host. */
function visits(options: BrowserContextOptions, sharing: 'one for all' | 'one for each'): Scenario {
  let visit: Visit | undefined;
  after(() => leave(visit));
  return (name, body) => {
    test(name, async (t) => {
      if (!visit || sharing === 'one for each') {
        await leave(visit);
        visit = await arrive(options);
      }
      const current = visit;
      await withPictureOfFailure(t, current.page, () => body(current));
      assert.deepEqual(current.faults.splice(0), []);
    });
  };
}

test('the libraries in the playground have their notices', () => {
  assert.deepEqual(noticedLibraries(folder), Object.keys(LIBRARIES));
});

describe('in one long visit', () => {
  const scenario = visits(DESKTOP, 'one for all');
  editingScenarios(scenario);
  recognitionScenarios(scenario);
  viewScenarios(scenario);
  runningScenarios(scenario);
  linkScenarios(scenario);
  comfortScenarios(scenario);
});

describe('on a first visit', () => {
  const scenario = visits(DESKTOP, 'one for each');
  loadingScenarios(scenario);
  keepingScenarios(scenario);
  scenario('the tutorial can be followed', followTutorial);
});

describe('on a tablet', () => {
  tabletScenarios(visits(TABLET, 'one for each'));
});
