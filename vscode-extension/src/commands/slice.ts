// Highlights the statements that the variable at the cursor depends on.
import * as vscode from 'vscode';
import { editorRange, identify, targetEditor } from '../documents';
import type { Slice } from '../../../web-shared/src/protocol';
import type { Server } from '../server/server';
import { registerCommands } from './register';

const CLEAR_COMMAND = 'tacls.clearSlice';
/** While this is set, Escape clears the slice. */
const SHOWN_CONTEXT = 'tacls.sliceShown';

export function registerSlice(context: vscode.ExtensionContext, server: Server): void {
  const highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('tacls.sliceBackground'),
    borderRadius: '2px',
    overviewRulerColor: new vscode.ThemeColor('tacls.sliceRuler'),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });
  const item = vscode.window.createStatusBarItem('slice', vscode.StatusBarAlignment.Left);
  item.name = 'tacls slice';
  item.command = CLEAR_COMMAND;
  let shown: { document: vscode.TextDocument; slice: Slice } | undefined;

  /** An editor loses its decorations whenever its tab is hidden. */
  function paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(highlight, editor.document === shown?.document ? decorations(shown.slice) : []);
    }
    const visible = vscode.window.visibleTextEditors.some(({ document }) => document === shown?.document);
    if (shown && visible) {
      // The status bar would read `$(name)` as an icon.
      item.text = `$(close) ${shown.slice.summary.replaceAll('$(', '\\$(')}`;
      item.tooltip = `${shown.slice.summary}\nClick, or press Escape, to clear the slice.`;
      item.show();
    } else {
      item.hide();
    }
    void vscode.commands.executeCommand('setContext', SHOWN_CONTEXT, visible);
  }

  function clear(): void {
    shown = undefined;
    paint();
  }

  async function show(uri?: vscode.Uri): Promise<void> {
    const { document, selection } = targetEditor(uri);
    // The end of a selected name may be the start of something else.
    const { line, character } = selection.start;
    clear();
    const slice = await server.request('tacls/slice', {
      ...identify(document),
      position: { line, character },
    });
    if (!slice) {
      throw new Error('Put the cursor on a variable in a statement to see its slice.');
    }
    if (slice.version === document.version) {
      shown = { document, slice };
      paint();
    }
  }

  context.subscriptions.push(
    highlight,
    item,
    vscode.window.onDidChangeVisibleTextEditors(paint),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === shown?.document && document.version !== shown.slice.version) {
        clear();
      }
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (document === shown?.document) {
        clear();
      }
    }),
  );
  registerCommands(context, { 'tacls.showSlice': show, [CLEAR_COMMAND]: clear });
}

function decorations({ statements }: Slice): vscode.DecorationOptions[] {
  return statements.map(({ range, reason }) => ({
    range: editorRange(range),
    hoverMessage: new vscode.MarkdownString('**Backward slice:** ').appendText(reason),
  }));
}
