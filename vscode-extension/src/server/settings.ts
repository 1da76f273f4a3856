import * as vscode from 'vscode';

/** The editor's `tacls` section, which the server lays over `tacls.toml`. */
export function editorSettings(): unknown {
  return vscode.workspace.getConfiguration().get('tacls');
}
