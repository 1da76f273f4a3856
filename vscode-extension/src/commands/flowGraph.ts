// Opens the flow graph panel, of which a window has at most one.
import * as vscode from 'vscode';
import { targetEditor } from '../documents';
import { FlowGraphPanel } from '../panel/panel';
import type { Position } from '../protocol';
import type { Server } from '../server/server';
import { registerCommands } from './register';

export function registerFlowGraph(context: vscode.ExtensionContext, server: Server): void {
  let panel: FlowGraphPanel | undefined;

  /** A code lens passes a position. In its place, a menu passes something that has no line. */
  function show(uri?: vscode.Uri | string, position?: Partial<Position>): void {
    const editor = targetEditor(uri);
    if (position?.line !== undefined) {
      const cursor = new vscode.Position(position.line, position.character ?? 0);
      editor.selection = new vscode.Selection(cursor, cursor);
    }
    if (panel) {
      panel.reveal(editor);
    } else {
      panel = new FlowGraphPanel(context.extensionUri, server, editor, () => (panel = undefined));
    }
  }

  registerCommands(context, { 'tacls.showFlowGraph': show });
}
