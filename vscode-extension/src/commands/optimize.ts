// The optimised file as a diff, which can be explained and applied.
import * as vscode from 'vscode';
import { baseName, identify, revealSource, targetEditor } from '../documents';
import { type Preview, Previews } from '../previews';
import type { Optimized } from '../../../web-shared/src/protocol';
import type { Server } from '../server/server';
import { pickPasses } from './passes';
import { registerCommands } from './register';

export function registerOptimizer(context: vscode.ExtensionContext, server: Server): void {
  const previews = new Previews<Optimized>('tacls-optimized', context, server);

  async function show(uri?: vscode.Uri): Promise<void> {
    const source = targetEditor(uri).document;
    const choice = await pickPasses((await server.catalog()).passes);
    if (!choice) {
      return;
    }
    const name = baseName(source.uri);
    const optimized = await previews.create({
      source,
      name: `${name}.optimised.${source.languageId}`,
      live: true,
      make: () => server.request('tacls/optimize', { ...identify(source), ...choice }),
    });
    if (previews.get(optimized)?.result.rewrites.length === 0) {
      void vscode.window.showInformationMessage('These passes find nothing to change.');
      return;
    }
    const title = `${name} ↔ ${choice.passes?.join(', ') ?? 'optimised'}`;
    await vscode.commands.executeCommand('vscode.diff', source.uri, optimized, title);
  }

  function shown(): Preview<Optimized> {
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    const preview = input instanceof vscode.TabInputTextDiff ? previews.get(input.modified) : undefined;
    if (!preview || preview.failure) {
      throw new Error(preview?.failure ?? 'Run "tacls: Preview Optimised File" first.');
    }
    return preview;
  }

  registerCommands(context, {
    'tacls.previewOptimized': show,
    'tacls.explainOptimized': () => explain(shown()),
    'tacls.applyOptimized': () => apply(shown()),
  });
}

async function explain({ source, result }: Preview<Optimized>): Promise<void> {
  const items = result.rewrites.map(({ line, place, pass, title, reason }) => ({
    label: title,
    description: `${place}, ${pass}`,
    detail: reason,
    line,
  }));
  const choice = await vscode.window.showQuickPick(items, {
    placeHolder: 'Each rewrite, in the order it was made',
    matchOnDescription: true,
  });
  if (choice) {
    const line = Math.max(0, Math.min(choice.line, source.lineCount) - 1);
    await revealSource(source, source.lineAt(line).range, false);
  }
}

async function apply({ source, result, version }: Preview<Optimized>): Promise<void> {
  const diff = vscode.window.tabGroups.activeTabGroup.activeTab;
  const edit = new vscode.WorkspaceEdit();
  edit.replace(source.uri, source.validateRange(new vscode.Range(0, 0, source.lineCount, 0)), result.text);
  if (source.version !== version || !(await vscode.workspace.applyEdit(edit))) {
    throw new Error('The file has changed since this preview was made, so it was not applied.');
  }
  await vscode.window.showTextDocument(source, { preview: false });
  if (diff && vscode.window.tabGroups.activeTabGroup.tabs.includes(diff)) {
    await vscode.window.tabGroups.close(diff);
  }
}
