import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { Profile } from '../harness/codeServer';
import { eventually, expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Workbench } from '../harness/workbench';
import { FILES } from './files';
import type { Scenario } from './session';

/** Waits until there is exactly one server, and it is not `old`. */
function onlyServer(code: Workbench, old?: number): Promise<number> {
  return eventually(() => {
    const [pid, ...others] = code.server.languageServers();
    assert.ok(pid !== undefined && pid !== old && others.length === 0, 'There is not exactly one new server');
    return pid;
  });
}

export function recoveryScenarios(scenario: Scenario): void {
  scenario('a killed server is replaced, and the editor and the panel carry on', async (code) => {
    await code.open('loop.toy');
    await code.command('tacls: Show Flow Graph');
    await code.webview.locator('.block').first().waitFor();
    const pid = await onlyServer(code);
    process.kill(pid, 'SIGKILL');
    await code.click('int ^sum = 0');
    await code.press('End');
    await code.page.keyboard.insertText(' int wasted = n;');
    await onlyServer(code, pid);
    await expectCount(code.editor().locator('.squiggly-warning'), 1);
    await expectText(code.webview.locator('.code'), /wasted/);
    assert.equal(await code.notifications.count(), 0);
  });

  scenario('the restart command leaves one new server', async (code) => {
    await code.open('loop.toy');
    const pid = await onlyServer(code);
    await code.command('tacls: Restart Server');
    await onlyServer(code, pid);
    await code.hover('s^um = sum + i', /live/i);
  });

  scenario('a wrong Python is explained, and the built-in one serves until it is corrected', async (code) => {
    const status = async (pattern: RegExp) => {
      await code.page.locator('[id="status.languageStatus"]').click();
      await expectText(code.page.locator('.hover-language-status'), pattern);
      await code.press('Escape');
    };
    await code.open('loop.toy');
    const pid = await onlyServer(code);
    code.server.write('.vscode/settings.json', JSON.stringify({ 'tacls.python': '/no/such/python' }));
    await expectText(code.notifications, /tacls\.python.*3\.11.*\/no\/such\/python was not found.*built-in/);
    const builtIn = await onlyServer(code, pid);
    await code.hover('s^um = sum + i', /live/i);
    await status(/built-in Python/);
    code.server.write('.vscode/settings.json', '{}');
    await onlyServer(code, builtIn);
    await code.hover('s^um = sum + i', /live/i);
    await status(/\/python3/);
  });

  scenario('the built-in Python takes over from one that cannot run the server', async (code) => {
    await code.open('loop.toy');
    const pid = await onlyServer(code);
    code.server.write('broken', `#!/bin/sh\n[ "$5" = -c ] && echo "[3, 12, \\"$0\\"]"\n`);
    code.server.write('.vscode/settings.json', JSON.stringify({ 'tacls.python': './broken' }));
    await onlyServer(code, pid);
    await code.hover('s^um = sum + i', /live/i);
    // Until one has answered, the only server may be the broken one.
    const builtIn = await onlyServer(code, pid);
    code.server.write('.vscode/settings.json', '{}');
    await onlyServer(code, builtIn);
  });
}

export const UNTRUSTED: Profile = {
  untrusted: true,
  files: {
    'fixes.tac': FILES['fixes.tac'],
    '.vscode/settings.json': JSON.stringify({ 'tacls.python': '${workspaceFolder}/python' }),
    python: '#!/bin/sh\ntouch "$0.ran"\n',
  },
};

export function untrustedScenarios(scenario: Scenario): void {
  scenario('files are analysed, but the workspace cannot name the program to run', async (code) => {
    await code.open('fixes.tac');
    await expectText(code.page.locator('.statusbar'), /Restricted Mode/);
    await expectCount(code.editor().locator('.squiggly-warning'), 1);
    assert.ok(!fs.existsSync(path.join(code.server.folder, 'python.ran')));
  });
}
