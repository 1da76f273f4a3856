// The status bar item that switches practice mode, and counts the right answers in the file.
import * as vscode from 'vscode';
import { identify, isServed, targetEditor } from '../documents';
import type { Server } from '../server/server';
import { writeSetting } from '../server/settings';
import { followActiveFile } from './activeFile';
import { registerCommands } from './register';

const COMMAND = 'tacls.togglePractice';
const REFRESH_DELAY_MS = 150;

export function registerPractice(context: vscode.ExtensionContext, server: Server): void {
  const item = vscode.window.createStatusBarItem('practice', vscode.StatusBarAlignment.Right, 102);
  item.name = 'tacls practice mode';
  item.command = COMMAND;

  // The server is asked, since `tacls.toml` can turn practice mode on too.
  async function update(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    const answers =
      document && isServed(document)
        ? await server.request('tacls/answers', identify(document)).catch(() => null)
        : null;
    if (!answers) {
      item.hide();
      return;
    }
    const score = answers.questions > 0 ? `, ${answers.right} of ${answers.questions} right` : '';
    item.text = `$(mortar-board) Practice: ${answers.practice ? 'on' : 'off'}${score}`;
    item.tooltip = answers.practice
      ? 'Sets, warnings and fixes are hidden. Click to show them again'
      : 'Click to hide the sets, warnings and fixes while you work an exercise';
    item.show();
  }

  async function toggle(): Promise<void> {
    const answers = await server.request('tacls/answers', identify(targetEditor().document));
    await writeSetting('tacls.practice', !answers?.practice);
  }

  context.subscriptions.push(item, followActiveFile(server, update, REFRESH_DELAY_MS));
  registerCommands(context, { [COMMAND]: toggle });
}
