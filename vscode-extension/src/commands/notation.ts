// Gets a pasted listing to the server, and shows how the server read it.
import * as vscode from 'vscode';
import { baseName, identify, isServed, openUntitled, targetEditor } from '../documents';
import { Previews } from '../previews';
import { Refresher } from '../refresher';
import type { Server } from '../server/server';
import { registerCommands } from './register';

const SCHEME = 'tacls-notation';
const REFRESH_DELAY_MS = 500;

/** A selection gets a buffer of its own, so that the notes around it stay what they are. */
async function analyseAsTac(): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error('Open the file that holds the listing first.');
  }
  const { document, selection } = editor;
  if (selection.isEmpty && ['file', 'untitled'].includes(document.uri.scheme)) {
    await vscode.languages.setTextDocumentLanguage(document, 'tac');
  } else {
    const copy = await openUntitled('tac', document.getText(selection.isEmpty ? undefined : selection));
    await vscode.window.showTextDocument(copy, vscode.ViewColumn.Beside);
  }
}

function registerStatus(context: vscode.ExtensionContext, server: Server): void {
  const item = vscode.languages.createLanguageStatusItem('tacls.notation', 'tac');
  item.name = 'tacls notation';
  item.text = 'Notation';
  item.command = { title: 'Show', command: 'tacls.showNotation' };

  const refresher = new Refresher(async () => {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId === 'tac' && isServed(document)) {
      // The server's own status item says why there is no answer.
      const notation = await server.request('tacls/notation', identify(document)).catch(() => undefined);
      item.detail = notation?.headline;
    }
  }, REFRESH_DELAY_MS);
  const refresh = () => refresher.request();

  context.subscriptions.push(
    item,
    refresher,
    server.onDidStart(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
    // Diagnostics follow every edit, and every change of language or settings.
    vscode.languages.onDidChangeDiagnostics(refresh),
  );
}

export function registerNotation(context: vscode.ExtensionContext, server: Server): void {
  const previews = new Previews(SCHEME, context);

  async function show(uri?: vscode.Uri): Promise<void> {
    const source = targetEditor(uri).document;
    const report = await previews.create({
      source,
      name: `${baseName(source.uri)}.notation.txt`,
      live: true,
      make: () => server.request('tacls/notation', identify(source)),
    });
    await vscode.window.showTextDocument(report, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  registerStatus(context, server);
  registerCommands(context, { 'tacls.analyseAsTac': analyseAsTac, 'tacls.showNotation': show });
}
