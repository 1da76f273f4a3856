// The command line that runs a document from a file. Standard input is no alternative: the program reads it.
import * as vscode from 'vscode';
import { runArguments } from '../../../web-shared/src/runArguments';
import { languageOf } from '../documents';
import { nearestSettingsFile, SETTINGS_FILE } from '../server/settingsFiles';

export async function runArgumentsOnDisk(
  document: vscode.TextDocument,
  typed: string,
  storage: vscode.Uri,
): Promise<string[]> {
  const file = document.uri.scheme === 'file' ? await saved(document) : await copied(document, storage);
  return runArguments(file.fsPath, languageOf(document), typed);
}

async function saved(document: vscode.TextDocument): Promise<vscode.Uri> {
  if (document.isDirty && !(await document.save())) {
    throw new Error('The file could not be saved, so it was not run.');
  }
  return document.uri;
}

/** Its settings go with it, since they may teach the notation that it is written in. */
async function copied(document: vscode.TextDocument, storage: vscode.Uri): Promise<vscode.Uri> {
  const copy = vscode.Uri.joinPath(storage, `untitled.${document.languageId}`);
  const settings = (await nearestSettingsFile(document.uri))?.text ?? '';
  await vscode.workspace.fs.writeFile(copy, Buffer.from(document.getText()));
  await vscode.workspace.fs.writeFile(vscode.Uri.joinPath(storage, SETTINGS_FILE), Buffer.from(settings));
  return copy;
}
