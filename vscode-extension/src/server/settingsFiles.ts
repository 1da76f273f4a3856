// Reads `tacls.toml` for a server that cannot: in a browser, or in a workspace that is on no disk.
import * as vscode from 'vscode';
import { isFile, isServed } from '../documents';

export const SETTINGS_FILE = 'tacls.toml';

export async function nearestSettingsFile(
  file: vscode.Uri,
): Promise<{ uri: vscode.Uri; text: string } | undefined> {
  const folder = vscode.Uri.joinPath(file.with({ query: '', fragment: '' }), '..');
  if (!isFile(file) || folder.path === file.path) {
    return undefined;
  }
  const uri = vscode.Uri.joinPath(folder, SETTINGS_FILE);
  try {
    return { uri, text: new TextDecoder().decode(await vscode.workspace.fs.readFile(uri)) };
  } catch {
    return nearestSettingsFile(folder);
  }
}

let lastReading = Promise.resolve<Record<string, string>>({});

/** The text of each that an open document has, by URI. Readings take turns, so an old one never comes last. */
export function settingsFiles(serverSeesDisk: boolean): Promise<Record<string, string>> {
  lastReading = lastReading.then(() => readSettingsFiles(serverSeesDisk));
  return lastReading;
}

async function readSettingsFiles(serverSeesDisk: boolean): Promise<Record<string, string>> {
  const unseen = vscode.workspace.textDocuments
    .filter((document) => isServed(document) && !(serverSeesDisk && document.uri.scheme === 'file'))
    .map((document) => nearestSettingsFile(document.uri));
  const found = (await Promise.all(unseen)).filter((file) => file !== undefined);
  return Object.fromEntries(found.map(({ uri, text }) => [uri.toString(), text]));
}
