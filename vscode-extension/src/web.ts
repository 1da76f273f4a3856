// The extension's entry in VS Code for the Web.
import type * as vscode from 'vscode';
import { inWorker } from './engines/inWorker';
import { activateWith } from './extension';

export { deactivate } from './extension';

export function activate(context: vscode.ExtensionContext): void {
  activateWith(context, () => Promise.resolve([inWorker(context)]));
}
