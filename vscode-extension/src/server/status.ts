// Tells the user how the server is, and what to do when there is none.
import * as vscode from 'vscode';
import { LANGUAGES } from '../documents';
import { plainText } from '../../../web-shared/src/errors';

const RESTART = { title: 'Restart Server', command: 'tacls.restartServer' };
const SHOW_LOG = { title: 'Show Log', command: 'tacls.showLog' };
const OPEN_SETTING = {
  title: 'Open Setting',
  command: 'workbench.action.openSettings',
  arguments: ['tacls.python'],
};

export class ServerStatus {
  private readonly item = vscode.languages.createLanguageStatusItem('tacls.server', LANGUAGES);

  /** Why the server last went away. */
  problem = 'The tacls server is not running.';

  constructor(private readonly log: vscode.LogOutputChannel) {
    this.item.name = 'tacls server';
    this.item.text = 'tacls';
  }

  starting(): void {
    this.show('starting', vscode.LanguageStatusSeverity.Information, SHOW_LOG);
    this.item.busy = true;
  }

  running(engine: string): void {
    this.show(engine, vscode.LanguageStatusSeverity.Information, SHOW_LOG);
  }

  wrongPython(message: string): void {
    this.log.warn(message);
    void follow(vscode.window.showWarningMessage(plainText(message), OPEN_SETTING));
  }

  failed(message: string): void {
    this.problem = message;
    this.log.error(message);
    this.show(message, vscode.LanguageStatusSeverity.Error, RESTART);
    void follow(vscode.window.showErrorMessage(plainText(message), RESTART, SHOW_LOG));
  }

  dispose(): void {
    this.item.dispose();
  }

  private show(detail: string, severity: vscode.LanguageStatusSeverity, command: vscode.Command): void {
    Object.assign(this.item, { detail, severity, command, busy: false });
  }
}

async function follow(asked: Thenable<vscode.Command | undefined>): Promise<void> {
  const choice = await asked;
  if (choice) {
    await vscode.commands.executeCommand(choice.command, ...((choice.arguments ?? []) as unknown[]));
  }
}
