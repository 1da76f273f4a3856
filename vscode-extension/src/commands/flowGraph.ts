// Opens the flow graph panel, of which a window has at most one.
import * as vscode from 'vscode';
import { targetEditor } from '../documents';
import { CALLS_VIEW, FLOW_VIEW, SLICE_VIEW } from '../../../web-shared/src/panel/messages';
import { FlowGraphPanel } from '../panel';
import type { Position } from '../../../web-shared/src/protocol';
import type { Server } from '../server/server';
import { registerCommands } from './register';

const VIEWS = {
  'tacls.showFlowGraph': FLOW_VIEW,
  'tacls.showRegisters': 'registers',
  'tacls.showDags': 'dag',
  'tacls.showPostDominators': 'post-dominators',
  'tacls.showControlDependence': 'control-dependence',
  'tacls.showPhiPlacement': 'phi-placement',
  'tacls.showSliceGraph': SLICE_VIEW,
  'tacls.showCallGraph': CALLS_VIEW,
};

export function registerFlowGraph(context: vscode.ExtensionContext, server: Server): void {
  let panel: FlowGraphPanel | undefined;

  /** A code lens passes a position. In its place, a menu passes something that has no line. */
  function show(view: string, uri?: vscode.Uri | string, position?: Partial<Position>): void {
    const editor = targetEditor(uri);
    if (position?.line !== undefined) {
      const cursor = new vscode.Position(position.line, position.character ?? 0);
      editor.selection = new vscode.Selection(cursor, cursor);
    }
    if (panel) {
      panel.reveal(editor, view);
    } else {
      panel = new FlowGraphPanel(context.extensionUri, server, editor, view, () => (panel = undefined));
    }
  }

  for (const [command, view] of Object.entries(VIEWS)) {
    registerCommands(context, { [command]: show.bind(undefined, view) });
  }
}
