import * as vscode from 'vscode';

/** The editor's `tacls` section, which the server lays over `tacls.toml`. */
export function editorSettings(): unknown {
  return vscode.workspace.getConfiguration().get('tacls');
}

/** A value written anywhere else would be overridden, and the choice would seem to do nothing. */
export async function writeSetting(name: string, value: unknown): Promise<void> {
  const settings = vscode.workspace.getConfiguration();
  const target =
    settings.inspect(name)?.workspaceValue === undefined
      ? vscode.ConfigurationTarget.Global
      : vscode.ConfigurationTarget.Workspace;
  await settings.update(name, value, target);
}
