// Asks where to save an exported picture, and saves it.
import * as os from 'node:os';
import * as vscode from 'vscode';
import { baseName } from '../documents';

/** The suggested name is that of the `source` file, followed by `words`. */
export async function saveSvg(svg: string, source: vscode.Uri, words: string[]): Promise<void> {
  const folder =
    source.scheme === 'file'
      ? vscode.Uri.joinPath(source, '..')
      : (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir()));
  const name = [baseName(source).replace(/\.\w+$/, ''), ...words].join('-');
  const target = await vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.joinPath(folder, `${name.replace(/[^\p{L}\p{N}_-]/gu, '')}.svg`),
    filters: { 'SVG image': ['svg'] },
  });
  if (target) {
    await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
  }
}
