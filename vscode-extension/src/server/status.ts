// Tells the user how the server is, and what to do when there is none.
import * as vscode from 'vscode';
import { LANGUAGES } from '../documents';
import { plainText } from '../errors';

const PYTHON_DOWNLOADS = vscode.Uri.parse('https://www.python.org/downloads/');

const RESTART = { title: 'Restart Server', command: 'tacls.restartServer' };
const SHOW_LOG = { title: 'Show Log', command: 'tacls.showLog' };
const OPEN_SETTING = {
  title: 'Open Setting',
  command: 'workbench.action.openSettings',
  arguments: ['tacls.python'],
};
const GET_PYTHON = { title: 'Get Python', command: 'vscode.open', arguments: [PYTHON_DOWNLOADS] };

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

  running(python: string): void {
    this.show(python, vscode.LanguageStatusSeverity.Information, SHOW_LOG);
  }

  noPython(message: string): void {
    void this.report(message, [OPEN_SETTING, GET_PYTHON]);
  }

  failed(message: string): void {
    void this.report(message, [RESTART, SHOW_LOG]);
  }

  dispose(): void {
    this.item.dispose();
  }

  private async report(message: string, remedies: vscode.Command[]): Promise<void> {
    this.problem = message;
    this.log.error(message);
    this.show(message, vscode.LanguageStatusSeverity.Error, RESTART);
    const choice = await vscode.window.showErrorMessage(plainText(message), ...remedies);
    if (choice) {
      await vscode.commands.executeCommand(choice.command, ...((choice.arguments ?? []) as unknown[]));
    }
  }

  private show(detail: string, severity: vscode.LanguageStatusSeverity, command: vscode.Command): void {
    Object.assign(this.item, { detail, severity, command, busy: false });
  }
}
