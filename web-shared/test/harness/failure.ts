import * as os from 'node:os';
import * as path from 'node:path';
import type { TestContext } from 'node:test';
import type { Page } from 'playwright-core';

/** Runs a scenario once. If it fails, the log names a picture of the page. */
export async function withPictureOfFailure(
  t: TestContext,
  page: Page,
  scenario: () => Promise<void>,
): Promise<void> {
  try {
    await scenario();
  } catch (error) {
    const picture = path.join(os.tmpdir(), `tacls-failed-${t.name.replace(/\W+/g, '-')}.png`);
    // To hide the caret, Playwright adds a style, which a page's policy may report in the next scenario.
    await page.screenshot({ path: picture, caret: 'initial' }).then(
      () => t.diagnostic(`The page at the failure: ${picture}`),
      () => t.diagnostic('The page gave no picture of the failure.'),
    );
    throw error;
  }
}
