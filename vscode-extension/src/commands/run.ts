// Interprets a file in a terminal. No shell takes part, so no file name needs quoting.
import * as vscode from 'vscode';
import { baseName, targetEditor } from '../documents';
import { launcherArguments, terminalArguments } from '../python/commandLines';
import type { Server } from '../server/server';
import { registerCommands } from './register';
import { runArguments } from './runArguments';

export function registerRunning(context: vscode.ExtensionContext, server: Server): void {
  const lastArguments = new WeakMap<vscode.TextDocument, string>();
  let terminal: vscode.Terminal | undefined;

  async function run(document: vscode.TextDocument, typed: string): Promise<void> {
    const python = await server.python();
    const file = await onDisk(document, context.globalStorageUri);
    const launcher = launcherArguments(context.extensionPath, runArguments(file, document.languageId, typed));
    terminal?.dispose();
    terminal = vscode.window.createTerminal({
      name: `tacls run ${baseName(document.uri)}`,
      shellPath: python,
      shellArgs: terminalArguments(context.extensionPath, [python, ...launcher]),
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

/** The path of a file with the document's text. Standard input is no alternative: the program reads it. */
async function onDisk(document: vscode.TextDocument, storage: vscode.Uri): Promise<string> {
  if (document.uri.scheme !== 'file') {
    const copy = vscode.Uri.joinPath(storage, `untitled.${document.languageId}`);
    await vscode.workspace.fs.writeFile(copy, Buffer.from(document.getText()));
    return copy.fsPath;
  }
  if (document.isDirty && !(await document.save())) {
    throw new Error('The file could not be saved, so it was not run.');
  }
  return document.uri.fsPath;
}
