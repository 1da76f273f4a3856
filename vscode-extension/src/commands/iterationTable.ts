// The solver's passes over the function at the cursor, as a rendered Markdown table.
import * as vscode from 'vscode';
import { baseName, cursorOf, identify, targetEditor } from '../documents';
import { Previews } from '../previews';
import type { TableLayout } from '../protocol';
import type { Server } from '../server/server';
import { analysisItems } from './analyses';
import { registerCommands } from './register';

export function registerIterationTable(context: vscode.ExtensionContext, server: Server): void {
  const previews = new Previews('tacls-table', context, server);

  async function show(uri?: vscode.Uri): Promise<void> {
    const editor = targetEditor(uri);
    const choice = await vscode.window.showQuickPick(await analysisItems(server), {
      placeHolder: 'The analysis to work through',
      matchOnDescription: true,
    });
    if (!choice) {
      return;
    }
    const source = editor.document;
    const params = { ...identify(source), position: cursorOf(editor), analysis: choice.name };
    const table = await previews.create({
      source,
      name: `${baseName(source.uri)}.${choice.name}.md`,
      // After an edit the position may lie in another function.
      live: false,
      make: async () => ({
        text:
          (await server.request('tacls/iterationTable', { ...params, layout: layout() }))?.markdown ??
          'This file has no code.',
      }),
    });
    await vscode.commands.executeCommand('markdown.showPreviewToSide', table);
  }

  registerCommands(context, { 'tacls.showIterationTable': show });
}

function layout(): TableLayout {
  return vscode.workspace.getConfiguration().get('tacls.iterationTable.layout') === 'list' ? 'list' : 'book';
}
