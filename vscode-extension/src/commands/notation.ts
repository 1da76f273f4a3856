// Shows how the server read a listing.
import * as vscode from 'vscode';
import { baseName, identify, isServed, revealSource, targetEditor } from '../documents';
import { Previews } from '../previews';
import type { Server } from '../server/server';
import { followActiveFile } from './activeFile';
import { registerCommands } from './register';

const SCHEME = 'tacls-notation';
const REFRESH_DELAY_MS = 500;

function registerStatus(context: vscode.ExtensionContext, server: Server): void {
  const item = vscode.languages.createLanguageStatusItem('tacls.notation', 'tac');
  item.name = 'tacls notation';
  item.text = 'Notation';
  item.command = { title: 'Show', command: 'tacls.showNotation' };

  const update = async () => {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId === 'tac' && isServed(document)) {
      // The server's own status item says why there is no answer.
      const notation = await server.request('tacls/notation', identify(document)).catch(() => undefined);
      item.detail = notation?.headline;
      item.severity = vscode.LanguageStatusSeverity[notation?.doubts.length ? 'Warning' : 'Information'];
    }
  };
  context.subscriptions.push(item, followActiveFile(server, update, REFRESH_DELAY_MS));
}

function isVisible(document: vscode.TextDocument): boolean {
  return vscode.window.visibleTextEditors.some((editor) => editor.document === document);
}

export function registerNotation(context: vscode.ExtensionContext, server: Server): void {
  const previews = new Previews(SCHEME, context, server);

  async function show(uri?: vscode.Uri): Promise<void> {
    const source = targetEditor(uri).document;
    const report = await previews.create({
      source,
      name: `${baseName(source.uri)}.notation.txt`,
      live: true,
      make: () =>
        server.request('tacls/notation', {
          ...identify(source),
          lines: { first: 1, last: source.lineCount },
        }),
    });
    await vscode.window.showTextDocument(report, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  /** A row of the table starts with the number of its line. */
  function followCursor({
    textEditor: { document, selection },
    kind,
  }: vscode.TextEditorSelectionChangeEvent): void {
    const source = previews.get(document.uri)?.source;
    const line = source && parseInt(document.lineAt(selection.active.line).text);
    // A change of no kind comes from a new report, and not from the user.
    if (source && line && line <= source.lineCount && kind !== undefined && isVisible(source)) {
      void revealSource(source, source.lineAt(line - 1).range, true);
    }
  }

  context.subscriptions.push(vscode.window.onDidChangeTextEditorSelection(followCursor));
  registerStatus(context, server);
  registerCommands(context, { 'tacls.showNotation': show });
}
