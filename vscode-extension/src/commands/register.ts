import * as vscode from 'vscode';
import { messageOf, plainText } from '../../../web-shared/src/errors';

type Command = (...args: never[]) => unknown;

/** Registers a command whose errors, the server's among them, are messages written for the user. */
export function registerCommand(id: string, run: Command): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (...args: never[]) => {
    try {
      await run(...args);
    } catch (error) {
      void vscode.window.showWarningMessage(plainText(messageOf(error)));
    }
  });
}

export function registerCommands(context: vscode.ExtensionContext, commands: Record<string, Command>): void {
  context.subscriptions.push(...Object.entries(commands).map(([id, run]) => registerCommand(id, run)));
}
