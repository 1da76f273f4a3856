import { expectText } from '../../../web-shared/test/harness/eventually';
import type { Workbench } from '../harness/workbench';
import type { Scenario } from './session';

/** Puts `text` in a settings file of the folder, and empties the file after `check`. */
export async function withFile(code: Workbench, name: string, text: string, check: () => Promise<void>) {
  code.server.write(name, text);
  try {
    await check();
  } finally {
    code.server.write(name, '');
  }
}

export function settingsScenarios(scenario: Scenario): void {
  scenario(
    'the panel follows the names of definitions, from the editor and from tacls.toml',
    async (code) => {
      await code.open('loop.tac');
      await code.command('tacls: Show Flow Graph');
      await code.webview.locator('#analysis').selectOption('reaching');
      const facts = code.webview.locator('.facts');
      for (const [name, text] of [
        ['.vscode/settings.json', '{"tacls.definitions": "numbers"}'],
        ['tacls.toml', 'definitions = "numbers"'],
      ] as const) {
        await expectText(facts, /sum@2/);
        await withFile(code, name, text, () => expectText(facts, /d1, d2/));
      }
      await expectText(facts, /sum@2/);
    },
  );

  scenario("an open iteration table changes from the book's layout to a list", async (code) => {
    await code.open('loop.tac');
    await code.command('tacls: Show Iteration Table');
    await code.pick('Live variables');
    const headers = code.webview.locator('th');
    await expectText(headers, /OUT 2\nIN 2/);
    await withFile(code, '.vscode/settings.json', '{"tacls.iterationTable.layout": "list"}', () =>
      expectText(headers, /^Pass$/m),
    );
  });
}
