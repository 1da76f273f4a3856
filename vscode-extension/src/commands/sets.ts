// The whole of the sets that a hover or an inlay hint has cut short.
import * as vscode from 'vscode';
import { baseName, identify, openDocument } from '../documents';
import { Previews } from '../previews';
import type { Position } from '../../../web-shared/src/protocol';
import { SHOW_SETS_COMMAND } from '../server/client';
import type { Server } from '../server/server';
import { registerCommands } from './register';

const HIDE_HOVER = 'editor.action.hideHover';

export function registerSets(context: vscode.ExtensionContext, server: Server): void {
  const previews = new Previews('tacls-sets', context, server);

  async function show(uri: string, position: Position, analysis?: string): Promise<void> {
    const source = openDocument(uri);
    if (!source) {
      throw new Error('That file is no longer open.');
    }
    const params = { ...identify(source), position, analysis };
    const sets = await previews.create({
      source,
      name: `${baseName(source.uri)}.sets.md`,
      // After an edit the position may lie in another statement.
      live: false,
      make: async () => ({
        text: (await server.request('tacls/sets', params))?.markdown ?? 'There is no statement there now.',
      }),
    });
    // The hover would stay open over the preview. Older versions of VS Code lack this command.
    if ((await vscode.commands.getCommands()).includes(HIDE_HOVER)) {
      await vscode.commands.executeCommand(HIDE_HOVER);
    }
    await vscode.commands.executeCommand('markdown.showPreviewToSide', sets);
  }

  registerCommands(context, { [SHOW_SETS_COMMAND]: show });
}
