// Asks the user what a line means. VS Code marks a hint with three dots, and lists it nowhere, so it gets a lens.
import * as vscode from 'vscode';
import {
  documentSelector,
  editorRange,
  identify,
  LOWERED_SCHEME,
  revealSource,
  targetEditor,
} from '../documents';
import { isDoubt } from '../../../web-shared/src/doubts';
import type { Server } from '../server/server';
import { registerCommands } from './register';

function registerLenses(context: vscode.ExtensionContext): void {
  const changed = new vscode.EventEmitter<void>();
  // A word is unknown while it is half typed, and a lens would push its line down.
  const typedLines = new WeakMap<vscode.TextDocument, number | undefined>();

  function provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    const doubts = vscode.languages.getDiagnostics(document.uri).filter(isDoubt);
    return [...new Set(doubts.map(({ range }) => range.start.line))]
      .filter((line) => line !== typedLines.get(document))
      .map(
        (line) =>
          new vscode.CodeLens(new vscode.Range(line, 0, line, 0), {
            title: '$(question) How should tacls read this?',
            command: 'tacls.chooseReading',
            arguments: [document.uri, line],
          }),
      );
  }

  context.subscriptions.push(
    changed,
    vscode.languages.onDidChangeDiagnostics(() => changed.fire()),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges: [change] }) => {
      if (change) {
        const isTyped = change.range.isSingleLine && !change.text.includes('\n');
        typedLines.set(document, isTyped ? change.range.start.line : undefined);
      }
    }),
    vscode.languages.registerCodeLensProvider(
      documentSelector().filter(({ language, scheme }) => language === 'tac' && scheme !== LOWERED_SCHEME),
      { provideCodeLenses, onDidChangeCodeLenses: changed.event },
    ),
  );
}

export function registerDoubts(context: vscode.ExtensionContext, server: Server): void {
  async function choose(uri?: vscode.Uri, line?: number): Promise<void> {
    const { document, selection } = targetEditor(uri);
    const { doubts, version } = await server.request('tacls/notation', identify(document));
    const onLine = doubts.filter(({ range }) => range.start.line === (line ?? selection.active.line));
    // One line may stand for two doubts, of which only one has choices.
    const among = onLine.length > 0 ? onLine : doubts;
    const doubt = among.find(({ choices }) => choices.length > 0) ?? among[0];
    if (!doubt) {
      void vscode.window.showInformationMessage('tacls has no doubts about how to read this file.');
      return;
    }
    await revealSource(document, editorRange(doubt.range), false);
    if (doubt.choices.length === 0) {
      throw new Error(doubt.message);
    }
    const chosen = await vscode.window.showQuickPick(
      doubt.choices.map(({ title, edits }) => ({ label: title, edits })),
      { title: `Line ${doubt.range.start.line + 1}: ${doubt.text}`, placeHolder: doubt.message },
    );
    if (chosen) {
      const edit = new vscode.WorkspaceEdit();
      chosen.edits.forEach(({ range, newText }) => edit.replace(document.uri, editorRange(range), newText));
      if (document.version !== version || !(await vscode.workspace.applyEdit(edit))) {
        throw new Error('The text has changed since this choice was offered, so it was not applied.');
      }
    }
  }

  registerLenses(context);
  registerCommands(context, { 'tacls.chooseReading': choose });
}
