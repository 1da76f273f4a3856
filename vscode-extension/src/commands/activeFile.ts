import * as vscode from 'vscode';
import { Refresher } from '../../../web-shared/src/refresher';
import type { Server } from '../server/server';

/** Keeps a status item that describes the active file up to date. */
export function followActiveFile(
  server: Server,
  update: () => Promise<void>,
  delayMs: number,
): vscode.Disposable {
  const refresher = new Refresher(update, delayMs);
  const refresh = () => refresher.request();
  refresh();
  return vscode.Disposable.from(
    refresher,
    server.onDidChange(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
    // Diagnostics follow every edit, and every change of language or settings.
    vscode.languages.onDidChangeDiagnostics(refresh),
  );
}
