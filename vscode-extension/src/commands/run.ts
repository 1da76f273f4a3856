// Interprets a file in a terminal. No shell takes part, so no file name needs quoting.
import * as vscode from 'vscode';
import { baseName, cursorOf, identify, targetEditor } from '../documents';
import type { Server } from '../server/server';
import { registerCommands } from './register';
import { calledIn, type Offered, runnable, signatureOf } from '../../../web-shared/src/runArguments';

export function registerRunning(context: vscode.ExtensionContext, server: Server): void {
  const lastArguments = new WeakMap<vscode.TextDocument, string>();
  let terminal: vscode.Terminal | undefined;

  async function run(document: vscode.TextDocument, typed: string): Promise<void> {
    const source = await (await server.engine()).run(document, typed);
    terminal?.dispose();
    terminal = vscode.window.createTerminal({
      name: `tacls run ${baseName(document.uri)}`,
      ...source,
      iconPath: new vscode.ThemeIcon('play'),
      // Or reloading the window would run the program again.
      isTransient: true,
    });
    terminal.show();
  }

  /** The functions to choose from. There are none if the program runs as a whole. */
  async function offered(editor: vscode.TextEditor): Promise<Offered[]> {
    const place = { ...identify(editor.document), position: cursorOf(editor) };
    // If the server refuses the text, so will the run, and that says why.
    const found = await server.request('tacls/functions', place).catch(() => null);
    return found && !found.runsWhole ? runnable(found) : [];
  }

  async function askAndRun(editor: vscode.TextEditor, wantsArguments: boolean): Promise<void> {
    const { document } = editor;
    const functions = await offered(editor);
    const chosen = functions.length > 1 ? await pickFunction(functions) : functions[0];
    if (functions.length > 0 && !chosen) {
      return;
    }
    let typed = '';
    if (wantsArguments || chosen?.parameters.length) {
      const answer = await vscode.window.showInputBox({
        prompt: chosen
          ? `The arguments of ${signatureOf(chosen)}`
          : 'Starting values, or the arguments of main',
        placeHolder: 'n=10, m=3 or 10, 3',
        value: lastArguments.get(document),
      });
      if (answer === undefined) {
        return;
      }
      typed = answer;
      lastArguments.set(document, typed);
    }
    await run(document, chosen && !calledIn(typed) ? `${chosen.name}(${typed})` : typed);
  }

  registerCommands(context, {
    'tacls.run': (uri?: vscode.Uri) => askAndRun(targetEditor(uri), false),
    'tacls.runWithArguments': (uri?: vscode.Uri) => askAndRun(targetEditor(uri), true),
  });
}

async function pickFunction(functions: Offered[]): Promise<Offered | undefined> {
  const items = functions.map((each) => ({ label: signatureOf(each), each }));
  const placeHolder = 'This file has no main. Which function should run?';
  return (await vscode.window.showQuickPick(items, { placeHolder }))?.each;
}
