// What the browser tests do when a scenario fails.
import * as os from 'node:os';
import * as path from 'node:path';
import type { TestContext } from 'node:test';
import type { Page } from 'playwright-core';

/** CI shares its processors, and an editor that is starved of them drops a key or a click now and then. */
const ATTEMPTS = process.env.CI ? 2 : 1;

/** Every failure is printed with a picture of the page, even if the next attempt passes. */
export async function attempt(
  t: TestContext,
  page: () => Page | undefined,
  scenario: (isRepeat: boolean) => Promise<void>,
): Promise<void> {
  for (let number = 1; ; number++) {
    try {
      await scenario(number > 1);
      return;
    } catch (error) {
      const picture = path.join(os.tmpdir(), `tacls-failed-${t.name.replace(/\W+/g, '-')}-${number}.png`);
      await page()?.screenshot({ path: picture });
      t.diagnostic(`The page at the failure: ${picture}`);
      if (number === ATTEMPTS) {
        throw error;
      }
      t.diagnostic(`Attempt ${number} failed: ${String(error)}`);
    }
  }
}
