// The status bar item and the command that choose the analysis shown at the ends of lines.
import * as vscode from 'vscode';
import { isServed } from '../documents';
import type { Server } from '../server/server';
import { writeSetting } from '../server/settings';
import { analysisItems } from './analyses';
import { registerCommands } from './register';

const COMMAND = 'tacls.chooseInlayHints';
const SETTING = 'tacls.inlayHints.analysis';

export function registerInlayHints(context: vscode.ExtensionContext, server: Server): void {
  const item = vscode.window.createStatusBarItem('inlayHints', vscode.StatusBarAlignment.Right, 101);
  item.name = 'tacls inlay hints';
  item.command = COMMAND;
  item.tooltip = 'Choose the analysis whose sets are shown at the end of each line';
  const update = () => {
    const document = vscode.window.activeTextEditor?.document;
    if (document && isServed(document)) {
      const analysis = vscode.workspace.getConfiguration().get<string | null>(SETTING);
      item.text = `$(${analysis === 'off' ? 'eye-closed' : 'eye'}) Sets${analysis ? `: ${analysis}` : ''}`;
      item.show();
    } else {
      item.hide();
    }
  };
  update();
  context.subscriptions.push(
    item,
    vscode.window.onDidChangeActiveTextEditor(update),
    // Also fires when a document's language changes.
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.workspace.onDidChangeConfiguration(update),
  );
  registerCommands(context, { [COMMAND]: () => choose(server) });
}

async function choose(server: Server): Promise<void> {
  const choice = await vscode.window.showQuickPick(
    [
      { label: 'Off', name: 'off' },
      ...(await analysisItems(server)),
      { label: '', kind: vscode.QuickPickItemKind.Separator, name: undefined },
      { label: 'As in tacls.toml', description: 'clears the editor setting', name: undefined },
    ],
    { placeHolder: 'The sets to show at the end of each line', matchOnDescription: true },
  );
  if (choice) {
    await writeSetting(SETTING, choice.name);
  }
}
