// Does what docs/tutorial.md tells a student to do. The tests run it, and the tutorial's pictures are taken from it.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { REPOSITORY_ROOT } from '../../../web-shared/scripts/exec';
import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Visit } from './visit';

const PAGE = fs.readFileSync(path.join(REPOSITORY_ROOT, 'docs', 'tutorial.md'), 'utf8');
const EXERCISE = /^```tac\n([^`]*)/m.exec(PAGE)?.[1] ?? '';

export async function followTutorial(visit: Visit, look?: (step: string) => Promise<unknown>): Promise<void> {
  const findings = visit.at('#findings');
  await visit.go();
  await visit.paste(EXERCISE);
  await expectText(findings, /n \* n is already computed/);
  await expectText(visit.panel.locator('.code'), /print t2/);
  await expectCount(visit.panel.locator('.block'), 3);
  await look?.('paste');

  await visit.hover('(3) t^1 = n * n', /t1 is live/);
  await look?.('hover');
  await visit.press('Escape');

  await visit.panel.locator('#stepping').click();
  await visit.panel.locator('#forward').click({ clickCount: 2 });
  await expectText(visit.panel.locator('#equations'), /IN\[B2\] = /);
  await look?.('step');
  await visit.panel.locator('#stepping').click();

  await visit.button('Fixes for line 5');
  await visit.menuItems.filter({ hasText: 'Reuse t1' }).waitFor();
  await look?.('fix');
  await visit.accept('Reuse t1');
  await visit.expectEditor(/t2 = t1\n/);

  await visit.click('(6) ^print t2');
  await visit.press('End');
  await visit.page.keyboard.insertText('  # expect live-out: n');
  await expectText(findings, /lacks s/);
  await visit.tab('Answers');
  await expectText(visit.at('#score'), /0 of 1 right/);
  await look?.('answer');
  await visit.click('# expect ^live-out');
  await visit.press('End');
  await visit.page.keyboard.insertText(', s');
  await visit.expectEditor(/live-out: n, s\s*✓/);
}
