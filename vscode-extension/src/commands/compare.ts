// Asks whether another file does what this one does.
import * as vscode from 'vscode';
import { baseName, identify, isServed, targetEditor } from '../documents';
import { plainText } from '../../../web-shared/src/errors';
import { Previews } from '../previews';
import type { Comparison } from '../../../web-shared/src/protocol';
import type { Server } from '../server/server';
import { DifferenceMarks } from './differenceMarks';
import { registerCommands } from './register';

const PROGRAMS = '**/*.{tac,3ac,ir,toy,bril}';
const MOST_LISTED = 500;
const SHOW_REPORT = 'Show Report';

export function registerComparison(context: vscode.ExtensionContext, server: Server): void {
  const reports = new Previews<{ text: string }>('tacls-comparison', context, server);
  const marks = new DifferenceMarks();
  context.subscriptions.push(marks);

  async function compare(uri?: vscode.Uri): Promise<void> {
    const editor = targetEditor(uri);
    const before = editor.document;
    const after = await pickOther(before);
    if (!after) {
      return;
    }
    marks.clear();
    const result = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title: 'Comparing…', cancellable: true },
      (_, token) =>
        server
          .request('tacls/compare', { ...identify(before), after: identify(after).textDocument }, token)
          .catch((error: unknown) => (token.isCancellationRequested ? null : Promise.reject(error as Error))),
    );
    if (!result) {
      return;
    }
    if (result.versions.before !== before.version || result.versions.after !== after.version) {
      throw new Error('A file changed while the two were being compared. Compare them again.');
    }
    if (result.difference) {
      await vscode.window.showTextDocument(after, { viewColumn: vscode.ViewColumn.Beside, preview: false });
      marks.show(result, before, after);
    }
    void tell(result, before);
  }

  async function tell(result: Comparison, source: vscode.TextDocument): Promise<void> {
    const show = result.difference ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
    // The report's first paragraph has the verdict, with the input behind a difference or all that a proof assumes.
    const [headline = ''] = result.text.split('\n\n');
    if (await show(plainText(headline.replaceAll(/\n\s*/g, ' ')), SHOW_REPORT)) {
      const name = `${baseName(source.uri)} compared.txt`;
      const report = await reports.create({ source, name, live: false, make: () => Promise.resolve(result) });
      await vscode.window.showTextDocument(report, { viewColumn: vscode.ViewColumn.Beside });
    }
  }

  registerCommands(context, { 'tacls.compareBehaviour': compare });
}

async function pickOther(before: vscode.TextDocument): Promise<vscode.TextDocument | undefined> {
  const open = vscode.workspace.textDocuments.filter(isServed).map(({ uri }) => uri);
  const saved = await vscode.workspace.findFiles(PROGRAMS, '**/node_modules/**', MOST_LISTED);
  saved.sort((a, b) => a.path.localeCompare(b.path));
  const others = new Map([...open, ...saved].map((uri) => [uri.toString(), uri]));
  others.delete(before.uri.toString());
  const items = [...others.values()].map((uri) => ({
    label: baseName(uri),
    description: vscode.workspace.asRelativePath(uri).replace(/\/?[^/]*$/, ''),
    uri,
  }));
  const choice = await vscode.window.showQuickPick([...items, { label: 'Browse…', uri: undefined }], {
    placeHolder: `What your optimiser or compiler made of ${baseName(before.uri)}`,
  });
  const uri = choice && (choice.uri ?? (await vscode.window.showOpenDialog())?.[0]);
  const document = uri && (await vscode.workspace.openTextDocument(uri));
  if (!document || isServed(document)) {
    return document;
  }
  // A compiler's listing may have any extension.
  return vscode.languages.setTextDocumentLanguage(
    document,
    /^c(pp)?$/.test(document.languageId) ? 'toy' : 'tac',
  );
}
