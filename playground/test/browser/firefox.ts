// The Firefox that people install, driven over WebDriver BiDi. Two gaps in Playwright's support for that are filled here.
// Playwright is held at 1.64, since later ones send a command that Firefox 153 does not know.
import type { EventEmitter } from 'node:events';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { type Browser, type Download, firefox } from 'playwright-core';
import { findProgram } from '../../../web-shared/test/harness/programs';

const PREFERENCES = {
  // With no names and no proxy, it can reach only the address that a test gives it.
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'dom.push.connection.enabled': false,
  // It has no permission for the clipboard that a test could grant.
  'dom.events.testing.asyncClipboard': true,
  // The list of downloads would take the focus from the page.
  'browser.download.alwaysOpenPanel': false,
  'browser.download.panel.shown': true,
};

/** Playwright cannot find the place of anything in a frame that is scaled, so the graph is shown at its natural size. */
const UNSCALED_FRAME = `{
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('#panel { transform: none; --zoom: 1 }');
  document.adoptedStyleSheets = [sheet];
}`;

export async function launchFirefox(): Promise<Browser> {
  const downloadsPath = fs.mkdtempSync(path.join(os.tmpdir(), 'tacls-downloads-'));
  const browser = await firefox.launch({
    channel: 'moz-firefox',
    executablePath: findProgram(['firefox-esr', 'firefox']),
    firefoxUserPrefs: PREFERENCES,
    downloadsPath,
  });
  const looking = setInterval(() => announceDownloads(browser, downloadsPath), 100);
  browser.on('disconnected', () => {
    clearInterval(looking);
    fs.rmSync(downloadsPath, { recursive: true, force: true });
  });
  const newContext = browser.newContext.bind(browser);
  browser.newContext = async (options) => {
    const context = await newContext({ ...options, permissions: [] });
    await context.addInitScript(UNSCALED_FRAME);
    return context;
  };
  return browser;
}

/** Firefox gives a download no id, so Playwright sends no event for it. */
function announceDownloads(browser: Browser, folder: string): void {
  const files = fs.readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  for (const { name } of files) {
    // Firefox holds the name with an empty file, and writes to another one.
    const file = path.join(folder, name);
    if (name.endsWith('.part') || !fs.statSync(file, { throwIfNoEntry: false })?.size) {
      continue;
    }
    // The next download may want the same name.
    const moved = path.join(fs.mkdtempSync(path.join(folder, 'done-')), name);
    fs.renameSync(file, moved);
    const download: Partial<Download> = { suggestedFilename: () => name, path: () => Promise.resolve(moved) };
    for (const page of browser.contexts().flatMap((context) => context.pages())) {
      (page as unknown as EventEmitter).emit('download', download);
    }
  }
}
