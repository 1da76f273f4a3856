import * as vscode from 'vscode';
import { messageOf, plainText } from '../errors';

/** Registers commands whose errors, the server's among them, are messages written for the user. */
export function registerCommands(
  context: vscode.ExtensionContext,
  commands: Record<string, (...args: never[]) => unknown>,
): void {
  for (const [id, run] of Object.entries(commands)) {
    const guarded = async (...args: never[]) => {
      try {
        await run(...args);
      } catch (error) {
        void vscode.window.showWarningMessage(plainText(messageOf(error)));
      }
    };
    context.subscriptions.push(vscode.commands.registerCommand(id, guarded));
  }
}
