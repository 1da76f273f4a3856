// Asks where to save an exported picture or table, and saves it.
import * as vscode from 'vscode';
import { baseName, isFile } from './documents';
import { type Export, exportName } from '../../web-shared/src/exports';

export async function saveExport(source: vscode.Uri, { text, words, format }: Export): Promise<void> {
  const folder = isFile(source)
    ? vscode.Uri.joinPath(source, '..')
    : (vscode.workspace.workspaceFolders?.[0]?.uri ?? homeFolder());
  const target = await vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.joinPath(folder, exportName(baseName(source), words, format.extension)),
    filters: { [format.title]: [format.extension] },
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
