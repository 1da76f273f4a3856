// Asks where to save an exported file, and saves it.
import * as vscode from 'vscode';
import { baseName, isFile } from './documents';
import { exportName } from './exports';

/** The suggested name is that of the `source` file, followed by `words`. */
export async function saveExport(
  text: string,
  source: vscode.Uri,
  words: string[],
  { title, extension }: { title: string; extension: string },
): Promise<void> {
  const folder = isFile(source)
    ? vscode.Uri.joinPath(source, '..')
    : (vscode.workspace.workspaceFolders?.[0]?.uri ?? homeFolder());
  const target = await vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.joinPath(folder, exportName(baseName(source), words, extension)),
    filters: { [title]: [extension] },
  });
  if (target) {
    await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(text));
  }
}

/** A browser has none, and takes only the file's name from the suggestion. */
function homeFolder(): vscode.Uri {
  const env = typeof process === 'undefined' ? {} : process.env;
  return vscode.Uri.file(env.USERPROFILE ?? env.HOME ?? '/');
}
