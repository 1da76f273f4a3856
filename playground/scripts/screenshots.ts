// Takes the playground's pictures in docs/images.
import * as path from 'node:path';
import { launchChromium } from '../../web-shared/test/harness/chromium';
import { expectText } from '../../web-shared/test/harness/eventually';
import { Host } from '../../web-shared/test/harness/host';
import { followTutorial } from '../test/browser/tutorial';
import { Visit } from '../test/browser/visit';
import { REPOSITORY_ROOT, runScript } from '../../web-shared/scripts/exec';
import { buildPlayground, PLAYGROUND } from './build';

const CLIPBOARD = ['clipboard-read', 'clipboard-write'];
const image = (name: string) => ({
  path: path.join(REPOSITORY_ROOT, 'docs', 'images', `${name}.png`),
  animations: 'disabled' as const,
});

async function photograph(visit: Visit): Promise<void> {
  await visit.go();
  await expectText(visit.at('#offline'), /Works offline/);
  await visit.panel.locator('#stepping').click();
  await visit.panel.locator('#forward').click({ clickCount: 2 });
  await expectText(visit.panel.locator('#progress'), /step 2/);
  await visit.page.screenshot(image('playground'));

  await visit.button('Dark');
  await visit.example('Loop invariants');
  await visit.at('#diff .line-delete').first().waitFor();
  // The colours come last.
  await visit.at('#diff .modified').getByText('goto', { exact: true }).waitFor();
  await visit.page.screenshot(image('playground-optimise'));
}

runScript(async () => {
  await buildPlayground();
  const [host, browser] = [new Host(PLAYGROUND), await launchChromium()];
  const arrive = async (width: number, height: number) =>
    Visit.begin(host, await browser.newContext({ viewport: { width, height }, permissions: CLIPBOARD }));
  try {
    await host.start();
    await photograph(await arrive(1366, 820));
    const student = await arrive(1200, 680);
    await followTutorial(student, (step) => student.page.screenshot(image(`tutorial-${step}`)));
  } finally {
    await browser.close();
    host.stop();
  }
});
