import { type Browser, chromium } from 'playwright-core';
import { findProgram } from './programs';

/** It can reach no host but this machine. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({
    // The headless shell has no browser window to keep up, so it is the quickest.
    executablePath: findProgram(['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome']),
    args: ['--disable-gpu', '--disable-lcd-text', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}
