// Interprets a file in a terminal. No shell takes part, so no file name needs quoting.
import * as vscode from 'vscode';
import { baseName, targetEditor } from '../documents';
import type { Server } from '../server/server';
import { registerCommands } from './register';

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

  async function runWithArguments(document: vscode.TextDocument): Promise<void> {
    const typed = await vscode.window.showInputBox({
      prompt: 'Inputs as name=value, and the arguments of main, separated by spaces',
      placeHolder: 'n=10 m=3',
      value: lastArguments.get(document),
    });
    if (typed !== undefined) {
      lastArguments.set(document, typed);
      await run(document, typed);
    }
  }

  registerCommands(context, {
    'tacls.run': (uri?: vscode.Uri) => run(targetEditor(uri).document, ''),
    'tacls.runWithArguments': (uri?: vscode.Uri) => runWithArguments(targetEditor(uri).document),
  });
}
