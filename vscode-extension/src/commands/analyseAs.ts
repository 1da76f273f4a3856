// Gets text to the server from a file of another kind, such as notes or a `.c` file.
import * as vscode from 'vscode';
import { toBase64 } from '../../../web-shared/src/base64';
import { isFile, openUntitled } from '../documents';
import { Refresher } from '../../../web-shared/src/refresher';
import type { Server } from '../server/server';
import { registerCommands } from './register';

const TYPING_PAUSE_MS = 500;
/** The server looks only at the start of a text. */
const SAMPLE_CHARACTERS = 100_000;

async function recognise(server: Server, text: string): Promise<string> {
  const bytes = toBase64(new TextEncoder().encode(text.slice(0, SAMPLE_CHARACTERS)));
  return (await server.request('tacls/recognise', { bytes })).language;
}

/** A selection gets a buffer of its own, so that the text around it stays what it is. */
async function analyseAs(choose: (text: string) => string | Promise<string>): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error('Open the file that holds the program first.');
  }
  const { document, selection } = editor;
  const text = document.getText(selection.isEmpty ? undefined : selection);
  const language = await choose(text);
  if (selection.isEmpty && (isFile(document.uri) || document.isUntitled)) {
    await vscode.languages.setTextDocumentLanguage(document, language);
  } else {
    await vscode.window.showTextDocument(await openUntitled(language, text), vscode.ViewColumn.Beside);
  }
}

/** TAC is left out: it is the server's answer for any text, and most plain text is no program. */
function followPlainText(server: Server): vscode.Disposable {
  // Each is switched once, so a user who goes back to plain text is left in peace.
  const switched = new WeakSet<vscode.TextDocument>();
  const isPlain = (document: vscode.TextDocument) =>
    document.languageId === 'plaintext' &&
    (isFile(document.uri) || document.isUntitled) &&
    !switched.has(document);

  async function look(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isPlain(document)) {
      return;
    }
    // Nobody asked for this, so a text that the server refuses needs no message.
    const language = await recognise(server, document.getText()).catch(() => 'tac');
    if (language !== 'tac' && isPlain(document) && !document.isClosed) {
      switched.add(document);
      await vscode.languages.setTextDocumentLanguage(document, language);
    }
  }

  const refresher = new Refresher(look, TYPING_PAUSE_MS);
  refresher.request();
  return vscode.Disposable.from(
    refresher,
    vscode.window.onDidChangeActiveTextEditor(() => refresher.request()),
    vscode.workspace.onDidChangeTextDocument(({ document }) => isPlain(document) && refresher.request()),
  );
}

export function registerAnalyseAs(context: vscode.ExtensionContext, server: Server): void {
  context.subscriptions.push(followPlainText(server));
  registerCommands(context, {
    'tacls.analyseFile': () => analyseAs((text) => recognise(server, text)),
    'tacls.analyseAsTac': () => analyseAs(() => 'tac'),
    'tacls.analyseAsToy': () => analyseAs(() => 'toy'),
  });
}
