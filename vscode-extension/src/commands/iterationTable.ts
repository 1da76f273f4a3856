// The solver's passes over the function at the cursor, as a rendered Markdown table.
import * as vscode from 'vscode';
import { baseName, cursorOf, identify, targetEditor } from '../documents';
import { messageOf, plainText } from '../../../web-shared/src/errors';
import { TABLE_FORMATS } from '../../../web-shared/src/exports';
import { Previews } from '../previews';
import type { Requests, TableFormat, TableLayout } from '../../../web-shared/src/protocol';
import { saveExport } from '../saveExport';
import type { Server } from '../server/server';
import { analysisItems } from './analyses';
import { registerCommands } from './register';

type Params = Requests['tacls/iterationTable']['params'];

const [COPY, EXPORT] = ['Copy…', 'Export…'];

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
    offerExport(source, params).catch((error: unknown) =>
      vscode.window.showErrorMessage(plainText(messageOf(error))),
    );
  }

  /** A rendered preview has no room for buttons. */
  async function offerExport(source: vscode.TextDocument, params: Params): Promise<void> {
    const { version } = source;
    const formats = Object.keys(TABLE_FORMATS) as TableFormat[];
    const message = 'You can take this table away as Markdown, LaTeX or CSV.';
    const action = await vscode.window.showInformationMessage(message, COPY, EXPORT);
    const items = formats.map((format) => ({ label: TABLE_FORMATS[format].title, format }));
    const choice = action && (await vscode.window.showQuickPick(items, { placeHolder: 'The format' }));
    if (!choice) {
      return;
    }
    const { format } = choice;
    if (source.version !== version) {
      throw new Error('The file has changed since that table was made. Show the table again.');
    }
    const { tables = [] } =
      (await server.request('tacls/tables', { ...params, by: 'block', layout: layout() })) ?? {};
    const { text } = await server.request('tacls/writeTables', { tables, format });
    if (action === COPY) {
      await vscode.env.clipboard.writeText(text);
    } else {
      const found = await server.request('tacls/functions', params);
      const words = [found?.functions[found.current]?.name ?? '', params.analysis, 'passes'];
      await saveExport(source.uri, { text, words, format: TABLE_FORMATS[format] });
    }
  }

  registerCommands(context, { 'tacls.showIterationTable': show });
}

function layout(): TableLayout {
  return vscode.workspace.getConfiguration().get('tacls.iterationTable.layout') === 'list' ? 'list' : 'book';
}
