// Gets text to the server from a file of another kind, such as notes or a `.c` file.
import * as vscode from 'vscode';
import { isFile, openUntitled } from '../documents';
import { registerCommands } from './register';

/** A selection gets a buffer of its own, so that the text around it stays what it is. */
async function analyseAs(language: string): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error('Open the file that holds the program first.');
  }
  const { document, selection } = editor;
  if (selection.isEmpty && (isFile(document.uri) || document.isUntitled)) {
    await vscode.languages.setTextDocumentLanguage(document, language);
  } else {
    const copy = await openUntitled(language, document.getText(selection.isEmpty ? undefined : selection));
    await vscode.window.showTextDocument(copy, vscode.ViewColumn.Beside);
  }
}

export function registerAnalyseAs(context: vscode.ExtensionContext): void {
  registerCommands(context, {
    'tacls.analyseAsTac': () => analyseAs('tac'),
    'tacls.analyseAsToy': () => analyseAs('toy'),
  });
}
