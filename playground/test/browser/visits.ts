// Builds the playground, and sends visitors to it on screens of each size.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { after, before, test } from 'node:test';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { buildPlayground } from '../../scripts/build';
import { launchChromium } from '../../../web-shared/test/harness/chromium';
import { PATIENCE_MS } from '../../../web-shared/test/harness/eventually';
import { withPictureOfFailure } from '../../../web-shared/test/harness/failure';
import { Host } from '../../../web-shared/test/harness/host';
import { type Scenario, Visit } from './visit';

/** Some of Playwright's calls wait for ever, and would hold up all the other scenarios. */
const LONGEST_MS = 3 * PATIENCE_MS;

const permissions = ['clipboard-read', 'clipboard-write'];
export const DESKTOP = { viewport: { width: 1366, height: 768 }, permissions };
export const PROJECTOR = { viewport: { width: 1280, height: 720 }, permissions };
export const TABLET = { viewport: { width: 820, height: 1180 }, hasTouch: true, isMobile: true, permissions };
export const PHONE = { ...TABLET, viewport: { width: 360, height: 640 } };

export const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tacls-playground-'));
type Launch = () => Promise<Browser>;
const browsers = new Map<Launch, Browser>();

before(() => buildPlayground(folder));
after(async () => {
  await Promise.all([...browsers.values()].map((browser) => browser.close()));
  fs.rmSync(folder, { recursive: true });
});

async function arrive(options: BrowserContextOptions, launch: Launch): Promise<Visit> {
  const browser = browsers.get(launch) ?? (await launch());
  browsers.set(launch, browser);
  const context = await browser.newContext(options);
  return Visit.begin(await new Host(folder).start(), context);
}

async function leave(visit: Visit | undefined): Promise<void> {
  await visit?.context.close();
  visit?.host.stop();
}

/** Every scenario also checks that the page threw nothing, kept to its policy, and asked no other host. */
export function visits(
  options: BrowserContextOptions,
  sharing: 'one for all' | 'one for each',
  launch: Launch = launchChromium,
): Scenario {
  let visit: Visit | undefined;
  after(() => leave(visit));
  return (name, body) => {
    test(name, { timeout: LONGEST_MS }, async (t) => {
      if (!visit || sharing === 'one for each') {
        await leave(visit);
        visit = await arrive(options, launch);
      }
      const current = visit;
      await withPictureOfFailure(t, current.page, () => body(current));
      assert.deepEqual(current.faults.splice(0), []);
    });
  };
}
