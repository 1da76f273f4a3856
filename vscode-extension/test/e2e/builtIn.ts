// What differs when tacls runs on its built-in Python: under Node, or in the browser.
import assert from 'node:assert/strict';
import { eventually, expectCount, expectText, textOf } from '../../../web-shared/test/harness/eventually';
import { TERMINAL } from './commands';
import { FILES } from './files';
import type { Scenario } from './session';

export const BUILT_IN_FILES = {
  ...FILES,
  'sums.tac': 's = 0\nL: read x\ns = s + x\nprint "sum", s\nif x != 0 goto L\n',
  'endless.tac': 'i = 0\nL: print "round", i\ni = i + 1\ngoto L\n',
  'course/tacls.toml': '[notation]\n"shout $a" = "print $a"\n[rules]\ndead-store = "error"\n',
  'course/week/taught.tac': 'x = 1\ny = 6 * 7\nshout y\n',
};

/** `servers` is how many processes that takes. */
export function builtInScenarios(scenario: Scenario, servers: number): void {
  scenario('the built-in Python starts unasked, and the language status names it', async (code) => {
    await code.open('fixes.tac');
    await expectCount(code.editor().locator('.squiggly-warning'), 1);
    await code.page.locator('[id="status.languageStatus"]').click();
    await expectText(code.page.locator('.hover-language-status'), /tacls.*built-in Python \(WebAssembly\)/);
    assert.equal(await code.notifications.count(), 0);
    assert.equal(code.server.languageServers().length, servers);
  });

  scenario('a tacls.toml above the file counts in the editor and in a run', async (code) => {
    await code.open('taught.tac');
    await expectCount(code.editor().locator('.squiggly-error'), 1);
    await code.command('tacls: Run File');
    await expectText(code.page.locator(TERMINAL), /^42[^]*Exit status 0/m);
    await code.pressInTerminal('Enter');
    await expectCount(code.page.locator(TERMINAL), 0);
  });

  scenario('a run answers each line that is typed, once', async (code) => {
    const terminal = code.page.locator(TERMINAL);
    await code.open('sums.tac');
    await code.command('tacls: Run File');
    await code.pressInTerminal('5', 'Enter');
    await expectText(terminal, /sum 5/);
    await code.pressInTerminal('9', 'Backspace', '2', 'Enter');
    await expectText(terminal, /sum 7/);
    await code.pressInTerminal('0', 'Enter');
    await eventually(async () =>
      assert.match(
        (await textOf(terminal)).replace(/\s+/g, ' '),
        /^5 sum 5 2 sum 7 0 sum 7 Finished after .* \[Exit status 0/,
      ),
    );
    await code.pressInTerminal('Enter');
    await expectCount(terminal, 0);
  });

  scenario('Ctrl+C stops a program that prints without end', async (code) => {
    await code.open('endless.tac');
    await code.command('tacls: Run File');
    await expectText(code.page.locator(TERMINAL), /round \d{4}/);
    await code.pressInTerminal('Control+c');
    await expectText(code.page.locator(TERMINAL), /Exit status 130/);
    await code.pressInTerminal('Enter');
    await expectCount(code.page.locator(TERMINAL), 0);
  });

  scenario('the built-in server is replaced by a restart', async (code) => {
    await code.open('loop.toy');
    await code.hover('s^um = sum + i', /live/i);
    const running = async () => [...code.server.languageServers(), ...(await code.serverWorkers())];
    const before = await running();
    await code.command('tacls: Restart Server');
    await eventually(async () => {
      const isNew = (await running()).map((each) => !before.includes(each));
      assert.deepEqual(isNew, [true]);
    });
    await code.hover('s^um = sum + i', /live/i);
  });
}

export function deadWorkerScenario(scenario: Scenario): void {
  scenario('a worker that dies is replaced', async (code) => {
    await code.open('loop.toy');
    await code.hover('s^um = sum + i', /live/i);
    const [worker] = await code.serverWorkers();
    await worker?.evaluate('setTimeout(() => { throw new Error("on purpose"); })');
    await eventually(() => assert.ok(worker && !code.page.workers().includes(worker)));
    await code.hover('s^um = sum + i', /live/i);
    assert.equal(await code.notifications.count(), 0);
  });
}
