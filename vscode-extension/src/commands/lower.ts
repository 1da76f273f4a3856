// A file's three-address code, plain or in SSA form, kept up to date beside it.
import * as vscode from 'vscode';
import { baseName, identify, LOWERED_SCHEME, targetEditor } from '../documents';
import { Previews } from '../previews';
import type { Server } from '../server/server';
import { registerCommands } from './register';

export function registerLowering(context: vscode.ExtensionContext, server: Server): void {
  const previews = new Previews(LOWERED_SCHEME, context, server);

  async function show(uri: vscode.Uri | undefined, ssa: boolean): Promise<void> {
    const source = targetEditor(uri).document;
    const lowered = await previews.create({
      source,
      name: `${baseName(source.uri)}${ssa ? '.ssa' : ''}.tac`,
      live: true,
      make: () => server.request('tacls/lower', { ...identify(source), ssa }),
    });
    await vscode.window.showTextDocument(lowered, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  registerCommands(context, {
    'tacls.showTac': (uri?: vscode.Uri) => show(uri, false),
    'tacls.showSsa': (uri?: vscode.Uri) => show(uri, true),
  });
}
